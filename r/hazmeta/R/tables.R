#' @rdname hazmeta-methods
#' @export
as.data.frame.hazmeta <- function(x, ...) {
  table <- switch(class(x)[1],
    hm_fit = fit_table(x),
    hm_check = data.frame(
      role = as.character(names(x$columns)),
      header = as.character(unlist(x$columns))
    ),
    hm_sensitivity = sensitivity_table(x$analyses),
    hm_network = network_table(x$treatments, x$reference),
    hm_screen = screen_table(x$outcomes),
    hm_safety = safety_table(x$tables),
    hm_map = data.frame(
      parameter = names(x$parameters),
      do.call(rbind, lapply(x$parameters, interval))
    ),
    hm_simulate = x$results,
    hm_design = x$designs,
    hm_review = review_table(x$analyses)
  )
  rownames(table) <- NULL
  table
}

# Only a fit has one ratio of its own.
review_table <- function(analyses) {
  ratio <- if (is.data.frame(analyses$result)) analyses$result$hazardRatio
  data.frame(analyses[c("name", "command")], interval(ratio))
}

# Where no row has an estimate, the JSON gives only NA.
interval <- function(estimate) {
  if (!is.list(estimate)) {
    estimate <- list(median = NA_real_, lower = NA_real_, upper = NA_real_)
  }
  data.frame(estimate[c("median", "lower", "upper")])
}

named <- function(table, prefix) {
  stats::setNames(table, paste(prefix, names(table), sep = "_"))
}

# Each trial's counts, its own ratio, its shrunken one and its share.
trial_table <- function(x) {
  count <- function(side, what) {
    arms <- x$arms[x$arms$arm == side, ]
    c(arms[[what]], NA)[match(x$trials$trial, arms$trial, nrow(arms) + 1)]
  }
  data.frame(
    trial = x$trials$trial,
    treatment_y = count("treatment", "y"),
    treatment_n = count("treatment", "n"),
    control_y = count("control", "y"), control_n = count("control", "n"),
    named(interval(x$trials$ownHazardRatio), "own"),
    interval(x$trials$hazardRatio),
    share = if (is.null(x$trials$share)) NA_real_ else x$trials$share
  )
}

fit_table <- function(x) {
  rows <- function(kind, name, estimate) {
    if (!is.null(estimate)) data.frame(kind, name, interval(estimate))
  }
  levels <- unlist(recursive = FALSE, Map(function(column, levels) {
    Map(function(level, effect) {
      rows("subgroup", paste(column, "=", level), effect$hazardRatio)
    }, names(levels), levels)
  }, names(x$subgroups), x$subgroups))
  is_random <- !is.null(x$heterogeneity)
  pooled <- if (is.null(x$doses)) "Pooled" else "Usual dose"
  matters <- any(x$timing$widensInterval, x$timing$dependsOnTiming)
  timing <- if (matters) x$timing
  table <- rbind(
    rows("pooled", pooled, x$hazardRatio),
    rows("within", "Within trials only", x$withinTrial$hazardRatio),
    rows("paper", "The paper's model", x$paperModel$hazardRatio),
    rows("predicted", "A new trial", if (is_random) x$predictedHazardRatio),
    do.call(rbind, as.list(unname(levels))),
    rows("trial", x$trials$trial, x$trials$hazardRatio),
    rows("dose", trimws(paste(x$doses$dose, x$doseUnit)), x$doses$hazardRatio),
    rows("timing", "If events come at once", timing$immediate$hazardRatio),
    rows("timing", "If the hazard is constant", timing$constant$hazardRatio),
    rows("timing", "If they come late", timing$late$hazardRatio),
    rows("competing", "Death from other causes", x$competing$hazardRatio)
  )
  trials <- trial_table(x)
  place <- match(ifelse(table$kind == "trial", table$name, NA), trials$trial)
  cbind(table, trials[place, setdiff(names(trials), c("trial", names(table)))])
}

network_table <- function(treatments, reference) {
  names <- setdiff(names(treatments), reference)
  do.call(rbind, lapply(names, function(name) {
    own <- treatments[[name]]
    data.frame(
      treatment = name, interval(own$hazardRatio),
      sucra = own$sucra, rests_on_prior = own$restsOnPrior,
      depends_on_timing = if (is.list(own$timing)) {
        own$timing$dependsOnTiming
      } else {
        NA
      }
    )
  }))
}

sensitivity_table <- function(analyses) {
  data.frame(
    analyses[c("group", "label")],
    if (is.null(analyses$reference)) {
      interval(analyses$hazardRatio)
    } else {
      network_table(analyses$treatments, analyses$reference)
    },
    converged = analyses$diagnostics$converged,
    row.names = NULL
  )
}

# The tables that compare the two sides, one below the other.
safety_table <- function(tables) {
  compares <- !tables$name %in% c("trials", "all-exposure")
  do.call(rbind, Map(safety_rows, tables$name[compares], tables$rows[compares]))
}

safety_rows <- function(name, rows) {
  if (NROW(rows) > 0) {
    data.frame(
      table = name,
      rows[c("outcome", "class", "patients", "events", "flagged")],
      level = if (is.null(rows$level)) {
        NA
      } else {
        ifelse(is.na(rows$level), NA, paste(rows$column, "=", rows$level))
      },
      named(interval(rows$adjustedRiskDifference), "risk_difference"),
      named(interval(rows$rateDifference), "rate_difference"),
      interval(rows$hazardRatio)
    )
  }
}

screen_table <- function(outcomes) {
  data.frame(
    outcomes[c("outcome", "class", "flagged")],
    probability_of_harm = outcomes$probabilityOfHarm,
    interval(outcomes$hazardRatio),
    events = outcomes$data$events,
    converged = outcomes$diagnostics$converged,
    depends_on_timing = outcomes$dependsOnTiming
  )
}
