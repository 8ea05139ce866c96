# Measures the coverage of fidhost and of the usual method in R, on the same simulated data.

# The limits of a fit's parameters, as a matrix with a row for each.
fidhost_limits <- function(data, ...) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  write.csv(data, path, row.names = FALSE)
  output <- system2("bin/fidhost", shQuote(c(path, "--format=csv", "--threads=1", ...)), stdout = TRUE, stderr = FALSE)
  table <- read.csv(text = output)
  matrix(c(table$lower, table$upper), ncol = 2, dimnames = list(table$name, NULL))
}

# Prints a row of a Markdown table. Each method gives limits, with rows named as the truth is.
# One that fails, or gives no limit, has missed.
beside <- function(design, truth, simulate, methods, replicates) {
  set.seed(1)
  samples <- replicate(replicates, simulate(), simplify = FALSE)
  coverage <- sapply(methods, function(method) {
    covers <- function(data) {
      limits <- tryCatch(
        suppressMessages(suppressWarnings(method(data)))[names(truth), , drop = FALSE],
        error = function(e) matrix(NA, length(truth), 2)
      )
      (limits[, 1] <= truth & truth <= limits[, 2]) %in% TRUE
    }
    shares <- Reduce(`+`, parallel::mclapply(samples, covers)) / replicates
    paste(round(100 * shares), collapse = ", ")
  })
  cat("|", paste(c(design, toString(names(truth)), coverage), collapse = " | "), "|\n")
}
