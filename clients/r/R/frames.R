# Data frames in the command's binary format, which its Go package frames describes.

magic <- "fidhost frames 1\n"

# Returns a column's numbers, and its levels if it is text.
encode_column <- function(values, name) {
  values <- plain(values)
  if (is.factor(values)) {
    return(list(about = list(name = name, levels = I(enc2utf8(levels(values))), ordered = TRUE), numbers = as.integer(values) - 1))
  }
  if (is.numeric(values)) {
    return(list(about = list(name = name), numbers = as.double(values)))
  }
  levels <- unique(values[!is.na(values)])
  list(about = list(name = name, levels = I(enc2utf8(as.character(levels)))), numbers = match(values, levels) - 1)
}

write_frame <- function(data, name, path) {
  data <- data[vapply(data, function(values) is.atomic(values) && NCOL(values) == 1 || inherits(values, "POSIXlt"), NA)]
  columns <- Map(encode_column, data, enc2utf8(names(data)))
  head <- list(frames = list(list(name = name, rows = nrow(data), columns = unname(lapply(columns, `[[`, "about")))))
  file <- file(path, "wb")
  on.exit(close(file))
  writeBin(charToRaw(paste0(magic, jsonlite::toJSON(head, auto_unbox = TRUE, digits = NA), "\n")), file)
  for (column in columns) {
    writeBin(column$numbers, file, endian = "little")
  }
}

# Returns a file's fields, with its tables among them.
read_frames <- function(path) {
  file <- file(path, "rb")
  on.exit(close(file))
  head <- readLines(file, 2, encoding = "UTF-8")[2]
  seek(file, nchar(magic, "bytes") + nchar(head, "bytes") + 1)
  fields <- jsonlite::parse_json(head)
  tables <- list()
  for (frame in fields$frames) {
    columns <- lapply(frame$columns, function(column) {
      values <- readBin(file, "double", frame$rows, endian = "little")
      if (!is.null(column$levels)) {
        return(unlist(column$levels)[values + 1])
      }
      if (anyNA(values)) values[is.na(values)] <- NA
      if (column$name %in% c("row", ".chain", ".iteration", ".draw")) as.integer(values) else values
    })
    tables[[frame$name]] <- list2DF(stats::setNames(columns, vapply(frame$columns, `[[`, "", "name")))
  }
  fields$frames <- NULL
  fields$tables <- tables
  fields
}
