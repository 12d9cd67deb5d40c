# A request is all that a run needs, so that a stored result can be run again.

new_request <- function(command, data, options) {
  parts <- if (is.data.frame(data)) list(data) else unname(as.list(data))
  is_table <- vapply(parts, is.data.frame, NA)
  if (!all(is_table | vapply(parts, is_string, NA))) {
    fail("The data must be a data frame, a file's path, or a list of these.")
  }
  request <- with_options(list(command = command), options)
  columns <- as_arguments(request$options[names(request$options) == "column"])
  is_private <- vapply(parts[is_table], holds_patients, NA, columns)
  tables <- lapply(parts[is_table], as_file)
  stems <- sprintf("data-%d", which(is_table))
  if (is.data.frame(data)) {
    stems <- "data"
  }
  names(tables) <- sprintf("%s.%s", stems, vapply(tables, ending, ""))
  request$tables <- tables[!is_private]
  request$private <- keep_apart(tables[is_private])
  request$path <- if (!all(is_table)) absolute(unlist(parts[!is_table]))
  request
}

# These options replace any of their names, and NULL takes one away.
with_options <- function(request, options) {
  keys <- gsub("[_.]", "-", names(options))
  if (length(keys) != length(options) || !all(nzchar(keys))) {
    fail("Every option needs its name, as in anchor = \"within\".")
  }
  foreign <- c("format", "details", "help", "print-study", "shard", "slurm")
  if (any(keys %in% foreign)) {
    fail(sprintf(
      "`%s` gives no result for R. Use it on the command line.",
      names(options)[keys %in% foreign][1]
    ))
  }

  names(options) <- keys
  options <- Filter(function(value) length(value) > 0, options)
  written <- c("out", "save", "rbest")
  paths <- names(options) %in%
    c(written, "map-prior", "settings", "since", "data", "groups")
  options[paths] <- lapply(options[paths], absolute)
  earlier <- request$options[!names(request$options) %in% keys]
  request$options <- c(earlier, options[!names(options) %in% written])
  request$arguments <- as_arguments(request$options)
  request$save <- as_arguments(options[names(options) %in% written[-1]])
  request$out <- options[["out"]]
  request
}

as_arguments <- function(options) {
  unlist(use.names = FALSE, Map(function(key, value) {
    value <- unlist(value)
    if (anyNA(value)) {
      fail(sprintf("`%s` is NA. Give a value, or leave it out.", key))
    }
    flags <- c("leave-one-out", "save-draws", "classical")
    if (key %in% flags && is.logical(value)) {
      return(if (all(value)) paste0("--", key))
    }
    text <- as_text(value)
    if (key %in% c("prior", "column", "vary", "at") && !is.null(names(value))) {
      text <- paste0(names(value), ifelse(nzchar(names(value)), "=", ""), text)
    }
    if (key == "scenarios") {
      text <- paste(text, collapse = ",")
    }
    paste0("--", key, "=", text)
  }, names(options), options))
}

# The bytes of a data frame's file. Text cannot hold a label beside its code, a
# declared missing value or a unit, and is slow to write. So a frame with any of
# these, or a long one, goes in R's own format, which the tool reads too.
as_file <- function(data) {
  for (name in names(data)) {
    if (is.list(data[[name]]) || NCOL(data[[name]]) > 1) {
      fail(sprintf("The column '%s' holds a list or a matrix. Drop it.", name))
    }
  }
  meanings <- c("labels", "na_values", "na_range", "units")
  has_meaning <- function(values) any(meanings %in% names(attributes(values)))
  if (nrow(data) <= 20000 && !any(vapply(data, has_meaning, NA))) {
    lines <- c("\ufeff", paste0(as_csv(data), "\n"))
    return(charToRaw(paste0(lines, collapse = "")))
  }
  plain <- structure(
    lapply(data, identity),
    class = "data.frame", row.names = .set_row_names(nrow(data))
  )
  structure(serialize(plain, NULL, version = 3), ending = "rds")
}

# One line a row, so that a message's line gives the row.
as_csv <- function(data) {
  quoted <- function(text) {
    paste0("\"", gsub("\"", "\"\"", gsub("[\r\n]", " ", text)), "\"")
  }
  columns <- Map(function(name, values) {
    text <- as_text(values)
    if (is.numeric(values)) {
      # In a table of counts, 1.125 could be a thousand and more.
      text <- sub("(\\.[0-9]{3})$", "\\10", text)
    } else {
      text <- quoted(text)
    }
    text[is.na(values)] <- "NA"
    c(quoted(as_text(name)), text[seq_along(values)])
  }, names(data), data)
  do.call(paste, c(unname(columns), sep = ","))
}

ending <- function(table) c(attr(table, "ending"), "csv")[1]

as_text <- function(values) {
  if (is.numeric(values)) {
    return(sprintf("%.15g", as.double(values)))
  }
  text <- as.character(values)

  # The C locale knows no encoding, and its text is as a rule UTF-8 already.
  if (!l10n_info()[["UTF-8"]]) {
    is_utf8 <- Encoding(text) == "unknown" & validUTF8(text)
    text[is_utf8] <- iconv(text[is_utf8], "UTF-8", "UTF-8")
  }
  enc2utf8(text)
}

absolute <- function(path) {
  path <- path.expand(path)
  ifelse(grepl("^([/\\\\]|[A-Za-z]:)", path), path, file.path(getwd(), path))
}

is_string <- function(value) {
  is.character(value) && length(value) == 1 && !is.na(value)
}
