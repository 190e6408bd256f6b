# What each cell of a sheet may mean, before its column's decimal mark is known.

# Trims the sheet's text, and adds `readings`, one for each distinct text, and the matrix `ids` of
# which reading each cell has. The user's `own_words` come before ours, and before numbers.
with_readings <- function(sheet, own_words) {
  distinct <- unique(as.vector(sheet$text))
  sheet$ids <- array(match(sheet$text, distinct), dim(sheet$text))
  odd <- which(grepl("[^!-~]", distinct, useBytes = TRUE))
  spaces <- "^[\\s\u00a0\u202f\ufeff]+|[\\s\u00a0\u202f]+$"
  distinct[odd] <- gsub(spaces, "", gsub("\001", "\"", distinct[odd], fixed = TRUE), perl = TRUE)
  sheet$text[] <- distinct[sheet$ids]
  sheet$readings <- read_distinct(clean_text(distinct), own_words)
  sheet
}

# For each text: its number under a decimal `point` and under a `comma`, whether it is `below` or
# `above` that, its `unit`, the kind of its `word`, and its `shape`: "empty", "missing", "word",
# "number" or "text".
read_distinct <- function(clean, own_words) {
  count <- length(clean)
  readings <- list(
    point = read_number(clean, "."), below = logical(count), above = logical(count),
    unit = character(count), word = rep(NA_integer_, count)
  )
  readings$comma <- readings$point
  # Whole numbers, and those with a point that cannot separate thousands, need no second look.
  dotted <- grepl(".", clean, fixed = TRUE)
  readings$comma[dotted] <- NA
  rest <- which(is.na(readings$point) | grepl("\\.[0-9]{3}$", clean, perl = TRUE))
  found <- read_decorated(clean[rest])
  for (field in names(found)) readings[[field]][rest] <- found[[field]]
  readings$word <- with_own_words(readings, clean, own_words)
  shape <- c("text", "number")[1 + (!is.na(readings$point) | !is.na(readings$comma))]
  shape[!is.na(readings$word)] <- "word"
  shape[readings$word %in% kind_code("missing")] <- "missing"
  readings$shape <- replace(shape, clean == "", "empty")
  readings$quantified <- !is.na(readings$word) & grepl("q", clean, fixed = TRUE)
  readings
}

read_decorated <- function(clean) {
  bare <- sub(below_prefix, "", clean, perl = TRUE)
  digits <- sub("^(?:>=?|\u2265) ?", "", bare, perl = TRUE)
  suffix <- sub("^[^a-z%\u2030\u00b5\u03bc]*(?:e[+-]?[0-9]+ ?)?", "", digits, perl = TRUE)
  unit <- replace(suffix, is.na(unit_size(suffix)), "")
  number <- sub(" $", "", substr(digits, 1, nchar(digits) - nchar(unit)))
  list(
    point = read_grouped(number, ".", ","), comma = read_grouped(number, ",", "."),
    below = bare != clean, above = digits != bare, unit = unit, word = word_kinds(clean)
  )
}

# Numbers that may have their thousands set off by `mark`, a space or an apostrophe.
read_grouped <- function(text, dec, mark) {
  marks <- paste0("[", mark, " '\u2019]")
  pattern <- paste0("^[+-]?[1-9][0-9]{0,2}(?:", marks, "[0-9]{3})+(?:[", dec, "][0-9]*)?$")
  grouped <- grepl(pattern, text, perl = TRUE)
  read_number(replace(text, grouped, gsub(marks, "", text[grouped], perl = TRUE)), dec)
}

with_own_words <- function(readings, clean, own_words) {
  word <- readings$word
  for (kind in names(own_words)[lengths(own_words) > 0]) {
    own <- own_words[[kind]]
    # Full stops matter in a number, and "-999" is also "-999.0".
    lettered <- grepl("[a-z]", own) & is.na(read_number(own, "."))
    plain <- !readings$below & !readings$above
    numbers <- stats::na.omit(c(read_number(own, "."), read_number(own, ",")))
    matched <- word_key(clean) %in% word_key(own[lettered]) |
      gsub(" ", "", clean, fixed = TRUE) %in% gsub(" ", "", own, fixed = TRUE) |
      (plain & ifelse(is.na(readings$point), readings$comma, readings$point) %in% numbers)
    word[matched] <- kind_code(kind)
  }
  word
}

cell_shapes <- function(sheet) array(sheet$readings$shape[sheet$ids], dim(sheet$ids))
