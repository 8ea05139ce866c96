# R's formulas, as the command reads them.

# Turns each formula among some settings into text, and adds to the data what it needs from its environment.
with_formulas <- function(data, settings) {
  for (name in names(settings)[vapply(settings, inherits, NA, "formula")]) {
    formula <- settings[[name]]
    if (name == "formula" && !is.character(data)) {
      given <- with_lifetime(with_variables(data, formula), formula)
      data <- given$data
      formula <- given$formula
    }
    sides <- vapply(as.list(formula)[-1], function(side) paste(deparse(side, 500, backtick = TRUE), collapse = " "), "")
    settings[[name]] <- paste(c(if (length(sides) == 1) "", sides), collapse = if (name == "formula") " ~ " else " = ")
  }
  list(data = data, settings = settings)
}

is_column <- function(value, data) {
  is.atomic(value) && length(value) > 0 && (is.null(data) || length(value) %in% c(1, nrow(data)))
}

with_variables <- function(data, formula) {
  for (name in setdiff(all.vars(formula), c(names(data), ".", "pi"))) {
    value <- get0(name, environment(formula))
    if (is_column(value, data)) {
      load_bit64(list(value))
      data <- if (is.null(data)) list2DF(stats::setNames(list(value), name)) else `[[<-`(data, name, value = value)
    }
  }
  data
}

# The command takes only columns within Surv(), so anything else there is made one.
with_lifetime <- function(data, formula) {
  left <- if (length(formula) == 3) formula[[2]]
  if (is.call(left) && deparse(left[[1]])[1] %in% c("Surv", "survival::Surv")) {
    left[[1]] <- quote(Surv)
    for (i in which(vapply(as.list(left), is.call, NA))) {
      name <- gsub("[` ]", "", paste(deparse(left[[i]]), collapse = ""))
      data[[name]] <- eval(left[[i]], data, environment(formula))
      left[[i]] <- as.name(name)
    }
    formula[[2]] <- left
  }
  list(data = data, formula = formula)
}
