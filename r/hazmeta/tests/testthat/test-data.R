test_that("a fit has the command's keys and figures", {
  need_tool()
  fit <- quietly(hm_fit(
    example = "oncology", anchor = "within", margin = c(1.2, 2),
    prior = c(effect = "cauchy(0,0.37)"), draws = 1e3, leave_one_out = FALSE
  ))
  expect_s3_class(fit, c("hm_fit", "hazmeta"), exact = TRUE)
  expect_output(print(fit), "above 1.2: 0\\.[0-9]+\n.*above 2: ")
  expect_equal(fit[names(fit)], from_shell(
    "fit", "--example", "oncology", "--anchor", "within", "--margin", "1.2",
    "--margin", "2", "--prior", "effect=cauchy(0,0.37)", "--draws", "1000"
  ))
})

test_that("factors, NA and any names survive, in any locale", {
  need_tool()
  trials <- some_trials()
  names <- unique(as.character(trials$trial))
  fit <- function() quietly(hm_fit(trials, exclude = names[2], draws = 500))
  usual <- fit()
  expect_equal(usual$trials$trial, names[-2])
  expect_equal(usual$data$patients, 200690)
  expect_equal(usual$absolute$horizon, 1.125)

  withr::local_locale(LC_CTYPE = "C")
  withr::local_options(OutDec = ",", scipen = -10)
  expect_equal(fit()$trials, usual$trials)
})

test_that("a path may have spaces, and be relative", {
  need_tool()
  withr::local_dir(withr::local_tempdir())
  dir.create("my trials")
  utils::write.csv(some_trials()[-(1:4), ], "my trials/a b.csv")
  fit <- quietly(hm_fit("my trials/a b.csv", draws = 500, out = "my report"))
  expect_equal(fit$data$events, 144)
  expect_true(file.exists("my report/report.docx"))
})

test_that("errors name the data frame's rows", {
  need_tool()
  trials <- some_trials()
  trials$trial <- rep(c("line 7", "two\nlines", "C", "D"), each = 2)
  trials$y[c(2, 5)] <- c(191, 1.125)
  error <- expect_error(hm_fit(trials), class = "hazmeta_error")
  expect_match(error$problems[1], "^Line 3, trial 'line 7': y .* is 191")
  expect_match(error$problems[2], "^Line 6, trial 'C': y .* not a whole")
  expect_equal(error$place$rows, list(2L, 5L))
  expect_equal(error$place$trial, c("line 7", "C"))
  several <- expect_error(hm_fit(example = "programme"))
  expect_equal(several$code, "several-outcomes")
  expect_error(hm_check(trials[-4]), "^Line 1: No column .* --column")
  expect_error(hm_fit(some_trials(), anchr = 1), "Did you mean.*anchor")
  expect_error(hm_fit(some_trials(), "within"), "needs its name")
  expect_error(hm_fit(some_trials(), seed = NA), "`seed` is NA")
  expect_error(hm_fit(some_trials()[0, ]), "no rows of data")
  expect_error(hm_fit(1:3), "must be a data frame")
})

test_that("warnings come once each, with their codes", {
  need_tool()
  codes <- NULL
  fit <- withCallingHandlers(
    hm_fit(some_trials()[-5], anchor = "control", draws = 10),
    hazmeta_warning = function(warning) {
      codes <<- c(codes, warning$code)
      invokeRestart("muffleWarning")
    }
  )
  expect_equal(codes, fit$warnings$code)
  expect_true(all(c("no-dropout", "not-converged") %in% codes))
  expect_output(print(fit), "NOT CONVERGED")
})

test_that("data frames and files are read as one", {
  need_tool()
  trials <- some_trials()
  path <- withr::local_tempfile(fileext = ".rds")
  saveRDS(trials[7:8, ], path)
  parts <- list(trials[1:2, ], path, trials[3:6, ])
  expect_equal(quietly(hm_check(parts))$data, quietly(hm_check(trials))$data)
  parts[[3]]$y[2] <- 500
  error <- expect_error(hm_fit(parts), "data-3.csv: Line 3")
  expect_equal(error$place$rows, list(2L))
})

test_that("doses give a row each, and a network takes a covariate", {
  need_tool()
  fit <- quietly(hm_fit(example = "doses", at = 60, draws = 500))
  table <- as.data.frame(fit)
  expect_equal(table$name[table$kind == "dose"][4], "60 mg")
  expect_equal(table$median[table$name == "40 mg"], fit$hazardRatio$median)
  expect_output(print(fit), "Usual dose")
  network <- quietly(hm_network(example = "patients", draws = 500))
  expect_equal(as.data.frame(network)$depends_on_timing, NA)
  network <- quietly(hm_network(
    example = "network", covariate = "weeks", at = c(weeks = 30), draws = 500
  ))
  expect_equal(network$settings$at, "weeks=30")
})

test_that("labels, declared missing values and units keep their meaning", {
  need_tool()
  trials <- data.frame(trial = rep(c("A", "B"), each = 2), n = 200, y = 4:1)
  trials$arm <- structure(c(0, 1, 0, 1), labels = c(Drug = 0, Placebo = 1))
  trials$z <- structure(c(999, 999, 20, 30), na_values = 999)
  trials$tau <- as.difftime(c(26, 26, 52, 52), units = "weeks")
  fit <- quietly(hm_fit(trials, draws = 500))
  expect_equal(fit$data$treatmentEvents, 6)
  expect_equal(fit$arms$z, c(NA, NA, 20, 30))
  expect_equal(fit$settings$timeUnit, "weeks")
})
