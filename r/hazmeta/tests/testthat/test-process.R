test_that("the option comes before HAZMETA, and that before the PATH", {
  folder <- withr::local_tempdir()
  tools <- normalizePath(file.path(folder, c("a", "hazmeta")), mustWork = FALSE)
  file.create(tools)
  withr::local_envvar(HAZMETA = folder, PATH = "")
  withr::local_options(hazmeta.executable = tools[1])
  expect_equal(basename(hm_executable()), "a")
  options(hazmeta.executable = NULL)
  expect_equal(basename(hm_executable()), "hazmeta")
  Sys.setenv(HAZMETA = file.path(folder, "none"))
  expect_error(hm_executable(), "HAZMETA is '.*none', where there is no")
  Sys.unsetenv("HAZMETA")
  expect_false(hm_available())
  expect_error(hm_fit(example = "oncology"), "not found. Unpack the")

  skip_on_os("windows")
  Sys.chmod(tools[2], "755")
  Sys.setenv(PATH = folder)
  expect_true(hm_available())
})

test_that("an interrupt stops the process, while R goes on", {
  need_tool()
  code <- "tryCatch(hazmeta::hm_simulate('oncology', replicates = 1e5),
    interrupt = function(e) { cat('interrupted\\n'); Sys.sleep(600) })"
  session <- processx::process$new(
    file.path(R.home("bin"), "Rscript"), c("-e", code),
    stdout = "|", cleanup_tree = TRUE,
    env = c("current", HAZMETA = hm_executable(), R_TESTS = "")
  )
  withr::defer(session$kill_tree())

  # While R starts, its children come and go as they are listed.
  tools <- NULL
  while (length(tools) == 0 && session$is_alive()) {
    Sys.sleep(0.1)
    tools <- tryCatch(error = function(e) NULL, Filter(
      function(child) "simulate" %in% ps::ps_cmdline(child),
      ps::ps_children(session$as_ps_handle())
    ))
  }
  Sys.sleep(0.5)
  session$interrupt()
  session$poll_io(120000)
  expect_equal(session$read_output_lines(), "interrupted")
  expect_false(ps::ps_is_running(tools[[1]]))
})

test_that("the script of the .NET tool leads to the program that it starts", {
  folder <- withr::local_tempdir()
  dir.create(file.path(folder, ".store"))
  writeLines(
    c("@echo off", "\"%~dp0.store\\hazmeta.exe\" %*"),
    file.path(folder, "hazmeta.cmd"), sep = "\r\n"
  )
  withr::local_options(hazmeta.executable = folder)
  expect_error(hm_executable(), "starts no program")
  program <- file.path(folder, ".store", "hazmeta.exe")
  file.create(program)
  expect_equal(hm_executable(), normalizePath(program))
})
