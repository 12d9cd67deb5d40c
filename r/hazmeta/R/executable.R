#' Find the executable
#'
#' It is named by the option `hazmeta.executable`, or else by the environment
#' variable `HAZMETA`, or else it is `hazmeta` on the `PATH`. The first two may
#' also name the folder of an unpacked download, or of the .NET tool.
#'
#' @return `hm_executable()` gives its path, or an error that says how to get
#'   it. `hm_available()` says whether there is one.
#' @examples
#' hm_available()
#' @export
hm_executable <- function() {
  given <- c(
    "The option hazmeta.executable" = getOption("hazmeta.executable", ""),
    "The environment variable HAZMETA" = Sys.getenv("HAZMETA"),
    "The PATH" = unname(Sys.which("hazmeta"))
  )
  given <- given[nzchar(given)]
  advice <- paste(
    "Unpack the HazardMeta download for your system, and name its folder with",
    "options(hazmeta.executable = \"C:/path/to/hazmeta-0.4.0-win-x64\"), or in",
    "the environment variable HAZMETA. HazardMeta's README says where to get",
    "the download, and how to install the .NET tool instead."
  )
  if (length(given) == 0) {
    fail(paste("The hazmeta executable was not found.", advice))
  }

  files <- c("hazmeta", "hazmeta.exe", "hazmeta.cmd")
  paths <- c(given[[1]], file.path(given[[1]], files))
  paths <- paths[utils::file_test("-f", paths)]
  if (length(paths) == 0) {
    fail(sprintf(
      "%s is '%s', where there is no hazmeta. %s",
      names(given)[1], given[[1]], advice
    ))
  }
  normalizePath(behind_script(paths[1]))
}

# On Windows .NET installs a tool as a script of one line that starts it. The
# program is run without it, since cmd.exe would read the arguments anew.
behind_script <- function(path) {
  if (!grepl("\\.cmd$", path, ignore.case = TRUE)) {
    return(path)
  }
  call <- "^\"%~dp0(.+)\" %\\*\\s*$"
  line <- grep(call, readLines(path, warn = FALSE), value = TRUE)[1]
  program <- file.path(dirname(path), chartr("\\", "/", sub(call, "\\1", line)))
  if (!utils::file_test("-f", program)) {
    fail(sprintf(
      "'%s' starts no program that is there. %s",
      path, "Install the tool again, or name hazmeta.exe itself."
    ))
  }
  program
}

#' @rdname hm_executable
#' @export
hm_available <- function() {
  tryCatch(nzchar(hm_executable()), hazmeta_error = function(error) FALSE)
}
