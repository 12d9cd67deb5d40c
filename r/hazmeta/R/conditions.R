# The tool's messages as R's conditions, in the tool's own words.

fail <- function(problems, code = NA_character_, place = NULL) {
  stop(errorCondition(
    paste(problems, collapse = "\n"),
    problems = problems, code = code, place = place, class = "hazmeta_error"
  ))
}

warn <- function(message, code = NA_character_, place = NULL) {
  warning(warningCondition(
    message,
    code = code, place = place, class = "hazmeta_warning"
  ))
}

refuse <- function(ran, request) {
  if (ran$status == 2 && startsWith(ran$stdout, "{")) {
    refusal <- jsonlite::fromJSON(ran$stdout)
    details <- refusal$problemDetails
    fail(
      refusal$problems, as.character(details$code),
      with_rows(details$place, request)
    )
  }
  problems <- said_as("error", ran$stderr)
  fail(c(problems, if (length(problems) == 0) {
    sprintf("hazmeta ended with status %s. %s", ran$status, ran$stderr)
  }))
}

# Places in data frames get their rows. The column names are row 0.
with_rows <- function(places, request) {
  if (!is.data.frame(places)) {
    return(NULL)
  }
  frames <- c(names(request$tables), request$private$names)
  file <- basename(as.character(places$file))
  of_frame <- file %in% frames |
    (is.na(file) & length(frames) == 1 & is.null(request$path))
  places$rows <- Map(
    function(lines, holds) if (holds) as.integer(unlist(lines)) - 1L,
    places$lines, of_frame
  )
  places
}

# Those of the result itself and, in a grid, of its first analysis.
own_warnings <- function(result) {
  Filter(
    is.data.frame,
    list(result[["warnings"]], result[["analyses"]]$warnings[[1]])
  )
}

signal_warnings <- function(result, ran) {
  request <- attr(result, "request")
  coded <- own_warnings(result)
  for (table in coded) {
    places <- with_rows(table$place, request)
    for (i in seq_len(nrow(table))) {
      warn(table$message[i], table$code[i], if (!is.null(places)) places[i, ])
    }
  }
  lapply(setdiff(ran$warnings, unlist(lapply(coded, `[[`, "message"))), warn)
  codes <- unlist(lapply(coded, `[[`, "code"))
  if (request$command == "review") {
    lapply(ran$errors, warn, "analysis-failed")
  } else if (!ran$converged && !"not-converged" %in% codes) {
    lapply(ran$errors, warn, "not-converged")
  }
}

said_as <- function(kind, text) {
  lines <- strsplit(text, "\r?\n")[[1]]
  start <- paste0(kind, ": ")
  substring(lines[startsWith(lines, start)], nchar(start) + 1)
}
