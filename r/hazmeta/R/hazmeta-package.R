#' Bayesian meta-analysis of rare adverse events
#'
#' This package drives the `hazmeta` executable, and holds no statistics of its
#' own. Start with [hm_fit()]. [hm_executable()] says how the executable is
#' found. The manual is in the folder `docs` of the download.
#'
#' @examplesIf hm_available() && requireNamespace("metadat", quietly = TRUE)
#' # Does hydroxychloroquine raise mortality in COVID-19? Axfors et al. (2021)
#' # collected the trials, many of them small and without a death.
#' trials <- metadat::dat.axfors2021
#' trials <- trials[trials$hcq_cq == "hcq", ]
#' roles <- c(
#'   trial = "acronym",
#'   treatment.y = "hcq_arm_event", treatment.n = "hcq_arm_total",
#'   control.y = "control_arm_event", control.n = "control_arm_total"
#' )
#' hm_check(trials, column = roles)
#'
#' # They give no follow-up, so compare arms only within their own trial.
#' fit <- hm_fit(trials, column = roles, anchor = "within", margin = 1.2)
#' fit
#' plot(fit)
#'
#' # Does the answer depend on the prior of the heterogeneity?
#' grid <- hm_sensitivity(
#'   trials,
#'   column = roles, anchor = "within",
#'   vary = c(heterogeneity = "half-normal(0.1);half-normal(1)")
#' )
#' as.data.frame(grid)
#'
#' hm_report(fit, file.path(tempdir(), "hydroxychloroquine"))
"_PACKAGE"
