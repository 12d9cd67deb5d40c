#' A result as a ggplot
#'
#' A fit gives its forest plot, or with doses their curve. A screen gives its
#' likeliest harms, a summary of safety its flagged ones, a grid its analyses,
#' and a network its league table.
#'
#' @param object A result of [hm_fit()] or its like.
#' @param most How many of a screen's outcomes to show, beside any flagged.
#' @param ... Not used.
#' @return A ggplot.
#' @examplesIf hm_available() && requireNamespace("ggplot2", quietly = TRUE)
#' ggplot2::autoplot(hm_fit(example = "oncology", anchor = "within"))
#' @exportS3Method ggplot2::autoplot
autoplot.hazmeta <- function(object, most = 20, ...) { # nolint: object_name.
  if (inherits(object, "hm_fit") && !is.null(object[["doses"]])) {
    return(dose_plot(object))
  }
  switch(class(object)[1],
    hm_fit = forest_plot(object),
    hm_network = league_plot(object),
    hm_screen = screen_plot(as.data.frame(object), most),
    hm_safety = screen_plot(main_rows(object), Inf),
    hm_sensitivity = interval_plot(data.frame(
      name = tidy(object)$term, kind = "Analysis",
      stats::setNames(
        tidy(object, exponentiate = TRUE)[c(2, 4, 5)],
        c("median", "lower", "upper")
      )
    )),
    fail("This result has no ggplot. Use plot().")
  )
}

utils::globalVariables(".data")

# Okabe and Ito's, as in the reports.
palette <- c("#00538A", "#767676", "#D55E00")

ratio_scale <- function(scale, name = "Hazard ratio (log scale)") {
  scale(name, labels = function(ticks) sprintf("%g", ticks))
}

# The rows run down in their order. An interval beyond the axis is cut off.
interval_plot <- function(rows, colours = palette) {
  rows <- rows[!is.na(rows$median), ]
  rows$name <- factor(rows$name, rev(unique(rows$name)))
  kinds <- if (is.null(names(colours))) unique(rows$kind) else names(colours)
  rows$kind <- factor(rows$kind, kinds)
  ggplot2::ggplot(rows, ggplot2::aes(
    .data$median, .data$name,
    xmin = .data$lower, xmax = .data$upper,
    colour = .data$kind, shape = .data$kind
  )) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey40") +
    ggplot2::geom_pointrange(position = ggplot2::position_dodge(0.6)) +
    ratio_scale(ggplot2::scale_x_log10) +
    ggplot2::scale_y_discrete(NULL, drop = FALSE) +
    ggplot2::coord_cartesian(
      c(max(0.02, min(1, rows$lower)), min(50, max(1, rows$upper)))
    ) +
    ggplot2::scale_colour_manual(NULL, values = colours, limits = force) +
    ggplot2::scale_shape_discrete(NULL) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      legend.position = if (length(unique(rows$kind)) > 1) "bottom" else "none"
    )
}

forest_plot <- function(fit) {
  trials <- trial_table(fit)
  name <- ifelse(is.na(trials$treatment_n), trials$trial, sprintf(
    "%s (%s/%s vs %s/%s)", trials$trial, trials$treatment_y,
    trials$treatment_n, trials$control_y, trials$control_n
  ))
  own <- interval(fit$trials$ownHazardRatio)
  interval_plot(rbind(
    data.frame(name, kind = "Shrunken", interval(trials)),
    data.frame(name, kind = "Trial alone", own),
    data.frame(name = "All trials", kind = "Pooled", interval(fit$hazardRatio))
  ))
}

screen_plot <- function(rows, most) {
  rows <- rows[rows$flagged | seq_len(nrow(rows)) <= most, ]
  kind <- ifelse(rows$flagged, "Flagged", "Not flagged")
  interval_plot(
    data.frame(name = rows$outcome, kind, interval(rows)),
    c(Flagged = palette[3], "Not flagged" = palette[2])
  )
}

league_plot <- function(network) {
  names <- names(network$treatments)
  pairs <- network$comparisons
  pairs <- data.frame(
    row = factor(pairs$treatment, rev(names)),
    column = factor(pairs$control, names), interval(pairs$hazardRatio)
  )
  pairs$label <- sprintf(
    "%.2f\n%.2f to %.2f", pairs$median, pairs$lower, pairs$upper
  )
  ggplot2::ggplot(pairs, ggplot2::aes(.data$column, .data$row)) +
    ggplot2::geom_tile(
      ggplot2::aes(fill = log(.data$median)),
      colour = "white"
    ) +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), size = 3) +
    ggplot2::scale_fill_gradient2(
      low = "#7FB5DB", mid = "grey95", high = "#F0A868", guide = "none"
    ) +
    ggplot2::labs(
      x = NULL, y = NULL, caption = "Hazard ratio of the row over the column"
    ) +
    ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

dose_plot <- function(fit) {
  curve <- rbind(
    data.frame(dose = 0, median = 1, lower = 1, upper = 1),
    data.frame(dose = fit$doses$dose, interval(fit$doses$hazardRatio))
  )
  alone <- data.frame(dose = fit$doses$dose, interval(fit$doses$alone))
  ggplot2::ggplot(curve, ggplot2::aes(
    .data$dose, .data$median,
    ymin = .data$lower, ymax = .data$upper
  )) +
    ggplot2::geom_hline(yintercept = 1, colour = "grey40") +
    ggplot2::geom_ribbon(fill = "#C4DCEE") +
    ggplot2::geom_line(colour = palette[1]) +
    ggplot2::geom_pointrange(data = alone, colour = palette[3], na.rm = TRUE) +
    ratio_scale(ggplot2::scale_y_log10) +
    ggplot2::labs(
      x = paste(c("Dose", fit$doseUnit), collapse = " in "),
      caption = "Line and band: the curve, at the doses. Points: each alone."
    ) +
    ggplot2::theme_minimal()
}
