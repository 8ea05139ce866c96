# The command's jobs, as functions. They hold no statistics.

fidhost <- function(model, data = NULL, formula = NULL, ..., newdata = NULL, plot = NULL) {
  given <- with_formulas(as_input(data), c(list(formula = formula), list(...)))
  fitted(list(words = paste0("--model=", model), settings = given$settings, data = given$data, new = as_input(newdata)), plot, keep = TRUE)
}

fidhost_ask <- function(x, ..., newdata = NULL) fitted(further(x$job, list(...), newdata), keep = x$job$words[1] != "compare")
fidhost_compare <- function(models, data, formula = NULL, ...) {
  given <- with_formulas(as_input(data), c(list(formula = formula), list(...)))
  fitted(list(words = c("compare", paste0("--model=", models)), settings = given$settings, data = given$data))
}

fidhost_simulate <- function(model, n = 30, inputs = NULL, ...) {
  settings <- with_formulas(NULL, list(n = n, input = inputs, ...))$settings
  warn_of_days(days_note(list(settings = list(inputs = inputs, ...))))
  run(c("simulate", paste0("--model=", model), arguments(settings)))$tables$data
}

fidhost_study <- function(path, ...) {
  warned(run(c("study", normalizePath(path, mustWork = FALSE), arguments(list(...)))))$tables$study
}

fidhost_models <- function(name = NULL, ...) {
  words <- c("models", name, arguments(list(...)))
  if (is.null(name)) {
    return(run(words)$tables$models)
  }
  page <- run(words, format = "text", read = function(folder) readLines(file.path(folder, "out"), encoding = "UTF-8"))
  writeLines(page)
  invisible(page)
}

# Returns a data frame, a path or NULL.
as_input <- function(data) {
  load_bit64(if (is.list(data)) data else list(data))
  if (is.null(data) || is.data.frame(data)) {
    data
  } else if (is.character(data) && length(data) == 1) {
    normalizePath(data, mustWork = FALSE)
  } else if (is.atomic(data) && is.null(dim(data))) {
    data.frame(x = data)
  } else {
    as.data.frame(data, check.names = FALSE, responseName = "freq")
  }
}

fitted <- function(job, plot = NULL, keep = FALSE) {
  result <- warned(run_job(job, sprintf("--plot=%s", path.expand(as.character(plot))), if (keep) c("save-fit" = "kept"), function(folder) {
    if (keep) {
      path <- file.path(folder, "kept")
      job$kept <<- list(fit = readBin(path, "raw", file.size(path)))
    }
    read_frames(file.path(folder, "out"))
  }))
  notes <- as.character(result$notes)
  result$notes <- c(notes, days_note(job, result), contrast_notes(job$data, notes))
  result$warnings <- as.character(result$warnings)
  result$tables <- own_tables(result, job)
  result$job <- job
  structure(result, class = "fidhost", imprecise = NULL)
}

# Returns a result's tables, with the caller's own rows and groups.
own_tables <- function(result, job) {
  tables <- Map(own_rows, result$tables, names(result$tables), MoreArgs = list(job = job))
  if (!is.data.frame(job$data) || is.null(result$settings$by)) {
    return(tables)
  }
  values <- job$data[[result$settings$by]]
  sent <- plain(values)
  first <- !duplicated(sent)
  lapply(tables, own_groups, if (inherits(values, "haven_labelled")) sent[first] else values[first], sent[first])
}

# Gives a table the names of the caller's rows.
own_rows <- function(table, name, job) {
  source <- if (name %in% c("units", "curve", "residuals")) job$data else job[["new"]]
  if (is.data.frame(source) && .row_names_info(source) > 0 && !is.null(table[["row"]]) && !anyDuplicated(table[["row"]])) {
    rownames(table) <- rownames(source)[table[["row"]]]
  }
  table
}

# Gives its groups the caller's values in place of the texts of those that were sent.
own_groups <- function(table, values, sent) {
  for (column in intersect(c("group", "versus"), names(table))) {
    places <- if (is.numeric(sent)) match(as.double(table[[column]]), sent) else match(table[[column]], trimws(sent))
    if (!anyNA(places)) {
      table[[column]] <- values[places]
    }
  }
  table
}
