test_that("a fit answers as a model does", {
  need_tool()
  fit <- quietly(hm_fit(example = "oncology", anchor = "within"))
  log <- fit$logHazardRatio
  expect_equal(coef(fit), c(effect = log$median))
  expect_equal(c(vcov(fit)), log$sd^2)
  expect_equal(colnames(confint(fit)), c("2.5 %", "97.5 %"))
  expect_equal(
    confint(fit, level = 0.8)[1],
    from_shell(
      "fit", "--example=oncology", "--anchor=within", "--level=0.8"
    )$logHazardRatio$lower
  )
  expect_equal(nobs(fit), 6120)
  expect_equal(predict(fit)$upper, fit$predictedHazardRatio$upper)
  expect_equal(sum(weights(fit)), 1)
  expect_equal(tidy(fit, exponentiate = TRUE)$estimate, fit$hazardRatio$median)
  expect_equal(glance(fit)$tau, fit$heterogeneity$median)

  trials <- tidy(fit, "trials")
  expect_equal(unlist(trials[1, 2:5], use.names = FALSE), c(5, 400, 2, 370))
  expect_true(with(trials, all(own_upper - own_lower > upper - lower)))
  table <- as.data.frame(fit)
  expect_equal(table$share[table$kind == "trial"], trials$share)

  common <- quietly(update(fit, model = "common"))
  expect_equal(common$settings[c("model", "anchor")], list(
    model = "common", anchor = "within"
  ))
  expect_equal(coef(quietly(update(common, model = NULL))), coef(fit))
})

test_that("a network's covariances give the variance of each pair", {
  need_tool()
  network <- quietly(hm_network(example = "network"))
  pair <- network$comparisons[nrow(network$comparisons), ]
  both <- c(pair$treatment, pair$control)
  expect_equal(
    sqrt(c(c(1, -1) %*% vcov(network)[both, both] %*% c(1, -1))),
    pair$logHazardRatio$sd,
    tolerance = 1e-3
  )
  expect_equal(predict(network)$term, names(coef(network)))
  expect_error(weights(network), "Only a fit")
})

test_that("every kind of result is tidy, prints in knitr and has a ggplot", {
  need_tool()
  results <- quietly(list(
    hm_fit(some_trials()),
    hm_fit(example = "doses"),
    hm_network(example = "network"),
    hm_screen(example = "programme"),
    hm_safety(example = "programme"),
    hm_sensitivity(example = "oncology", vary = c(model = "common;random"))
  ))
  for (result in results) {
    expect_equal(tidy(result)$term, rownames(confint(result)))
    expect_equal(dim(vcov(result)), rep(glance(result)$terms, 2))
    expect_gt(nobs(result), 1000)
  }
  expect_equal(glance(results[[5]])$flagged, nrow(results[[5]]$flagged))

  skip_if_not_installed("knitr")
  expect_match(knitr::knit_print(results[[4]]), "\\|Herpes zoster +\\|")
  skip_if_not_installed("ggplot2")
  for (result in results) {
    built <- ggplot2::ggplot_build(ggplot2::autoplot(result))
    expect_gt(nrow(built$data[[2]]), 1)
  }
})

test_that("plot() draws text and shapes, and no bitmap", {
  need_tool()
  path <- withr::local_tempfile()
  withr::with_pdf(
    path, plot(quietly(hm_fit(example = "oncology"))),
    compress = FALSE, useKerning = FALSE
  )
  bytes <- readBin(path, "raw", file.size(path))
  expect_length(grepRaw("(31/440)", bytes, fixed = TRUE), 1)
  expect_length(grepRaw("/Subtype /Image", bytes, fixed = TRUE), 0)
})

test_that("a long frame gives what its file gives, and there is a citation", {
  need_tool()
  long <- data.frame(
    trial = "A", arm = c("drug", "placebo"), patient = 1:30000,
    days = (1:30000 * 37) %% 101 + 1, event = as.integer(1:30000 %% 7 == 0)
  )
  path <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(long, path, row.names = FALSE)
  expect_equal(coef(quietly(hm_fit(long))), coef(quietly(hm_fit(path))))
  expect_match(format(citation("hazmeta")[[1]], "text"), "authors \\(2027\\)")
})
