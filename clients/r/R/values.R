# R's classes of values, as the numbers, text and factors that the command reads.

# Converts a column or an argument. An integer64 becomes text if a double would round it, or if digits is TRUE.
plain <- function(values, digits = FALSE) {
  if (inherits(values, "haven_labelled")) {
    from_labelled(values)
  } else if (inherits(values, "integer64")) {
    from_integer64(values, digits)
  } else if (inherits(values, "difftime")) {
    in_days(values)
  } else if (inherits(values, "POSIXt")) {
    from_time(values)
  } else {
    values
  }
}

# A column of Stata, SPSS or SAS is a factor if all its values have labels.
from_labelled <- function(values) {
  labels <- attr(values, "labels")
  range <- attr(values, "na_range")
  codes <- attr(values, "na_values")
  values <- as.vector(unclass(values))
  values[values %in% codes] <- NA
  if (!is.null(range)) {
    values[which(values >= range[1] & values <= range[2])] <- NA
  }
  labels <- sort(labels)
  if (length(labels) > 0 && all(is.na(values) | values %in% labels)) factor(values, labels, names(labels)) else values
}

# Without bit64's methods, which readRDS does not load, R takes the bits of an integer64 for those of a double.
load_bit64 <- function(columns) {
  if (any(vapply(columns, inherits, NA, "integer64")) && !requireNamespace("bit64", quietly = TRUE)) {
    abort('values of class integer64 need the package bit64; run install.packages("bit64")', "fidhost_input_error")
  }
}

from_integer64 <- function(values, digits) {
  load_bit64(list(values))
  numbers <- suppressWarnings(as.double(values)) # which warns of the rounding that the next line looks for
  if (digits || any(abs(numbers) >= 2^53, na.rm = TRUE)) as.character(values) else numbers
}

# An hms keeps to seconds whatever units it is asked for, so the conversion is not left to R.
in_days <- function(duration) {
  seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)[[attr(duration, "units")]]
  numbers <- as.double(unclass(duration))
  if (seconds == 86400) numbers else numbers * seconds / 86400
}

# Writes times in UTC, to the nearest microsecond. R's own %OS6 would write 0.1 as 0.099999.
from_time <- function(times) {
  seconds <- as.double(as.POSIXct(times))
  micro <- round(seconds %% 1 * 1e6)
  texts <- format(.POSIXct(floor(seconds) + micro %/% 1e6, "UTC"), "%Y-%m-%d %H:%M:%S")
  split <- which(micro %% 1e6 > 0)
  texts[split] <- sprintf("%s.%06.0f", texts[split], micro[split])
  texts
}
