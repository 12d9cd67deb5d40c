# Runs a request. With a folder it writes the report there.
run_tool <- function(request, folder = NULL, more = request$save) {
  place <- folder
  if (is.null(folder)) {
    place <- tempfile("hazmeta")
    on.exit(unlink(place, recursive = TRUE))
  }
  dir.create(place, recursive = TRUE, showWarnings = FALSE)
  if (!dir.exists(place)) {
    fail(sprintf("The folder '%s' cannot be made. Choose another.", place))
  }

  is_text <- "--format=text" %in% more
  ran <- run_in(request, place, c(
    more, if (!is.null(folder)) "--out=.", if (!is_text) "--format=json"
  ))
  list(
    result = if (!is_text) {
      jsonlite::fromJSON(ran$stdout)
    } else if (!is.null(folder)) {
      jsonlite::fromJSON(file.path(folder, "result.json"))
    },
    text = if (is_text) ran$stdout,
    converged = ran$status == 0,
    notes = said_as("note", ran$stderr),
    warnings = said_as("warning", ran$stderr),
    errors = said_as("error", ran$stderr)
  )
}

# Runs the tool in a folder, and fails unless it gives a result.
run_in <- function(request, place, more) {
  executable <- hm_executable()
  on.exit(unlink(request$private$folder, recursive = TRUE))
  data <- c(
    unlist(Map(put, request$tables, names(request$tables), place)),
    put_private(request$private), request$path
  )
  if (request$command == "simulate" && length(data) > 0) {
    data <- paste0("--like=", data)
  }
  arguments <- as_text(
    c(request$command, data, request$study, request$arguments, more)
  )

  # The tool takes UTF-8 in any locale, so R must not translate it.
  if (.Platform$OS.type == "unix") {
    Encoding(arguments) <- "unknown"
  }
  ran <- run_process(executable, arguments, place)
  if (!ran$status %in% c(0, 3)) {
    refuse(ran, request)
  }
  ran
}

# A data frame goes beside its report, whose command then reproduces it.
put <- function(table, name, folder) {
  bytes <- as.vector(table)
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
