# Cells that are a word, by kind, as word_key() spells them.
cell_words <- list(
  rounded = c(
    "<", "<lod", "<loq", "<dl", "<mdl", "<ld", "<lq", "<ql", "<rl", "<lor", "<detectionlimit",
    "nd", "n/d", "bd", "bdl", "bld", "blq", "bql", "blod", "bloq", "trace", "traces", "tr",
    "notdetected", "nondetect", "non-detect", "belowdetection", "belowdetectionlimit"
  ),
  structural = "sz", mnar = "mnar",
  missing = c(
    "", "na", "<na>", "n/a", "#n/a", "nan", "null", "none", "missing", "-", "--", "---", "?",
    "\u2013", "\u2014", "notanalysed", "notanalyzed", "notmeasured", "notavailable", "nodata"
  )
)

# Valid UTF-8 in lower case, with plain spaces and minus signs, and none around it.
clean_text <- function(text) {
  text <- iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "?!")
  odd <- which(grepl("[^!-@a-z]", text, useBytes = TRUE))
  spaced <- gsub("[\\s\u00a0\u2009\u202f]+", " ", text[odd], perl = TRUE)
  # tolower() depends on the locale, and fails on some characters.
  lower <- gsub("([A-Z]+)", "\\L\\1", gsub("\u2212", "-", spaced, fixed = TRUE), perl = TRUE)
  replace(text, odd, gsub("^ | $", "", lower))
}

word_key <- function(clean) gsub("[ .]", "", clean)

# The code of each word's kind, or NA.
word_kinds <- function(clean, words = cell_words) {
  kinds <- rep(kind_code(names(words)), lengths(words))
  kinds[match(word_key(clean), unlist(words, use.names = FALSE))]
}

below_prefix <- "^(?:(?:n\\.? ?d\\.?|bdl) ?)?(?:<=?|\u2264) ?"

# NA where the text is no finite number with this decimal mark.
read_number <- function(text, dec) {
  pattern <- paste0("^[+-]?(?:[0-9]+[", dec, "]?[0-9]*|[", dec, "][0-9]+)(?:e[+-]?[0-9]+)?$")
  number <- rep(NA_real_, length(text))
  valid <- grepl(pattern, text, perl = TRUE)
  number[valid] <- as.double(if (dec == ".") text[valid] else chartr(dec, ".", text[valid]))
  replace(number, is.infinite(number), NA)
}

exact_text <- function(numbers) {
  text <- sprintf("%.15g", numbers)
  inexact <- as.double(text) != numbers
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

# From each cell's `number`, whether that is a limit that it is `below`, and the kind of its `word`.
assemble_cells <- function(number, below, word) {
  number[!is.na(word) | (below & number <= 0)] <- NA
  value <- replace(number, below & !is.na(number), 0)
  kind <- replace(plain_kinds(value), is.na(number), word[is.na(number)])
  value[kind %in% kind_code(c("rounded", "structural"))] <- 0
  list(value = value, kind = kind, limit = replace(number, !below, NA), word = !is.na(word))
}

# Reads text as cells with all four fields, and adds whether each was a `word` and the `unit` after
# its number. An unreadable cell has the kind NA. A negative number is for the caller to judge.
parse_cells <- function(text, dec = ".") cpp_parse_cells(as.character(text), dec == ",")

# parse_cells(), or an error about the cells that it cannot read.
read_text_cells <- function(text, dec = ".", column = NULL) {
  cells <- parse_cells(text, dec)
  reject_unreadable(which(is.na(cells$kind)), text, column, dec)
  cells
}

reject_unreadable <- function(rows, text, column = NULL, dec = ".") {
  if (length(rows) == 0) {
    return(invisible())
  }
  other <- setdiff(c(".", ","), dec)
  example <- text[rows[1]]
  raise_error("cell", c(
    "Cannot read {name_cells(rows, column)}, such as {.val {example}}.",
    if (is.na(parse_cells(example, other)$kind)) {
      c(i = "A cell is a number, a limit such as {.val <0.5} or {.val >100}, a word such as
             {.val n.d.}, or missing.")
    } else {
      c(
        i = "If {.val {other}} is the decimal mark, convert the column by
             {.code as_part(dec = \"{other}\")}.",
        i = "If it sets off thousands, remove it by
             {.code gsub(\"{other}\", \"\", x, fixed = TRUE)}."
      )
    }
  ), rows = rows, parts = column)
}

name_cells <- function(rows, column = NULL) {
  paste0(name_rows(rows), if (!is.null(column)) paste(" of column", column))
}
