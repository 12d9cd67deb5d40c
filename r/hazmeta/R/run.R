# Runs a request. With a folder it writes the report there and gives the text
# summary too.
run_tool <- function(request, folder = NULL, more = request$save) {
  executable <- hm_executable()
  if (!all(file.exists(as.character(request$private)))) {
    fail("A result keeps no patients' rows beyond its session. Fit it anew.")
  }
  place <- folder
  if (is.null(folder)) {
    place <- tempfile("hazmeta")
    on.exit(unlink(place, recursive = TRUE))
  }
  dir.create(place, recursive = TRUE, showWarnings = FALSE)
  if (!dir.exists(place)) {
    fail(sprintf("The folder '%s' cannot be made. Choose another.", place))
  }

  is_text <- !is.null(folder) || "--format=text" %in% more
  arguments <- command_line(request, place, c(
    more, if (!is.null(folder)) "--out=.", if (!is_text) "--format=json"
  ))
  ran <- run_process(executable, arguments, place)
  said <- function(kind) said_as(kind, ran$stderr, request)
  if (!ran$status %in% c(0, 3)) {
    fail(c(said("error"), if (length(said("error")) == 0) {
      sprintf("hazmeta ended with status %s. %s", ran$status, ran$stderr)
    }))
  }

  json <- if (is_text) file.path(folder, "result.json") else ran$stdout
  list(
    result = if (length(json) > 0) jsonlite::fromJSON(json),
    text = if (is_text) ran$stdout,
    converged = ran$status == 0,
    notes = said("note"),
    warnings = said("warning"),
    errors = said("error")
  )
}

command_line <- function(request, place, more) {
  tables <- as.list(request$parts)
  tables[[paste0("data.", ending(request$table))]] <- request$table
  data <- c(unlist(Map(put, tables, names(tables), place)), request$path)
  if (request$command == "simulate" && !is.null(data)) {
    data <- paste0("--like=", data)
  }
  arguments <- as_text(c(request$command, data, request$arguments, more))

  # The tool takes UTF-8 in any locale, so R must not translate it.
  if (.Platform$OS.type == "unix") {
    Encoding(arguments) <- "unknown"
  }
  arguments
}

# A data frame goes beside its report, whose command then reproduces it.
put <- function(table, name, folder) {
  bytes <- attr(table, "rds")
  if (is.null(bytes)) {
    lines <- c("\ufeff", paste0(table, "\n"))
    bytes <- charToRaw(paste0(lines, collapse = ""))
  }
  path <- file.path(folder, name)
  if (!file.exists(path)) {
    writeBin(bytes, path)
  } else if (!identical(readBin(path, "raw", file.size(path)), bytes)) {
    fail(sprintf(
      "'%s' holds other data, and is not overwritten. %s",
      path, "Choose another folder, or delete that file."
    ))
  }
  name
}
