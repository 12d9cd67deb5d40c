test_that("a review runs, goes on after a failure, and is verified", {
  skip_if_not(hm_available())
  folder <- tempfile()
  dir.create(folder)
  writeLines(c("trial,arm,n,y", "A,control,9,10"), file.path(folder, "bad.csv"))
  file <- file.path(folder, "plan.toml")
  writeLines(c(
    "[[analysis]]", "name = 'Good'", "example = 'oncology'", "draws = 1000",
    "[[analysis]]", "name = 'Bad'", "data = 'bad.csv'"
  ), file)
  out <- file.path(folder, "report")
  codes <- character()
  review <- withCallingHandlers(
    hm_review(file, out = out),
    hazmeta_warning = function(w) {
      codes <<- c(codes, w$code)
      invokeRestart("muffleWarning")
    }
  )
  expect_true("analysis-failed" %in% codes)
  expect_equal(as.data.frame(review)$median, c(1.74, NA), tolerance = 0.03)
  expect_equal(hm_verify(out)$agreement, "equal")
})

test_that("a design, the classical estimates and a prior for RBesT reach R", {
  skip_if_not(hm_available())
  design <- suppressWarnings(
    hm_design(example = "oncology", margin = 3, events = c(50, 200))
  )
  expect_equal(as.data.frame(design)$events, c(50, 200))
  fit <- suppressWarnings(hm_fit(example = "oncology", classical = TRUE))
  expect_equal(
    fit$classical$mantelHaenszelOddsRatio, fit$mantelHaenszelOddsRatio
  )
  file <- tempfile()
  suppressWarnings(hm_map(example = "historical", rbest = file, map_weight = 1))
  mixture <- jsonlite::fromJSON(file)
  expect_equal(dim(mixture$comp), mixture$meta$dim)
  expect_type(mixture$meta$dimnames, "list")
  expect_equal(sum(mixture$comp[1, ]), 1)
})
