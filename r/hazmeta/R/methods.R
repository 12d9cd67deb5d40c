#' Look at a result
#'
#' `print()` gives the main figures, `summary()` all that the tool prints,
#' `plot()` one of the report's figures, and `as.data.frame()` the main table,
#' unrounded. A fit is run again, with the same seed, for the first summary or
#' plot.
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
  if (!inherits(x, c("hm_fit", "hm_network", "hm_map"))) {
    print(summary(x))
    return(invisible(x))
  }
  table <- as.data.frame(x)
  if (inherits(x, "hm_fit")) {
    table <- table[table$kind != "trial", names(table) != "kind"]
  }
  cat(sprintf(
    "%s: medians with %g%% credible intervals%s\n",
    switch(class(x)[1],
      hm_fit = "Hazard ratio of treatment to control",
      hm_network = paste("Hazard ratios against", x$reference),
      hm_map = "The historical arms' parameters"
    ),
    100 * x$settings$level,
    if (x$diagnostics$converged) "" else " (NOT CONVERGED)"
  ))
  print(table, digits = 3, row.names = FALSE)
  writeLines(sprintf(
    "Probability of a ratio above %g: %.3f",
    x$margins$margin, x$margins$probabilityAbove
  ))
  warnings <- for_r(x$warnings$message, attr(x, "request"))
  writeLines(strwrap(
    c(sprintf("Warning: %s", warnings), attr(x, "notes")),
    exdent = 2
  ))
  invisible(x)
}

#' @rdname hazmeta-methods
#' @export
summary.hazmeta <- function(object, ...) {
  kept <- attr(object, "kept")
  if (is.null(kept$text) && inherits(object, "hm_check")) {
    kept$text <- run_again(object, NULL, "--format=text")$text
  } else if (is.null(kept$text)) {
    own_report(object)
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
  first <- c(first, "dose-response", "design", sort(figures))
  which <- c(which, intersect(first, figures))[1]
  if (!which %in% figures) {
    fail(sprintf("`which` must be one of: %s.", toString(figures)))
  }
  path <- file.path(folder, paste0(which, ".png"))
  if (!file.exists(path)) {
    fail("This machine has no font to draw with. hm_report() writes SVG.")
  }

  image <- png::readPNG(path, native = TRUE)
  margins <- graphics::par(mar = c(0, 0, 0, 0))
  on.exit(graphics::par(margins))
  graphics::plot.new()
  graphics::plot.window(
    c(0, ncol(image)), c(0, nrow(image)),
    asp = 1, xaxs = "i", yaxs = "i"
  )
  graphics::rasterImage(image, 0, 0, ncol(image), nrow(image))
  invisible(x)
}
