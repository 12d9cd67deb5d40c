#' A result as a model
#'
#' The usual methods of models, for fits, networks, screens, grids and the
#' tables of safety. A coefficient is a log hazard ratio, given by its posterior
#' median, and its standard error is the posterior standard deviation.
#'
#' `vcov()` has NA between the analyses of a grid and between outcomes, which
#' are fitted apart. `predict()` gives the hazard ratio in a new trial, and
#' `weights()` each trial's share of a fit's information.
#'
#' @param object,x A result of [hm_fit()] or its like.
#' @param parm The names or the places of some coefficients.
#' @param level The interval's level. Another than the result's runs it again.
#' @param what `"effects"`, or for a fit `"trials"`: each trial's counts, its
#'   own and its shrunken hazard ratio, and its share.
#' @param exponentiate Whether to give hazard ratios in place of their logs.
#' @param ... For `update()`, the options to change; `NULL` takes one away.
#'   Otherwise not used.
#' @return `update()` gives a new result, and `tidy()`, `glance()` and
#'   `predict()` a data frame. The others give what they do for any model.
#' @examplesIf hm_available()
#' fit <- hm_fit(example = "oncology", anchor = "within")
#' exp(cbind(coef(fit), confint(fit)))
#' tidy(fit, "trials")
#' glance(update(fit, model = "common"))
#' @name hazmeta-models
#' @importFrom stats coef confint nobs predict update vcov weights
#' @export
coef.hazmeta <- function(object, ...) {
  terms <- terms_of(object)
  stats::setNames(terms$estimate, terms$term)
}

#' @rdname hazmeta-models
#' @export
confint.hazmeta <- function(object, parm, level = NULL, ...) {
  if (!is.null(level) && level != level_of(object)) {
    object <- suppressWarnings(update(object, level = level), "hazmeta_warning")
  }
  terms <- terms_of(object)
  tails <- sprintf("%g %%", 50 * (1 + c(-1, 1) * level_of(object)))
  ends <- cbind(terms$conf.low, terms$conf.high)
  dimnames(ends) <- list(terms$term, tails)
  if (missing(parm)) ends else ends[parm, , drop = FALSE]
}

#' @rdname hazmeta-models
#' @export
vcov.hazmeta <- function(object, ...) {
  terms <- terms_of(object)
  covariances <- matrix(NA_real_, nrow(terms), nrow(terms))
  if (inherits(object, c("hm_fit", "hm_network")) && nrow(terms) > 1) {
    draws <- hm_draws(object)
    own <- "^(effect$|treatment\\[|coefficient\\[)"
    chosen <- draws[, , grep(own, dimnames(draws)$variable), drop = FALSE]
    covariances <- stats::cor(matrix(chosen, ncol = nrow(terms))) *
      outer(terms$std.error, terms$std.error)
  }
  diag(covariances) <- terms$std.error^2
  dimnames(covariances) <- list(terms$term, terms$term)
  covariances
}

#' @rdname hazmeta-models
#' @export
nobs.hazmeta <- function(object, ...) {
  terms_of(object)
  max(parts_of(object)$data$patients)
}

#' @rdname hazmeta-models
#' @export
predict.hazmeta <- function(object, ...) {
  if (inherits(object, "hm_safety")) {
    fail("These tables predict no trial. Fit one outcome with hm_fit().")
  }
  effects <- effects_of(object)
  do.call(rbind, unname(Map(function(term, of) {
    data.frame(term, interval(of$predictedHazardRatio))
  }, effects$terms, effects$parts)))
}

#' @rdname hazmeta-models
#' @export
weights.hazmeta <- function(object, ...) {
  if (!inherits(object, "hm_fit") || is.null(object$trials$share)) {
    fail("Only a fit of one comparison shares its information among trials.")
  }
  stats::setNames(object$trials$share, object$trials$trial)
}

#' @rdname hazmeta-models
#' @export
update.hazmeta <- function(object, ...) {
  if ("data" %in% names(list(...))) {
    fail("update() changes options. For other data, fit them anew.")
  }
  analyse(with_options(attr(object, "request"), list(...)))
}

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @rdname hazmeta-models
#' @export
tidy.hazmeta <- function(x, what = c("effects", "trials"),
                         exponentiate = FALSE, ...) {
  if (match.arg(what) == "trials") {
    weights(x)
    return(trial_table(x))
  }
  terms <- terms_of(x)
  if (exponentiate) {
    ends <- c("estimate", "conf.low", "conf.high")
    terms[ends] <- exp(terms[ends])
  }
  terms
}

#' @rdname hazmeta-models
#' @export
glance.hazmeta <- function(x, ...) {
  parts <- parts_of(x)
  is_one <- inherits(x, c("hm_fit", "hm_network"))
  flags <- c(x[["outcomes"]]$flagged, x[["flagged"]]$flagged)
  data.frame(
    terms = nrow(terms_of(x)),
    trials = max(parts$data$trials),
    nobs = nobs(x),
    events = if (is_one) x$data$events else NA_integer_,
    tau = c(if (is_one) x$heterogeneity$median, NA_real_)[1],
    flagged = if (inherits(x, c("hm_screen", "hm_safety"))) sum(flags) else NA,
    converged = all(parts$diagnostics$converged) && NROW(x[["failed"]]) == 0
  )
}

# The fits that a result is made of, or else the result itself.
parts_of <- function(x) {
  switch(class(x)[1],
    hm_screen = x$outcomes,
    hm_sensitivity = x$analyses,
    x
  )
}

level_of <- function(x) parts_of(x)$settings$level[1]

# The parts of the JSON that hold effects, each with the names of its own.
effects_of <- function(x) {
  if (inherits(x, "hm_safety")) {
    compares <- !x$tables$name %in% c("trials", "all-exposure", "subgroups") &
      vapply(x$tables$rows, NROW, 0) > 0
    parts <- x$tables$rows[compares]
    outcomes <- lapply(parts, `[[`, "outcome")
    terms <- Map(paste0, x$tables$name[compares], ": ", outcomes)
    return(list(terms = terms, parts = parts))
  }
  parts <- parts_of(x)
  labels <- switch(class(x)[1],
    hm_fit = "effect",
    hm_network = "",
    hm_screen = parts$outcome,
    hm_sensitivity = paste0(parts$group, ": ", parts$label),
    fail("This result is not of hazard ratios. See as.data.frame().")
  )
  if (inherits(x, "hm_fit") || is.null(parts$reference)) {
    return(list(terms = list(labels), parts = list(parts)))
  }
  others <- setdiff(names(parts$treatments), parts$reference)
  name <- function(other) ifelse(labels == "", other, paste(labels, other))
  list(terms = lapply(others, name), parts = as.list(parts$treatments)[others])
}

terms_of <- function(x) {
  rows <- function(term, log) {
    ends <- interval(log)
    data.frame(
      term,
      estimate = ends$median, std.error = if (is.list(log)) log$sd else NA,
      conf.low = ends$lower, conf.high = ends$upper
    )
  }
  effects <- effects_of(x)
  logs <- lapply(effects$parts, `[[`, "logHazardRatio")
  coefficients <- x[["coefficients"]]
  do.call(rbind, unname(c(
    Map(rows, effects$terms, logs), Map(rows, names(coefficients), coefficients)
  )))
}
