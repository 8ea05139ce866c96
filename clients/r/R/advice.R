# Rewrites the command's advice, so that it names this package's arguments and not flags.

switches <- c("drop_missing", "predict", "save_units")
renamed_flags <- c(
  col = "columns", set = "options", input = "inputs", new = "newdata", data = "data", model = "model", plot = "plot",
  save_draws = "fidhost_draws()", fit = "simulate()"
)

# A word after one of these flags is its value, unless it is one with which the sentence goes on.
take_words <- c(
  "by", "censoring", "config", "dates", "decimal", "event", "method", "missing", "model", "set", "side", "summary_rows", "table"
)
sentence_words <- c("adds", "and", "are", "for", "gives", "is", "one", "or", "sets", "to")

phrases <- c(
  'for "(--[a-z-]+)" flag' = "for \\1",
  "^unknown flag:" = "unknown argument:",
  "--new (the new data)" = "\\1",
  "ee fidhost [a-z ]*--help$" = "ee ?fidhost",
  "ee fidhost models ([^ ]+)$" = 'ee fidhost_models("\\1")',
  "fidhost models lists" = "fidhost_models() lists"
)

# Translates a result's notes and warnings, and the hints among its printed tables.
with_advice <- function(result, own) {
  for (field in intersect(c("notes", "warnings"), names(result))) {
    result[[field]] <- vapply(result[[field]], advice, "", own)
  }
  if ("text" %in% names(result)) {
    hints <- gregexpr("(?m)^ *(For more, add|Showing) .*|\\(give your own with .*", result$text, perl = TRUE)
    regmatches(result$text, hints) <- lapply(regmatches(result$text, hints), vapply, advice, "", own)
  }
  result
}

# Returns the caller's texts that a message may repeat without quotes: the values of some words, and some frames' headers and labels.
own_texts <- function(words, inputs) {
  labels <- function(values) if (is.factor(values)) levels(values) else if (is.character(values)) unique(values)
  texts <- lapply(inputs, function(data) if (is.data.frame(data)) c(names(data), unlist(lapply(data, labels), use.names = FALSE)))
  texts <- unlist(texts, use.names = FALSE)
  enc2utf8(c(sub("^[^=]*=", "", words), unlist(Filter(is.character, inputs)), texts[grepl('--|[ "]', texts, useBytes = TRUE)]))
}

# Translates a message. What it quotes, a formula that it points into, and any of the texts in own stay as they are.
advice <- function(text, own = character()) {
  for (phrase in names(phrases)) {
    text <- sub(phrase, phrases[[phrase]], text)
  }
  if (!grepl("--", text, fixed = TRUE)) {
    return(text)
  }
  own <- Filter(function(part) nzchar(part) && grepl(part, text, fixed = TRUE, useBytes = TRUE), unique(own))
  kept <- paste0(any_of(grep('--|"', own, value = TRUE)), r"{|"(?:[^"\\]|\\.)*"|`[^`]*`|\n  .*\n +\^}")
  value <- paste0(r"{'(?:'\\''|[^'])*'|}", any_of(own), r"{(?=[,;:.)]*(?:\s|$))|(?!--)[^\s"`]*[^\s"`,;:.)](?:,?\.\.\.)?}")
  pattern <- paste0("(?:", kept, r"{)(*SKIP)(*FAIL)|(?<![^\s(])--([a-z][a-z-]*)(?=[\s,;:.)]|$)(?: (}", value, "))?( (?=--))?")
  found <- gregexec(pattern, text, perl = TRUE)
  parts <- regmatches(text, found)[[1]]
  if (length(parts) > 0) {
    regmatches(text, gregexpr(pattern, text, perl = TRUE)) <- list(apply(parts, 2, function(part) {
      name <- chartr("-", "_", part[2])
      if (name %in% c(flags, repeated, names(renamed_flags))) argument(name, part[3], part[4], own) else part[1]
    }))
  }
  gsub('"), columns = c(', '", ', text, fixed = TRUE)
}

# Returns a pattern that matches the longest of some texts.
any_of <- function(texts) {
  paste0("(?:", paste(c(gsub("([[:punct:]])", "\\\\\\1", texts[order(-nchar(texts))], perl = TRUE), "(?!)"), collapse = "|"), ")")
}

name_of <- function(flag) if (flag %in% names(renamed_flags)) renamed_flags[[flag]] else flag

# Rewrites a flag, the word after it, which may be its value, and any gap before another flag.
argument <- function(flag, word, gap, own) {
  is_value <- word %in% own || grepl("^[-0-9A-Z']|=", word) || flag %in% take_words && !word %in% c("", sentence_words)
  if (flag %in% switches || !is_value) {
    return(paste0(sprintf(if (flag %in% switches) "%s = TRUE" else "`%s`", name_of(flag)), if (nzchar(word)) " ", word, gap))
  }
  if (grepl("^'.*'$", word) && !word %in% own) { # as a shell quotes it
    word <- gsub("'\\''", "'", substr(word, 2, nchar(word) - 1), fixed = TRUE)
  }
  paste0(with_value(flag, word), if (nzchar(gap)) ", ")
}

with_value <- function(flag, word) {
  name <- name_of(flag)
  key <- sub("=.*", "", word)
  value <- substring(word, nchar(key) + 2)
  pair <- function(value) paste(deparse(as.name(if (nzchar(key)) key else "?"), backtick = TRUE), "=", value)
  switch(if (word == "FILE") "bare" else flag,
    bare = sprintf("`%s`", name),
    model = paste("the model", quoted(word)),
    col = sprintf("columns = c(%s)", pair(quoted(value))),
    input = sprintf("inputs = list(%s)", pair(literal(value))),
    set = if (!nzchar(value)) {
      sprintf("`%s`", key)
    } else {
      sprintf(if (key %in% c(flags, repeated, renamed_flags)) "options = list(%s)" else "%s", pair(literal(value)))
    },
    paste(name, "=", literal(word))
  )
}

quoted <- function(text) encodeString(text, quote = '"')

literal <- function(text) if (grepl("^(-?(0|[1-9][0-9]*)(\\.[0-9]+)?(e[-+]?[0-9]+)?|\\.\\.\\.)$", text)) text else quoted(text)
