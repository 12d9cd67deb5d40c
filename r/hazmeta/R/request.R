# A request is all that a run needs, so that a stored result can be run again.

new_request <- function(command, data, options) {
  parts <- if (is.data.frame(data)) list(data) else unname(as.list(data))
  is_table <- vapply(parts, is.data.frame, NA)
  if (!all(is_table | vapply(parts, is_string, NA))) {
    fail("The data must be a data frame, a file's path, or a list of these.")
  }
  tables <- lapply(parts[is_table], as_csv)
  endings <- vapply(tables, ending, "")
  names(tables) <- sprintf("data-%d.%s", which(is_table), endings)
  keys <- gsub("[_.]", "-", names(options))
  if (length(keys) != length(options) || !all(nzchar(keys))) {
    fail("Every option needs its name, as in anchor = \"within\".")
  }
  foreign <- c("format", "help", "print-study", "shard", "slurm")
  if (any(keys %in% foreign)) {
    fail(sprintf(
      "`%s` gives no result for R. Use it on the command line.",
      names(options)[keys %in% foreign][1]
    ))
  }

  names(options) <- keys
  options <- Filter(function(value) length(value) > 0, options)
  paths <- names(options) %in%
    c(
      "map-prior", "settings", "save", "out", "since", "rbest", "data",
      "groups"
    )
  options[paths] <- lapply(options[paths], absolute)
  once <- names(options) %in% c("out", "save", "rbest")
  columns <- as_arguments(options[names(options) == "column"])
  is_private <- vapply(tables, holds_patients, NA, columns)
  private <- keep_apart(tables[is_private])
  tables <- tables[!is_private]
  list(
    command = command,
    table = if (is.data.frame(data) && length(tables) > 0) tables[[1]],
    parts = if (!is.data.frame(data)) tables,
    private = private,
    path = c(private, if (!all(is_table)) absolute(unlist(parts[!is_table]))),
    arguments = as_arguments(options[!once]),
    save = as_arguments(options[names(options) %in% c("save", "rbest")]),
    out = options[["out"]]
  )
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

# One line a row, so that a message's line gives the row.
as_csv <- function(data) {
  quoted <- function(text) {
    paste0("\"", gsub("\"", "\"\"", gsub("[\r\n]", " ", text)), "\"")
  }
  columns <- Map(function(name, values) {
    if (is.list(values) || NCOL(values) > 1) {
      fail(sprintf("The column '%s' holds a list or a matrix. Drop it.", name))
    }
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
  structure(do.call(paste, c(unname(columns), sep = ",")), rds = as_rds(data))
}

# Text cannot hold a label beside its code, a declared missing value or a unit.
# A frame with any of these goes in R's own format, which the tool reads too.
as_rds <- function(data) {
  meanings <- c("labels", "na_values", "na_range", "units")
  has_meaning <- function(values) any(meanings %in% names(attributes(values)))
  if (!any(vapply(data, has_meaning, NA))) {
    return(NULL)
  }
  plain <- structure(
    lapply(data, identity),
    class = "data.frame", row.names = .set_row_names(nrow(data))
  )
  serialize(plain, NULL, version = 3)
}

ending <- function(table) {
  if (is.null(attr(table, "rds"))) "csv" else "rds"
}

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
