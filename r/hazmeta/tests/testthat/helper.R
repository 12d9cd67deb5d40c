# Tests that need the executable skip without it, but never in CI.
need_tool <- function() {
  if (Sys.getenv("CI") != "true") {
    testthat::skip_if_not(hazmeta::hm_available(), "hazmeta is not installed")
  }
}

quietly <- function(code) suppressWarnings(code, "hazmeta_warning")

some_trials <- function() {
  data.frame(
    trial = factor(rep(c("M\u00fcller", "\u8a66\u9a13", "a \"b\", c", "-4"),
      each = 2
    )),
    arm = factor(c("drug", "placebo")),
    n = c(200, 190, 238, 121, 1e5, 1e5, 150, 150),
    y = c(6L, 2L, 4L, 1L, 90L, 50L, 3L, 1L),
    z = c(50, 71, NA, 22, 9000, 9500, 20, 25),
    years = 1.125
  )
}

# What the command line gives, as the package reads it.
from_shell <- function(...) {
  jsonlite::fromJSON(processx::run(
    hazmeta::hm_executable(), c(..., "--format", "json"),
    encoding = "UTF-8"
  )$stdout)
}
