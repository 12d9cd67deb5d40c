#' Look at a result
#'
#' `print()` gives the main figures, `summary()` all that the tool prints,
#' `plot()` one of the report's figures, in vectors, and `as.data.frame()` the
#' main table, unrounded. The analysis is run again, with the same seed, for the
#' first summary and the first plot. See also [hazmeta-models] and
#' [autoplot.hazmeta()].
#'
#' @param x,object A result of [hm_fit()] or its like.
#' @param which The figure's name, such as `"forest"`, `"prior-posterior"` or
#'   `"league"`. By default it is the report's first.
#' @param ... Not used.
#' @return `summary()` gives lines of text, and `as.data.frame()` a data frame
#'   in which `median`, `lower` and `upper` are of the hazard ratio, or for a
#'   MAP prior of the parameter. The others return `x`, invisibly.
#' @examplesIf hm_available()
#' fit <- hm_fit(example = "oncology")
#' summary(fit)
#' plot(fit, "prior-posterior")
#' as.data.frame(fit)
#' @name hazmeta-methods
#' @export
print.hazmeta <- function(x, ...) {
  if (is.null(title_of(x))) {
    print(summary(x))
    return(invisible(x))
  }
  writeLines(title_of(x))
  print(main_rows(x), digits = 3, row.names = FALSE)
  writeLines(strwrap(remarks(x), exdent = 2))
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.hazmeta <- function(x, ...) { # nolint: object_name_linter.
  if (is.null(title_of(x))) {
    return(knitr::normal_print(x))
  }
  table <- knitr::kable(
    main_rows(x), "pipe",
    digits = 3, row.names = FALSE, caption = title_of(x)
  )
  plain <- gsub("([][\\\\`*_<>$-])", "\\\\\\1", remarks(x))
  knitr::asis_output(
    paste(c("", table, "", sprintf("- %s", plain), ""), collapse = "\n")
  )
}

# NULL for a result that only the tool's own text tells well.
title_of <- function(x) {
  subject <- switch(class(x)[1],
    hm_fit = "Hazard ratio of treatment to control",
    hm_network = paste("Hazard ratios against", x$reference),
    hm_screen = "Hazard ratios of the flagged outcomes, or else the first five",
    hm_safety = "Hazard ratios of the overview and the flagged harms",
    hm_map = "The historical arms' parameters"
  )
  if (!is.null(subject)) {
    sprintf(
      "%s: medians with %g%% credible intervals%s", subject, 100 * level_of(x),
      if (isFALSE(x[["diagnostics"]]$converged)) " (NOT CONVERGED)" else ""
    )
  }
}

main_rows <- function(x) {
  table <- as.data.frame(x)
  ends <- c("median", "lower", "upper")
  shown <- c("outcome", "events", "flagged", ends)
  switch(class(x)[1],
    hm_fit = table[table$kind != "trial", c("name", ends)],
    hm_screen = table[table$flagged | (!any(table$flagged) &
      seq_len(nrow(table)) <= 5), shown],
    hm_safety = unique(rbind(
      table[table$table == "overview", shown],
      safety_rows("flagged", x$flagged)[shown]
    )),
    table
  )
}

remarks <- function(x) {
  c(
    sprintf(
      "Probability of a ratio above %g: %.3f",
      x[["margins"]]$margin, x[["margins"]]$probabilityAbove
    ),
    sprintf("Warning: %s", x[["warnings"]]$message),
    attr(x, "notes")
  )
}

#' @rdname hazmeta-methods
#' @export
summary.hazmeta <- function(object, ...) {
  kept <- attr(object, "kept")
  if (is.null(kept$text)) {
    has_details <- c("hm_fit", "hm_network", "hm_screen", "hm_safety")
    more <- c("--format=text", if (inherits(object, has_details)) "--details")

    # The report's JSON shows that the run is the same.
    folder <- c(kept$folder, tempfile("hazmeta"))[1]
    if (inherits(object, "hm_check")) {
      folder <- NULL
    }
    kept$text <- run_again(object, folder, more)$text
    kept$folder <- folder
  }
  structure(strsplit(kept$text, "\r?\n")[[1]], class = "summary.hazmeta")
}

#' @export
print.summary.hazmeta <- function(x, ...) {
  writeLines(x)
  invisible(x)
}

#' @rdname hazmeta-methods
#' @export
plot.hazmeta <- function(x, which = NULL, ...) {
  if (inherits(x, "hm_check")) {
    fail("A check has no figure. Plot the result of hm_fit().")
  }
  folder <- own_report(x)
  figures <- sub("\\.svg$", "", list.files(folder, "\\.svg$"))
  first <- c("comparison", "screen", "coverage", "forest", "map-prior")
  first <- c(first, "dose-response", "design", "harms", sort(figures))
  if (length(figures) == 0) {
    fail("This result has no figure.")
  }
  which <- c(which, intersect(first, figures))[1]
  if (!which %in% figures) {
    fail(sprintf("`which` must be one of: %s.", toString(figures)))
  }
  draw_svg(file.path(folder, paste0(which, ".svg")))
  invisible(x)
}
