# Runs the program. No shell is involved.

bad_input <- 2
imprecise <- 3

# These arguments are the command's flags. Any other is an option of the model.
repeated <- c("by", "derive", "missing", "event", "input")
flags <- c(
  "at", "quantile", "level", "side", "predict", "method", "table", "ess", "draws", "warmup", "chains", "seed", "threads", "timeout",
  "config", "sheet", "skip", "decimal", "drop_missing", "summary_rows", "censoring", "dates", "save_units", "n", "replicates", "work",
  "title", "xlab", "ylab", "size"
)

abort <- function(message, class = NULL, ...) {
  stop(errorCondition(message, ..., class = c(class, "fidhost_error")))
}

# Writes numbers in full, durations as days, and named values as pairs.
items <- function(value, pairs = TRUE) {
  numbers <- function(x) if (inherits(x, c("integer64", "difftime"))) plain(x, digits = TRUE) else x
  texts <- vapply(as.list(numbers(value)), function(item) {
    item <- numbers(item)
    if (is.logical(item)) {
      item <- tolower(item)
    } else if (is.double(item)) {
      item <- ifelse(as.double(sprintf("%.15g", item)) == item, sprintf("%.15g", item), sprintf("%.17g", item))
    }
    paste(item, collapse = ",")
  }, "")
  if (pairs && !is.null(names(value))) paste0(names(value), "=", texts) else unname(texts)
}

arguments <- function(settings) {
  if (length(settings) > 0 && (is.null(names(settings)) || !all(nzchar(names(settings))))) {
    abort("every further argument needs a name, as in level = 0.9", "fidhost_input_error")
  }
  words <- Map(function(name, value) {
    flag <- paste0("--", gsub("_", "-", name), "=")
    if (name %in% c("columns", "options")) {
      paste0(if (name == "columns") "--col=" else "--set=", items(value))
    } else if (name == "timeout" && inherits(value, "difftime")) {
      sprintf("%s%fs", flag, in_days(value) * 86400)
    } else if (name %in% repeated) {
      paste0(flag, items(value, name %in% c("derive", "input")))
    } else if (name %in% flags) {
      paste0(flag, paste(items(value, FALSE), collapse = ","))
    } else {
      paste0("--set=", name, "=", paste(items(value), collapse = ","))
    }
  }, names(settings), settings)
  enc2utf8(as.character(unlist(words[lengths(settings) > 0])))
}

# Runs a command on some frames, bytes or files, which are named by their flags, and calls read with the folder that has
# the output as "out". Each of outputs is a flag that names another file to write there. The last argument is as in advice.
run <- function(words, inputs = list(), outputs = character(), format = "frames",
                read = function(folder) read_frames(file.path(folder, "out")), own = own_texts(words, inputs)) {
  folder <- tempfile("fidhost")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  inputs <- Filter(Negate(is.null), inputs)
  for (flag in names(inputs)) {
    path <- inputs[[flag]]
    if (is.data.frame(path)) {
      path <- file.path(folder, flag)
      write_frame(inputs[[flag]], frame_name(flag), path)
    } else if (is.raw(path)) {
      path <- file.path(folder, flag)
      writeBin(inputs[[flag]], path)
    }
    words <- c(words, paste0("--", flag, "=", path))
  }
  words <- c(words, paste0("--format=", format), sprintf("--%s=%s", names(outputs), file.path(folder, outputs)))
  ended <- wait(words, file.path(folder, "out"))
  if (!ended$status %in% c(0, imprecise)) {
    explain(ended, Filter(is.data.frame, inputs), own)
  }
  structure(with_advice(read(folder), own), imprecise = if (ended$status == imprecise) TRUE)
}

frame_name <- function(flag) c(data = "the data", new = "the new data")[[flag]]

# Shows the progress, and returns the status and the other lines of standard error.
wait <- function(words, output) {
  process <- processx::process$new(
    fidhost_program(), words,
    stdout = output, stderr = "|", encoding = "UTF-8", env = c("current", FIDHOST_PROGRESS = "lines")
  )
  lines <- character()
  shown <- FALSE
  on.exit({
    if (process$is_alive()) { # the program then stops its plugins and removes their sockets
      process$interrupt()
      process$wait(5000)
      process$kill()
    }
    if (shown) message("\r", strrep(" ", 13), "\r", appendLF = FALSE)
  })
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    more <- process$read_error_lines()
    progress <- startsWith(more, "progress: ")
    lines <- c(lines, more[!progress])
    if (any(progress) && getOption("fidhost.progress", interactive())) {
      message(sprintf("\rfidhost: %3.0f%%", 100 * as.double(substring(more[max(which(progress))], 11))), appendLF = FALSE)
      shown <- TRUE
    }
  }
  process$wait()
  list(status = process$get_exit_status(), lines = lines)
}

# Stops with the command's message, in which a row has the frame's own name.
explain <- function(ended, frames, own) {
  first <- max(which(startsWith(ended$lines, "fidhost: "))[1], 1, na.rm = TRUE)
  message <- sub("^fidhost: ", "", paste(ended$lines[seq_along(ended$lines) >= first], collapse = "\n"))
  if (grepl('"frames" for "--format"|unknown flag: --(format|save-fit)', message)) {
    abort(paste(fidhost_program(), "is too old for this package; install a newer one with install_fidhost()"))
  }
  if (ended$status != bad_input) {
    abort(if (nzchar(message)) advice(message, own) else paste("the program ended with status", ended$status))
  }
  for (flag in names(frames)) {
    place <- regexec(paste0("(?s)^(.*?", frame_name(flag), " row )([0-9]+)(.*)$"), message, perl = TRUE)
    parts <- regmatches(message, place)[[1]]
    if (length(parts) > 0) {
      row <- rownames(frames[[flag]])[as.integer(parts[3])]
      at <- vapply(names(frames[[flag]]), function(name) regexpr(paste0("(?<!\\w)\\Q", name, "\\E(?!\\w)"), parts[4], perl = TRUE), 0L)
      text <- paste0(advice(parts[2], own), row, advice(parts[4], own))
      abort(text, "fidhost_input_error", row = row, column = names(which.min(at[at > 0])))
    }
  }
  abort(advice(message, own), "fidhost_input_error")
}

# Gives the command's warnings as R's, and returns the result.
warned <- function(result) {
  for (text in result$warnings) {
    warning(warningCondition(text, class = "fidhost_warning"))
  }
  if (isTRUE(attr(result, "imprecise"))) {
    text <- "the result missed its precision or convergence check, or has failed replicates"
    warning(warningCondition(text, class = c("fidhost_precision_warning", "fidhost_warning")))
  }
  result
}
