# What can be asked of a fit.

# Stops if the calling method's dots hold an argument, other than some that it has no need of.
refuse_dots <- function(method, dots, harmless = character()) {
  given <- if (is.null(names(dots))) rep("", length(dots)) else names(dots)
  unknown <- setdiff(given, harmless)
  if (length(unknown) > 0) {
    known <- setdiff(names(formals(sys.function(sys.parent())))[-1], "...")
    abort(paste0(
      method, "() of a fit has no ", if (nzchar(unknown[1])) sprintf("argument `%s`", unknown[1]) else "further unnamed argument",
      "; leave it out", if (length(known) > 0) paste0(", or use one of: ", toString(known))
    ), "fidhost_input_error")
  }
}

# R hands these to the print method of each item in a list.
print_arguments <- setdiff(names(formals(print.default)), "...")

print.fidhost <- function(x, ...) {
  refuse_dots("print", list(...), print_arguments)
  cat(x$text, sprintf("note: %s\n", x$notes), sprintf("warning: %s\n", x$warnings), sep = "")
  invisible(x)
}

summary.fidhost <- function(object, ...) {
  refuse_dots("summary", list(...))
  structure(list(fit = glance(object), tables = object$tables, notes = object$notes, warnings = object$warnings), class = "summary.fidhost")
}

print.summary.fidhost <- function(x, digits = 4, rows = 30, ...) {
  refuse_dots("print", list(...), print_arguments)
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

# Returns the fit with its tables at a confidence level.
at_level <- function(fit, level) {
  if (!is.null(level) && !identical(level, fit$level)) {
    fit$tables <- own_tables(run_job(further(fit$job, list(level = level))), fit$job)
  }
  fit
}

# Names each row of a table by its keys.
terms_of <- function(table) {
  keys <- intersect(c("group", "versus", "name", "row", "at", "p", "y"), names(table))
  do.call(paste, c(lapply(unname(table[keys]), plain, digits = TRUE), sep = ":"))
}

coef.fidhost <- function(object, table = NULL, ...) {
  refuse_dots("coef", list(...), "complete") # no coefficient is ever aliased
  table <- table_of(object, table)
  stats::setNames(table[[intersect(c("estimate", "probability", "p_value"), names(table))[1]]], terms_of(table))
}

confint.fidhost <- function(object, parm, level = object$level, table = NULL, ...) {
  refuse_dots("confint", list(...))
  table <- table_of(at_level(object, level), table)
  tails <- switch(object$settings$side, lower = c(1 - level, 1), upper = c(0, level), c(1 - level, 1 + level) / 2)
  limits <- matrix(c(table$lower, table$upper), ncol = 2, dimnames = list(terms_of(table), paste(100 * tails, "%")))
  if (missing(parm)) limits else limits[plain(parm), , drop = FALSE]
}

predict.fidhost <- function(object, newdata = NULL, ...) {
  question <- list(...)
  asked <- if (is.null(question[["table"]])) intersect(c("at", "quantile"), names(Filter(length, question)))
  defaults <- if (length(asked) > 0) list(table = "") else list(predict = TRUE, table = "prediction")
  answer <- fitted(further(object$job, c(question, defaults[!names(defaults) %in% names(question)]), newdata))
  warn_of_days(answer$notes, object$notes)
  tables <- if (length(asked) > 0) tables_for(asked, answer) else answer$tables[1]
  if (length(tables) == 1) tables[[1]] else tables
}

# Returns the tables that answer at and quantile.
tables_for <- function(asked, fit) {
  fit$tables[vapply(asked, function(name) {
    found <- intersect(if (name == "at") c("cdf", "survival", "curve") else "quantiles", names(fit$tables))[1]
    if (is.na(found)) {
      abort(sprintf("no table is known to answer `%s`; give `table` one of: %s", name, toString(names(fit$tables))), "fidhost_input_error")
    }
    found
  }, "")]
}

simulate.fidhost <- function(object, nsim = 1, seed = NULL, ...) {
  refuse_dots("simulate", list(...))
  if (is.null(object$job$kept)) {
    abort("this result holds no saved fit; make one with fidhost()", "fidhost_input_error")
  }
  load_bit64(list(seed))
  nsim <- plain(nsim)
  seeds <- if (is.null(seed)) sample.int(.Machine$integer.max, nsim) else seed + seq_len(nsim) - 1
  words <- c("simulate", arguments(object$job$settings[names(object$job$settings) %in% c("config", "timeout")]))
  frames <- lapply(seq_len(nsim), function(i) run(c(words, arguments(list(seed = seeds[i]))), object$job$kept["fit"])$tables$data)
  if (nsim == 1) frames[[1]] else frames
}

tidy.fidhost <- function(x, table = NULL, conf.int = TRUE, conf.level = x$level, exponentiate = FALSE, ...) { # nolint: object_name_linter.
  refuse_dots("tidy", list(...))
  if (length(exponentiate) != 1 || !exponentiate %in% c(0, 1)) {
    abort("`exponentiate` must be TRUE or FALSE", "fidhost_input_error")
  }
  table <- table_of(at_level(x, conf.level), table)
  if (exponentiate) {
    table <- exponentiated(table)
  }
  renamed <- c(name = "term", lower = "conf.low", upper = "conf.high", p_value = "p.value")
  known <- names(table) %in% names(renamed)
  names(table)[known] <- renamed[names(table)[known]]
  table
}

# Exponentiates every estimate and limit of a table, and not its keys, ranks or diagnostics.
exponentiated <- function(table) {
  if (!"estimate" %in% names(table)) {
    abort("this table has no estimates to exponentiate; leave out `exponentiate`, or name another `table`", "fidhost_input_error")
  }
  columns <- grep("^(estimate|lower|upper|band)(_|$)|^(raw|best_fit|james_stein|npmle)$", names(table))
  table[columns] <- lapply(table[columns], exp)
  table
}

glance.fidhost <- function(x, ...) {
  refuse_dots("glance", list(...))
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

as_draws_fidhost <- function(x, ...) {
  refuse_dots("as_draws", list(...))
  posterior::as_draws_df(fidhost_draws(x))
}
