# A job is a fit's words, settings and data. Once it has run, kept has the bytes of the saved fit.

# These settings are flags of fidhost ask. Any other says what to fit.
questions <- c(
  "level", "side", "at", "quantile", "derive", "predict", "ess", "draws", "table", "save_units",
  "title", "xlab", "ylab", "size", "decimal", "threads", "timeout", "config"
)

# Returns a job with more settings, and other rows to predict. One that changes the model gives up the saved fit.
further <- function(job, settings, newdata = NULL) {
  arguments(settings) # which stops if one has no name
  removed <- intersect(names(Filter(is.null, settings)), names(job$settings))
  if (!all(names(settings) %in% questions) || length(removed) > 0) {
    job$kept <- NULL
  }
  job$settings <- utils::modifyList(job$settings, settings)
  if (!is.null(newdata)) {
    job$new <- as_input(newdata)
    job$kept <- if (!is.null(job$kept)) list(fit = job$kept$fit, new = job$new)
  }
  job
}

# Asks the saved fit, or fits the data if there is none. The last two arguments are as in run.
run_job <- function(job, words = NULL, outputs = character(), read = function(folder) read_frames(file.path(folder, "out"))) {
  fitting <- c(job$words, words, arguments(job$settings))
  inputs <- list(data = job$data, new = job[["new"]])
  if (is.null(job$kept)) {
    return(run(fitting, inputs, outputs, read = read))
  }
  asking <- c("ask", words, arguments(job$settings[names(job$settings) %in% questions]))
  run(asking, job$kept, outputs, read = read, own = own_texts(fitting, inputs))
}
