skip_without_program <- function() {
  if (inherits(try(fidhost_program(), silent = TRUE), "try-error") && !nzchar(Sys.getenv("CI"))) {
    skip("these tests need the program; see ?install_fidhost")
  }
}

quietly <- function(value) suppressWarnings(value, "fidhost_warning")
