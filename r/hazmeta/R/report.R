#' Write a report
#'
#' The folder gets `report.html`, `report.docx`, the figures, the tables and
#' the settings. A data frame goes there too, as `data.csv`, unless its rows
#' are patients. A file that HazardMeta did not write, or that you have edited,
#' is never overwritten.
#'
#' The analysis may be run again for this, with the same seed. If that gives
#' other figures, as when the file of data has changed, it is an error.
#'
#' @param x A result of [hm_fit()] or its like, other than [hm_check()].
#' @param folder Where to write.
#' @return The path of `report.html`, invisibly.
#' @examplesIf hm_available()
#' fit <- hm_fit(example = "oncology")
#' print(hm_report(fit, file.path(tempdir(), "oncology report")))
#' @export
hm_report <- function(x, folder) {
  if (!inherits(x, "hazmeta") || inherits(x, "hm_check")) {
    fail("`x` must be the result of an analysis, such as hm_fit()'s.")
  }
  if (!is_string(folder)) {
    fail("`folder` must be the path of one folder.")
  }
  folder <- absolute(folder)

  # A simulation resumes from its checkpoint, and so need not be repeated.
  checkpoint <- file.path(attr(x, "kept")$folder, "checkpoint")
  if (any(dir.exists(checkpoint)) && !dir.exists(folder)) {
    dir.create(folder, recursive = TRUE, showWarnings = FALSE)
    file.copy(checkpoint, folder, recursive = TRUE)
  }

  # Any warning that the analysis did not give before is of the report.
  lacks <- setdiff(run_again(x, folder)$warnings, attr(x, "warned"))
  lapply(lacks, warn, "report")
  invisible(file.path(folder, "report.html"))
}

#' The posterior draws
#'
#' The fit is run again with the same seed, so these are the draws behind its
#' summaries. The functions of the package posterior also take the fit itself.
#'
#' @param x A result of [hm_fit()], [hm_network()] or [hm_map()].
#' @return An array by iteration, chain and variable. `effect` is the log
#'   hazard ratio, and `trial_effect[i]` the i-th trial's. A network has
#'   `treatment[NAME]`, the log hazard ratio to its reference.
#' @examplesIf hm_available() && requireNamespace("posterior", quietly = TRUE)
#' fit <- hm_fit(example = "oncology", draws = 1000)
#' mean(hm_draws(fit)[, , "effect"] > log(1.5))
#' posterior::as_draws_df(fit)
#' @export
hm_draws <- function(x) {
  if (!inherits(x, c("hm_fit", "hm_network", "hm_map"))) {
    fail("Only hm_fit(), hm_network() and hm_map() have draws.")
  }
  folder <- tempfile("hazmeta")
  on.exit(unlink(folder, recursive = TRUE))
  run_again(x, folder, setdiff("--save-draws", attr(x, "request")$arguments))
  chains <- lapply(seq_len(x$settings$chains), function(chain) {
    path <- file.path(folder, "draws", sprintf("chain-%d.csv", chain))
    table <- utils::read.csv(path, comment.char = "#")
    as.matrix(table[!endsWith(names(table), "__")])
  })

  variables <- sub("\\.([0-9]+)$", "[\\1]", colnames(chains[[1]]))
  is_treatment <- function(names) startsWith(names, "treatment[")
  variables[is_treatment(variables)] <- Filter(
    is_treatment, as.character(names(x$parameters))
  )
  draws <- aperm(simplify2array(chains), c(1, 3, 2))
  dimnames(draws) <- list(iteration = NULL, chain = NULL, variable = variables)
  draws
}

#' @exportS3Method posterior::as_draws
as_draws.hazmeta <- function(x, ...) { # nolint: object_name_linter.
  posterior::as_draws_array(hm_draws(x))
}

run_again <- function(x, folder, more = NULL) {
  ran <- run_tool(attr(x, "request"), folder, more)
  original <- x
  attributes(original) <- list(names = names(x))
  if (!is.null(ran$result) && !isTRUE(all.equal(ran$result, original))) {
    fail(paste(
      "Run again, the analysis no longer gives this result: its files, the",
      "executable, the machine or the result itself have changed. Fit it anew."
    ))
  }
  ran
}

# The folder of the result's own report, which is written when first needed.
own_report <- function(x) {
  kept <- attr(x, "kept")
  if (!any(file.exists(file.path(kept$folder, "result.json")))) {
    folder <- tempfile("hazmeta")
    run_again(x, folder)
    kept$folder <- folder
  }
  kept$folder
}
