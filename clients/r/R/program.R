# Finds the program, and installs it.

home <- function() file.path(tools::R_user_dir("fidhost"), "bin")

fidhost_program <- function() {
  named <- getOption("fidhost.program", Sys.getenv("FIDHOST_PROGRAM"))
  file <- if (.Platform$OS.type == "windows") "fidhost.exe" else "fidhost"
  folders <- c(home(), strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]])
  candidates <- if (nzchar(named)) path.expand(named) else file.path(folders[nzchar(folders) & folders != "."], file)
  found <- candidates[utils::file_test("-f", candidates) & utils::file_test("-x", candidates)]
  if (length(found) == 0) {
    abort(paste(
      "the program", if (nzchar(named)) named else "fidhost", "was not found. Install it from its archive with install_fidhost(archive),",
      "or put it on the PATH, or give its path as options(fidhost.program = ) or FIDHOST_PROGRAM"
    ))
  }
  found[1]
}

install_fidhost <- function(archive, dir = NULL) {
  folder <- tempfile("fidhost")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  if (grepl("^https://", archive)) {
    local <- file.path(folder, basename(archive))
    utils::download.file(archive, local, mode = "wb", quiet = TRUE)
    archive <- local
  }
  if (!file.exists(archive)) {
    abort(paste(archive, "was not found; give the path or the https address of an archive for this system"))
  }
  if (endsWith(archive, ".zip")) utils::unzip(archive, exdir = folder) else utils::untar(archive, exdir = folder, tar = "internal")
  programs <- list.files(folder, "^fidhost(_builtin)?(\\.exe)?$", recursive = TRUE, full.names = TRUE)
  Sys.chmod(programs, "755")
  runs <- function() processx::run(programs[!grepl("_builtin", basename(programs))], "--version")$status == 0
  if (length(programs) != 2 || !tryCatch(runs(), error = function(e) FALSE)) {
    abort(paste(archive, "does not hold fidhost's programs for this system; check its name"))
  }
  dir <- if (is.null(dir)) home() else dir
  dir.create(dir, recursive = TRUE, showWarnings = FALSE)
  if (!all(file.copy(programs, dir, overwrite = TRUE))) {
    abort(paste("the programs could not be copied to", dir))
  }
  invisible(file.path(dir, grep("_builtin", basename(programs), value = TRUE, invert = TRUE)))
}
