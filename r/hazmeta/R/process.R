# The output goes through files, which keep it in UTF-8 in any locale. If R is
# interrupted, the tool is asked to leave its files whole, and is then ended.
run_process <- function(executable, arguments, folder) {
  files <- c(stdout = tempfile(), stderr = tempfile())
  process <- processx::process$new(
    executable, arguments,
    wd = folder, stdout = files[["stdout"]], stderr = files[["stderr"]]
  )
  on.exit({
    if (process$is_alive() && .Platform$OS.type == "unix") {
      process$interrupt()
      process$wait(3000)
    }
    process$kill()
    unlink(files)
  })

  read <- function(path) readLines(path, warn = FALSE, encoding = "UTF-8")
  shown <- NULL
  while (process$is_alive()) {
    process$wait(200)
    if (interactive()) {
      bars <- grep("\\[[#-]+\\].* left$", read(files[["stderr"]]), value = TRUE)
      lapply(setdiff(bars, shown), message)
      shown <- bars
    }
  }
  c(
    list(status = process$get_exit_status()),
    lapply(files, function(path) paste(read(path), collapse = "\n"))
  )
}
