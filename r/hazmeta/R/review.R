#' A whole review, and the check of a report
#'
#' `hm_review()` runs the analyses of a review file. One that fails is reported
#' in its place, with a warning, and the others go on. `hm_verify()` checks a
#' report's input, runs it again and compares the figures.
#'
#' @param file The path of a review file.
#' @param folder A folder that holds a report.
#' @param ... The options of the command, as for [hm_fit()]: `out` and `since`
#'   for a review, and `data` for patients' files that have moved.
#' @return From `hm_review()`, the `title` and the `analyses`, each with its
#'   `name`, `command` and `result`. From `hm_verify()`, the `agreement`
#'   (`"equal"`, `"within-monte-carlo-error"` or `"differs"`, which also warns)
#'   and the `differences`.
#' @export
hm_review <- function(file, ...) {
  if (!is_string(file)) {
    fail("`file` must be the path of one review file.")
  }
  analyse(new_request("review", file, list(...)))
}

#' @rdname hm_review
#' @export
hm_verify <- function(folder, ...) {
  if (!is_string(folder)) {
    fail("`folder` must be the path of one folder.")
  }
  request <- new_request("verify", folder, list(...))
  if (!is.null(request$out)) {
    fail("hm_verify() writes nothing. Drop `out`.")
  }
  verdict <- run_tool(request)$result
  if (verdict$agreement == "differs") {
    warn(paste("Not verified:", verdict$differences[1]), "differs")
  }
  verdict
}
