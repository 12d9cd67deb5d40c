# Patients' rows go into no result and no report. They stay in this session's
# memory, and reach the disk only in a private folder while the tool runs.
patient_files <- new.env(parent = emptyenv())

holds_patients <- function(data, columns) {
  names <- gsub("[^a-z]", "", tolower(names(data)))
  is_named <- any(grepl("^--column=(event|censored)=", columns))
  if ("usubjid" %in% names) {
    return(TRUE)
  }
  if (!any(c("event", "censored", "cnsr") %in% names) && !is_named) {
    return(FALSE)
  }

  # The tool decides, by the first rows.
  place <- tempfile("hazmeta")
  on.exit(unlink(place, recursive = TRUE))
  dir.create(place, mode = "0700")
  start <- as_file(utils::head(data, 5000))
  name <- put(start, paste0("data.", ending(start)), place)
  arguments <- c("check", name, columns, "--format=json")
  ran <- run_process(hm_executable(), arguments, place)
  !identical(jsonlite::fromJSON(ran$stdout)$hasPatients, FALSE)
}

# A request holds only this ticket. The rows go when nothing refers to it.
keep_apart <- function(tables) {
  if (length(tables) == 0) {
    return(NULL)
  }
  ticket <- new.env(parent = emptyenv())
  ticket$folder <- tempfile("hazmeta")
  ticket$names <- names(tables)
  patient_files[[ticket$folder]] <- tables
  reg.finalizer(ticket, forget)
  ticket
}

forget <- function(ticket) rm(list = ticket$folder, envir = patient_files)

# Writes them, and gives their paths. The caller removes the folder.
put_private <- function(ticket) {
  if (is.null(ticket)) {
    return(NULL)
  }
  tables <- patient_files[[ticket$folder]]
  if (is.null(tables)) {
    fail("A result keeps no patients' rows beyond its session. Fit it anew.")
  }
  dir.create(ticket$folder, mode = "0700")
  Map(put, tables, names(tables), ticket$folder)
  file.path(ticket$folder, names(tables))
}

#' Counts to share, or records to correct
#'
#' Patients become the counts of each arm and outcome, with no patient's row.
#' Records of ClinicalTrials.gov become a table to check and correct.
#'
#' @param data A data frame or a file of patients, a list of ADSL and ADAE, or
#'   the path of records.
#' @param ... The options of `hazmeta import`, as for [hm_fit()].
#' @return A data frame with one row an arm and outcome, which [hm_fit()] reads.
#' @examplesIf hm_available()
#' patients <- data.frame(
#'   trial = "A", arm = rep(c("drug", "placebo"), 20), patient = 1:40,
#'   days = 40:1, event = rep(c(1, 0, 0, 0, 0), 8)
#' )
#' hm_import(patients)
#' @export
hm_import <- function(data, ...) {
  request <- new_request("import", data, list(...))
  if (length(request$save) > 0) {
    fail("`save` is not needed: write the data frame where you want it.")
  }
  place <- tempfile("hazmeta")
  dir.create(place)
  on.exit(unlink(place, recursive = TRUE))
  ran <- run_in(request, place, "--save=table.csv")
  lapply(said_as("warning", ran$stderr), warn, "import")
  lines <- readLines(file.path(place, "table.csv"), encoding = "UTF-8")
  lines[1] <- sub("^\ufeff", "", lines[1])
  utils::read.csv(text = lines, check.names = FALSE, encoding = "UTF-8")
}
