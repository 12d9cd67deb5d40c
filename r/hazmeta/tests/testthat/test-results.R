test_that("a fit prints, plots and reports, also after it was stored", {
  need_tool()
  trials <- cbind(some_trials(), region = rep(c("N", "S"), each = 4))
  stored <- withr::local_tempfile()
  saveRDS(quietly(hm_fit(trials, subgroup = "region", draws = 500)), stored)
  fit <- readRDS(stored)
  table <- as.data.frame(fit)
  expect_equal(
    table$kind,
    c("pooled", "paper", "predicted", rep(c("subgroup", "trial"), c(2, 4)))
  )
  expect_equal(table$upper[5], fit$subgroups$region$S$hazardRatio$upper)
  expect_output(print(fit), "region = S")
  expect_match(summary(fit)[1], sprintf("ratio %.2f", fit$hazardRatio$median))

  # R's plain PDF device has no Chinese letters.
  withr::local_cairo_pdf(withr::local_tempfile())
  expect_invisible(plot(fit))
  expect_error(plot(fit, "pie"), "one of: forest, ")

  folder <- withr::local_tempdir()
  expect_true(file.exists(quietly(hm_report(fit, folder))))
  again <- from_shell("fit", "--settings", file.path(folder, "settings.toml"))
  expect_equal(again$hazardRatio, fit$hazardRatio)
  expect_error(hm_fit(trials[1:4, ], out = folder), "is not overwritten")
})

test_that("early and late events stand beside a fit that depends on them", {
  need_tool()
  trials <- data.frame(
    trial = rep(1:4, each = 2), arm = c("drug", "placebo"), n = 300,
    y = c(60, 35), `median-time` = c(12, 4), months = 24, check.names = FALSE
  )
    fit <- quietly(hm_fit(trials, draws = 500))
  expect_true(fit$timing$widensInterval)

  timings <- subset(as.data.frame(fit), kind == "timing")
  expect_equal(timings$median[-2], c(
    fit$timing$immediate$hazardRatio$median, fit$timing$late$hazardRatio$median
  ))
  early <- quietly(hm_fit(trials, event_times = "immediate", draws = 500))
  expect_equal(early$hazardRatio$median, timings$median[1], tolerance = 0.05)
})

test_that("deaths from other causes and bounded counts reach the fit", {
  need_tool()
  trials <- data.frame(
    trial = rep(1:4, each = 2), arm = c("drug", "placebo"), n = 300,
    y = c("30", "18", "25", "16", "28", "14", "<5%", "<5%"),
    z = 200, m = 0, competing = 150, months = 24
  )
  fit <- quietly(hm_fit(trials, event_times = "exponential"))
  expect_equal(fit$data$boundedTrials, 1)
  expect_equal(fit$absolute$estimand, "competing")
  expect_true("competing" %in% as.data.frame(fit)$kind)
  withr::local_pdf(NULL)
  expect_invisible(plot(fit, "cumulative-incidence"))
})

test_that("a result is not illustrated from a file that has changed", {
  need_tool()
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(some_trials()[5:8, ], path)
  fit <- quietly(hm_fit(path, draws = 500))
  utils::write.csv(some_trials()[5:6, ], path)
  expect_error(summary(fit), "no longer gives this result")
})

test_that("posterior finds the fit's own summaries in the draws", {
  need_tool()
  fit <- quietly(hm_fit(example = "oncology", draws = 1000))
  draws <- posterior::as_draws_df(fit)
  effect <- posterior::extract_variable_matrix(draws, "effect")
  expect_equal(mean(effect), fit$logHazardRatio$mean)
  expect_equal(posterior::rhat(effect), fit$logHazardRatio$rHat)
  expect_equal(mean(draws$`trial_effect[9]`), fit$trials$logHazardRatio$mean[9])
})

test_that("a network and its sensitivity grid keep their treatments apart", {
  need_tool()
  run <- function(command, ...) {
    quietly(command(
      example = "network", reference = "Drug B", draws = 500, ...
    ))
  }
  network <- run(hm_network)
  table <- as.data.frame(network)
  draws <- hm_draws(network)[, , sprintf("treatment[%s]", table$treatment)]
  expect_equal(unname(exp(apply(draws, 3, median))), table$median)
  expect_output(print(network), "against Drug B")

  grid <- as.data.frame(run(hm_sensitivity, vary = c(model = "common;random")))
  expect_equal(nrow(grid), 10)
  expect_equal(grid$median[grid$label == "model = random"], table$median)
})

test_that("the other commands give their tables and figures", {
  need_tool()
  withr::local_dir(withr::local_tempdir())
  withr::local_pdf(NULL)
  trials <- some_trials()
  check <- hm_check(trials)
  expect_equal(as.data.frame(check)$header[6], "years")
  expect_output(print(check), "read without problems")

  outcomes <- rbind(
    cbind(outcome = "Harm", transform(trials, y = y * c(4, 1))),
    cbind(outcome = "None", transform(trials, y = 3))
  )
  screen <- quietly(hm_screen(outcomes, false_discovery_rate = 0.01))
  expect_equal(as.data.frame(screen)$flagged, c(TRUE, FALSE))

  map <- quietly(hm_map(example = "historical", save = "prior.json"))
  borrowed <- quietly(hm_fit(trials, map_prior = "prior.json", draws = 500))
  expect_equal(borrowed$borrowing$patientYears, map$patientYears)
  expect_equal(as.data.frame(map)$median[1], map$parameters$event.mean$median)

  grid <- quietly(hm_sensitivity(trials, vary = "frailty=0;1"))
  expect_equal(as.data.frame(grid)$upper, grid$analyses$hazardRatio$upper)

  study <- hm_simulate("oncology", replicates = 2, scenarios = c(1, 3))
  expect_equal(unique(as.data.frame(study)$scenario), c(1, 3))
  expect_true(file.exists(hm_report(study, "study")))
  like <- quietly(hm_simulate(like = trials, replicates = 2, scenarios = 1))
  expect_equal(unique(like$results$replicates), 2)
  for (result in list(screen, map, grid, study)) {
    expect_output(print(plot(result)), "[0-9]")
  }
})
