some_patients <- function() {
  data.frame(
    trial = rep(c("A", "B"), each = 60), arm = c("drug", "placebo"),
    patient = sprintf("SECRET-%d", 1:120), days = (1:120 * 37) %% 101 + 1,
    event = as.integer(1:120 %% 3 == 0 | 1:120 %% 8 == 1)
  )
}

test_that("patients are in no result and no report", {
  need_tool()
  fit <- quietly(hm_fit(some_patients(), draws = 500))
  expect_equal(fit$trials$evidence, c("patients", "patients"))
  expect_length(grepRaw("SECRET", serialize(fit, NULL), fixed = TRUE), 0)
  folder <- withr::local_tempdir()
  quietly(hm_report(fit, folder))
  for (path in list.files(folder, full.names = TRUE)) {
    bytes <- readBin(path, "raw", file.size(path))
    expect_length(grepRaw("SECRET", bytes, fixed = TRUE), 0)
  }
  ticket <- attr(fit, "request")$private
  expect_false(dir.exists(ticket$folder))

  # A result that is read back in another session has a ticket for nothing.
  stored <- unserialize(serialize(fit, NULL))
  rm(fit, ticket)
  gc()
  expect_error(hm_draws(stored), "Fit it anew")
})

test_that("a fault in patients is given by its row", {
  need_tool()
  patients <- some_patients()
  patients$days[7] <- -1
  before <- list.files(tempdir(), recursive = TRUE)
  error <- expect_error(hm_fit(patients), "'days' is missing, negative")
  expect_equal(error$place$rows, list(7L))
  expect_equal(list.files(tempdir(), recursive = TRUE), before)
})

test_that("ADSL and ADAE are taken as data frames, with their dates", {
  need_tool()
  adsl <- data.frame(
    STUDYID = "S", USUBJID = sprintf("S-%d", 1:40), SAFFL = "Y",
    TRT01A = c("Drug", "Placebo"), TRTSDT = as.Date("2020-01-01"),
    EOSDT = as.Date("2020-01-10")
  )
  adae <- data.frame(
    STUDYID = "S", USUBJID = c("S-1", "S-1", "S-2"), AEDECOD = "Rash",
    AEBODSYS = "Skin", ASTDT = as.Date("2020-01-03") + 0:2, TRTEMFL = "Y"
  )
  counts <- hm_import(list(adsl, adae), outcome = "Rash")
  expect_equal(counts$y, c(1, 1))
  expect_equal(counts$`total exposure (days)`, c(193, 195))
  expect_equal(quietly(hm_check(counts))$data$patients, 40)
})
