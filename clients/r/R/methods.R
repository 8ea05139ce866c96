# What can be asked of a fit.

print.fidhost <- function(x, ...) {
  cat(x$text, sprintf("note: %s\n", x$notes), sprintf("warning: %s\n", x$warnings), sep = "")
  invisible(x)
}

summary.fidhost <- function(object, ...) {
  structure(list(fit = glance(object), tables = object$tables, notes = object$notes, warnings = object$warnings), class = "summary.fidhost")
}

print.summary.fidhost <- function(x, digits = 4, rows = 30, ...) {
  print(x$fit, digits = digits, row.names = FALSE)
  for (name in names(x$tables)) {
    cat("\n", name, if (nrow(x$tables[[name]]) > rows) sprintf(", the first %d of %d rows", rows, nrow(x$tables[[name]])), ":\n", sep = "")
    print(utils::head(x$tables[[name]], rows), digits = digits)
  }
  cat(sprintf("note: %s\n", x$notes), sprintf("warning: %s\n", x$warnings), sep = "")
  invisible(x)
}

# Returns the named table, or else the parameters, or else the first.
table_of <- function(fit, name = NULL) {
  name <- if (is.null(name)) c(intersect("parameters", names(fit$tables)), names(fit$tables))[1] else name
  if (!name %in% names(fit$tables)) {
    abort(paste0("this fit has no table ", name, ", only ", toString(names(fit$tables))), "fidhost_input_error")
  }
  fit$tables[[name]]
}

# Names each row of a table by its keys.
terms_of <- function(table) {
  keys <- intersect(c("group", "versus", "name", "row", "at", "p", "y"), names(table))
  do.call(paste, c(unname(table[keys]), sep = ":"))
}

coef.fidhost <- function(object, table = NULL, ...) {
  table <- table_of(object, table)
  stats::setNames(table[[intersect(c("estimate", "probability", "p_value"), names(table))[1]]], terms_of(table))
}

confint.fidhost <- function(object, parm, level = object$level, table = NULL, ...) {
  if (level != object$level) {
    object <- run_job(further(object$job, list(level = level)))
  }
  table <- table_of(object, table)
  tails <- switch(object$settings$side, lower = c(1 - level, 1), upper = c(0, level), c(1 - level, 1 + level) / 2)
  limits <- matrix(c(table$lower, table$upper), ncol = 2, dimnames = list(terms_of(table), paste(100 * tails, "%")))
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}

predict.fidhost <- function(object, newdata = NULL, ...) {
  fitted(further(object$job, utils::modifyList(list(predict = TRUE, table = "prediction"), list(...)), newdata))$tables[[1]]
}

simulate.fidhost <- function(object, nsim = 1, seed = NULL, ...) {
  if (is.null(object$job$kept)) {
    abort("this result holds no saved fit; make one with fidhost()", "fidhost_input_error")
  }
  seeds <- if (is.null(seed)) sample.int(.Machine$integer.max, nsim) else seed + seq_len(nsim) - 1
  words <- c("simulate", arguments(object$job$settings[names(object$job$settings) %in% c("config", "timeout")]))
  frames <- lapply(seeds, function(seed) run(c(words, arguments(list(seed = seed))), object$job$kept["fit"])$tables$data)
  if (nsim == 1) frames[[1]] else frames
}
tidy.fidhost <- function(x, table = NULL, ...) {
  table <- table_of(x, table)
  renamed <- c(name = "term", lower = "conf.low", upper = "conf.high", p_value = "p.value")
  known <- names(table) %in% names(renamed)
  names(table)[known] <- renamed[names(table)[known]]
  table
}

glance.fidhost <- function(x, ...) {
  figure <- function(name) if (is.null(x$sampling[[name]])) NA_real_ else as.double(x$sampling[[name]])
  data.frame(
    model = x$model, method = x$method, nobs = x[["n"]], level = x$level, ess = figure("ess"), rhat = figure("rhat"),
    converged = !isFALSE(x$sampling$converged)
  )
}

plot.fidhost <- function(x, file = NULL, ...) {
  if (is.null(file) && !requireNamespace("png", quietly = TRUE)) {
    abort('drawing on a device needs the package png; install it, or give file = "figure.pdf"')
  }
  name <- paste0("figure.", if (is.null(file)) "png" else tools::file_ext(file))
  run_job(further(x$job, list(...)), outputs = c(plot = name), read = function(folder) {
    path <- file.path(folder, name)
    if (is.null(file)) {
      old <- graphics::par(mar = rep(0, 4))
      on.exit(graphics::par(old))
      plot(grDevices::as.raster(png::readPNG(path)))
    } else if (!file.copy(path, file, overwrite = TRUE)) {
      abort(paste(file, "could not be written"))
    }
    TRUE
  })
  invisible(x)
}

fidhost_draws <- function(x, ...) {
  read <- function(folder) read_frames(file.path(folder, "draws"))
  run_job(further(x$job, list(...)), outputs = c("save-draws" = "draws"), read = read)$tables$draws
}

as_draws_fidhost <- function(x, ...) posterior::as_draws_df(fidhost_draws(x))
