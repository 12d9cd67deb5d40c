# The tool's messages as R's conditions.

fail <- function(problems) {
  stop(errorCondition(
    paste(problems, collapse = "\n"),
    problems = problems, class = "hazmeta_error"
  ))
}

warn <- function(message, code = NA_character_) {
  warning(warningCondition(message, code = code, class = "hazmeta_warning"))
}

signal_warnings <- function(result, ran) {
  request <- attr(result, "request")
  coded <- list(result[["warnings"]], result[["analyses"]]$warnings[[1]])
  coded <- lapply(Filter(is.data.frame, coded), `[`, c("code", "message"))
  coded <- do.call(rbind, coded)
  messages <- for_r(coded$message, request)
  Map(warn, messages, coded$code)
  lapply(setdiff(ran$warnings, messages), warn)
  if (request$command == "review") {
    lapply(ran$errors, warn, "analysis-failed")
  } else if (!ran$converged && !"not-converged" %in% coded$code) {
    warn(
      "The convergence checks failed, so do not rely on this. See summary().",
      "not-converged"
    )
  }
}

said_as <- function(kind, text, request) {
  lines <- strsplit(text, "\r?\n")[[1]]
  start <- paste0(kind, ": ")
  for_r(substring(lines[startsWith(lines, start)], nchar(start) + 1), request)
}

# Options get their names in R, and lines become a data frame's rows. What
# stands in quotes is the user's own text, and stays.
for_r <- function(messages, request) {
  replace <- function(text, pattern, by) {
    skip_names <- "(?<!\\w)'.*?'(?!\\w)(*SKIP)(*FAIL)|"
    found <- gregexpr(paste0(skip_names, pattern), text, perl = TRUE)
    regmatches(text, found) <- lapply(regmatches(text, found), function(parts) {
      vapply(parts, by, "")
    })
    text
  }
  messages <- replace(as.character(messages), "--[a-z][a-z-]+", function(key) {
    paste0("`", gsub("-", "_", substring(key, 3)), "`")
  })
  for (path in request$private) {
    messages <- gsub(path, basename(path), messages, fixed = TRUE)
  }
  files <- sub(": .*", "", messages)
  frames <- c(names(request$parts), basename(as.character(request$private)))
  of_table <- !is.null(request$table) | files %in% frames
  lines <- "\\b[Ll]ines? \\d+(?:(?:, | and )\\d+\\b(?! more))*"
  messages[of_table] <- replace(messages[of_table], lines, function(place) {
    if (place %in% c("Line 1", "line 1")) {
      return(if (place == "Line 1") "Column names" else "the column names")
    }
    numbers <- gregexpr("[0-9]+", place)
    regmatches(place, numbers) <- list(
      sprintf("%d", as.integer(regmatches(place, numbers)[[1]]) - 1L)
    )
    sub("^line", "row", sub("^Line", "Row", place))
  })
  sub("^data-([0-9]+)\\.[a-z]+: ", "Element \\1 of the data: ", messages)
}
