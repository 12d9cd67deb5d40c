# Patients' rows go into no result and no report. They stay in a file in the
# session's temporary folder, which R removes when it ends.

holds_patients <- function(table, columns) {
  names <- gsub("[^a-z,]", "", tolower(table[1]))
  signs <- "(^|,)(usubjid|event|censored|cnsr)(,|$)"
  is_named <- any(grepl("^--column=(event|censored)=", columns))
  if (!grepl(signs, names) && !is_named) {
    return(FALSE)
  }

  # The tool decides, by the first rows.
  place <- tempfile("hazmeta")
  dir.create(place)
  on.exit(unlink(place, recursive = TRUE))
  name <- put(utils::head(table, 5000), "data.csv", place)
  arguments <- c("check", name, columns, "--format=json")
  ran <- run_process(hm_executable(), arguments, place)
  !identical(jsonlite::fromJSON(ran$stdout)$hasPatients, FALSE)
}

keep_apart <- function(tables) {
  place <- tempfile("hazmeta")
  unlist(use.names = FALSE, Map(function(table, name) {
    dir.create(place, showWarnings = FALSE, mode = "0700")
    file.path(place, put(table, name, place))
  }, tables, names(tables)))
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
  arguments <- command_line(request, place, "--save=table.csv")
  ran <- run_process(hm_executable(), arguments, place)
  if (ran$status != 0) {
    fail(said_as("error", ran$stderr, request))
  }
  lapply(said_as("warning", ran$stderr, request), warn, "import")
  lines <- readLines(file.path(place, "table.csv"), encoding = "UTF-8")
  lines[1] <- sub("^\ufeff", "", lines[1])
  utils::read.csv(text = lines, check.names = FALSE, encoding = "UTF-8")
}
