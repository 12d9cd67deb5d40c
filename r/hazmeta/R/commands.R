#' Run an analysis
#'
#' Each function runs the command of its name.
#' * `hm_fit()`: one meta-analysis.
#' * `hm_check()`: how the data are read. It fits nothing.
#' * `hm_sensitivity()`: the same analysis across models and priors.
#' * `hm_network()`: three or more treatments at once.
#' * `hm_screen()`: every outcome, with harms flagged.
#' * `hm_safety()`: the standard tables of safety, from ADSL and ADAE.
#' * `hm_map()`: a meta-analytic-predictive prior from historical arms.
#' * `hm_simulate()`: coverage, error rates and power.
#' * `hm_design()`: the size of the next trial, against one `margin`.
#'
#' A vector repeats an option, as in `exclude = c("A", "B")`, and a named one
#' gives pairs, as in `prior = c(effect = "cauchy(0,0.37)")`.
#'
#' The tool's warnings become warnings of class `hazmeta_warning`; that of a
#' failed convergence check has the code `"not-converged"`. Its errors become
#' one of class `hazmeta_error`, whose `problems` lists them all. Both have a
#' `code` and a `place`, with an entry for each problem. They are in the tool's
#' own words, where `--time-unit` is `time_unit`, and where a data frame's
#' first row is line 2. `place$rows` gives the rows themselves.
#'
#' @param data A data frame, or the path of any file that the tool reads, or a
#'   list of these, which are read as one. Leave it out for
#'   `example = "oncology"`, or for `settings` that name the data.
#' @param study The name of a built-in study, or the path of a study file.
#' @param like In place of `study`: data whose trials are to be simulated.
#' @param ... Any further option, such as `settings`, `save` for `hm_map()`, or
#'   `replicates` and those of a fit for `hm_simulate()`.
#' @return A list with the keys of the command's JSON, such as `hazardRatio`.
#'   Its classes are the function's name and `hazmeta`; see [hazmeta-methods]
#'   and [hazmeta-models].
#' @examplesIf hm_available()
#' trials <- data.frame(
#'   study = c("A", "B", "C", "D"),
#'   ai = c(6, 4, 9, 3), n1i = c(200, 238, 410, 150),
#'   ci = c(2, 0, 5, 1), n2i = c(190, 121, 400, 150),
#'   weeks = c(52, 26, 52, 26)
#' )
#' fit <- hm_fit(trials, anchor = "within", prior = c(effect = "normal(0,1)"))
#' fit$hazardRatio
#' @name hm_fit
NULL

#' @rdname hm_fit
#' @export
hm_simulate <- function(study = NULL, ..., like = NULL) {
  if (is.data.frame(study) && is.null(like)) {
    return(hm_simulate(like = study, ...))
  }
  request <- new_request("simulate", like, list(...))
  if (!is.null(study)) {
    if (!is_string(study)) {
      fail("`study` must be the name of a built-in study, or a file's path.")
    }
    is_file <- utils::file_test("-f", study)
    request$study <- if (is_file) absolute(study) else study
  }
  analyse(request)
}

# The options that a call gave, by name or among its dots.
given <- function(call, ...) {
  options <- mget(setdiff(ls(call), "data"), call)
  c(Filter(Negate(is.null), options), list(...))
}

# A simulation writes its report at once, so that it need never run again.
analyse <- function(request) {
  folder <- request$out
  if (is.null(folder) && request$command == "simulate") {
    folder <- tempfile("hazmeta")
  }
  ran <- run_tool(request, folder)
  kept <- new.env(parent = emptyenv())
  kept$folder <- if (is.null(request$out)) folder
  result <- structure(
    ran$result,
    class = c(paste0("hm_", request$command), "hazmeta"),
    request = request, notes = ran$notes, warned = ran$warnings, kept = kept
  )
  signal_warnings(result, ran)
  result
}
