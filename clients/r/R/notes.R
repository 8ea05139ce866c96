# Notes on what R's values held and the command never saw: units of time, and contrasts.

is_duration <- function(value) inherits(value, "difftime") || is.list(value) && any(vapply(value, is_duration, NA))

# Names the durations among a job's arguments, and among the columns that its result read.
days_note <- function(job, result = NULL) {
  durations <- function(values) if (is.list(values)) names(Filter(is_duration, as.list(values)))
  roles <- unlist(strsplit(as.character(result$data$columns), ",", fixed = TRUE))
  read <- c(setdiff(names(job$data), unlist(result$data$unused)), roles)
  places <- c(
    sprintf('column "%s"', intersect(c(durations(job$data), durations(job[["new"]])), read)),
    sprintf("`%s`", setdiff(durations(job$settings), "timeout"))
  )
  if (length(places) > 0) paste0(days_were_read, toString(places), "; any other time, given or reported, is in days too")
}

days_were_read <- "durations were read as days in "

# A bare table has no notes, so a warning gives its unit unless the fit that it came from has done so.
warn_of_days <- function(notes, told = character()) {
  about_days <- function(notes) Filter(function(note) startsWith(note, days_were_read), notes)
  if (length(about_days(told)) == 0) {
    warned(list(warnings = about_days(notes)))
  }
}

# Names the factors that lm would code otherwise. The command's notes say which terms have a reference level.
contrast_notes <- function(data, notes) {
  found <- regmatches(notes, regexec("^`?(.*?)`? is a factor with [0-9]+ levels, and its terms are differences", notes, perl = TRUE))
  unlist(lapply(Filter(length, found), function(parts) {
    ignored <- other_contrasts(if (is.data.frame(data)) data[[parts[2]]])
    sprintf("%s was coded by differences from its first level, not by %s; for other comparisons, use `derive`", parts[2], ignored)
  }))
}

# Describes the contrasts that lm would give a column, unless they are the command's own.
other_contrasts <- function(values) {
  own <- attr(values, "contrasts")
  used <- if (is.null(own)) getOption("contrasts")[[1 + is.ordered(values)]] else own
  is_treatment <- if (is.character(used)) {
    used == "contr.treatment"
  } else {
    is.null(used) || isTRUE(all.equal(as.matrix(used), stats::contr.treatment(nlevels(values)), check.attributes = FALSE))
  }
  if (is_treatment) {
    character()
  } else if (!is.null(own)) {
    "the contrasts set on it"
  } else {
    paste0(used, ", which options(contrasts) names for ", if (is.ordered(values)) "an ordered factor" else "a factor")
  }
}
