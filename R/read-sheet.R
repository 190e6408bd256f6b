# A sheet is a rectangle of cells that stay in C++, so that only those that matter become strings.
#
#   cells         the pointer to them, which sheets that are cut or turned from this one share
#   down, across  an offset for each row and for each column; their sum numbers a cell
#   lines         the line of each row, and `fields` its number of cells (NULL for a workbook)
#   sep           the separator of a text file
#   origin        the `lines` and the `width` of the whole sheet, by which cell_lines() finds a cell

sheet_shapes <- c("empty", "missing", "word", "number", "padded", "bounded", "above", "text")

# src/core/data/sheet_columns.h explains them.
sheet_traits <- c(
  "point", "comma", "limit_point", "limit_comma", "open_point", "open_comma", "open_limit",
  "negative", "unit", "unreadable", "quantified", "special", "nines", "annotated"
)

trait_bits <- function(wanted) sum(2^(match(wanted, sheet_traits) - 1))

has_trait <- function(traits, wanted) bitwAnd(traits, trait_bits(wanted)) > 0

no_words <- list(nondetect = character(), na = character())

# `words` are the user's own spellings of `nondetect` and `na`.
new_sheet <- function(bytes, sep, words = no_words, typed = FALSE) {
  split <- cpp_split_sheet(
    bytes, sep, typed, words, c(most_rows, most_cells), threads(), progress_reporter("Reading")
  )
  if (is.null(split)) reject_size()
  list(
    cells = split$cells, down = split$width * (seq_along(split$lines) - 1L),
    across = seq_len(split$width) - 1L, lines = split$lines, fields = split$fields, sep = sep,
    origin = split[c("lines", "width")]
  )
}

# From a matrix of text whose rows were in these `lines`. Some cells may be `typed` numbers.
sheet_from_text <- function(text, words, typed = FALSE, lines = seq_len(nrow(text))) {
  quoted <- !typed & text != ""
  text[quoted] <- paste0("\"", gsub("\"", "\"\"", enc2utf8(text[quoted]), fixed = TRUE), "\"")
  rows <- do.call(paste, c(unname(split(text, col(text))), sep = ","))
  sheet <- new_sheet(charToRaw(paste0(rows, "\n", collapse = "")), ",", words, typed = TRUE)
  sheet$lines <- sheet$origin$lines <- c(lines, 1L)[seq_along(sheet$down)]
  sheet[c("fields", "sep")] <- list(NULL)
  sheet
}

read_sheet <- function(file, settings) {
  bytes <- text_bytes(file, settings)
  if (is.null(bytes)) {
    return(read_workbook(file, settings))
  }
  sep <- settings$sep %||% described_separator(utils::head(bytes, 5e4)) %||% find_separator(bytes)
  new_sheet(mend_written_parts(bytes, sep), sep, settings$words)
}

# write.csv() quotes all text, but takes a part for numbers. It leaves "[0.5, 2]" unquoted, and
# write.csv2() leaves its decimal points, which three digits after them would make thousands.
mend_written_parts <- function(bytes, sep) {
  start <- bytes[seq_len(min(length(bytes), 1e5))]
  header <- grepRaw(paste0("^(\"[^\"]*\"[,;])+\"[^\"]*\"[\r\n]"), start)
  sign <- c("," = "[", ";" = ".")[sep]
  if (length(header) == 0 || is.na(sign) || length(grepRaw(sign, bytes, fixed = TRUE)) == 0) {
    return(bytes)
  }
  cell <- if (sep == ",") "(\\[[0-9.e+-]+, [0-9.e+-]+\\])" else "([<>]?[0-9]{1,3}[.][0-9]{3})"
  pattern <- paste0("\"[^\"]*\"(*SKIP)(*FAIL)|(?<=[\n", sep, "])", cell, "(?=[\r\n", sep, "])")
  mended <- if (sep == ",") "\"\\1\"" else "\\10"
  charToRaw(gsub(pattern, mended, rawToChar(bytes), perl = TRUE, useBytes = TRUE))
}

# The file's text, unpacked and in UTF-8; NULL for a workbook.
text_bytes <- function(file, settings) {
  is_xls <- file_magic(file) == "d0cf11e0"
  bytes <- if (is_zip(file)) lone_zipped_text(file) else if (!is_xls) read_bytes(file)
  if (is.null(bytes)) {
    return(NULL)
  }
  if (!is.null(settings$sheet)) {
    raise_error("argument", "{.arg sheet} is for workbooks, and this is text.")
  }
  decode_bytes(bytes, settings$encoding)
}

sheet_size <- function(sheet) c(length(sheet$down), length(sheet$across))

# NULL keeps all rows or columns.
cut_sheet <- function(sheet, rows = NULL, columns = NULL) {
  if (!is.null(rows)) {
    for (field in c("down", "lines", "fields")) sheet[field] <- list(sheet[[field]][rows])
  }
  if (!is.null(columns)) sheet$across <- sheet$across[columns]
  sheet
}

turn_sheet <- function(sheet) {
  sheet[c("down", "across", "lines", "fields")] <-
    list(sheet$across, sheet$down, seq_along(sheet$across), NULL)
  sheet
}

cell_lines <- function(sheet, rows, column = 1) {
  sheet$origin$lines[(sheet$down[rows] + sheet$across[column]) %/% sheet$origin$width + 1]
}

sheet_text <- function(sheet, rows = NULL, columns = NULL) {
  cpp_sheet_text(cut_sheet(sheet, rows, columns))
}

row_text <- function(sheet, row) c(sheet_text(sheet, row))

column_text <- function(sheet, column, rows = NULL) c(sheet_text(sheet, rows, column))

# How many cells of each shape each column, or each row, has.
sheet_tally <- function(sheet, rows = NULL, columns = NULL, by = "column") {
  sheet <- cut_sheet(sheet, rows, columns)
  tally <- cpp_sheet_tally(if (by == "row") sheet else turn_sheet(sheet))
  colnames(tally) <- sheet_shapes
  tally
}

count_shapes <- function(tally, shapes) {
  count <- 0L
  for (shape in shapes) count <- tally[, shape] + count
  unname(count)
}
count_numbers <- function(tally) count_shapes(tally, c("number", "padded", "bounded", "above"))
count_measured <- function(tally) count_numbers(tally) + count_shapes(tally, "word")

# Every column as numbers, or as a <coda_part> where it needs one, and the columns' `traits`. A cell
# that cannot be read is missing. With `dec = ""` each cell has its own decimal mark.
sheet_columns <- function(sheet, dec = ".", tally = sheet_tally(sheet)) {
  cpp_sheet_columns(sheet, tally, dec, threads(), progress_reporter("Reading numbers"))
}

# A matrix with NA wherever a cell is no bare number.
sheet_numbers <- function(sheet, rows = NULL, columns = NULL, dec = ".") {
  sheet <- cut_sheet(sheet, rows, columns)
  read <- sheet_columns(sheet, dec)
  for (j in which(has_trait(read$traits, c("special", "unit")))) {
    odd <- has_trait(column_traits(sheet, j, dec), c("special", "unit"))
    read$columns[[j]] <- replace(cells_of_column(read$columns[[j]])$value, odd, NA)
  }
  numbers <- as.double(unlist(read$columns, use.names = FALSE))
  dim(numbers) <- sheet_size(sheet)
  numbers
}

# The separator that makes the most cells of the first lines into numbers.
find_separator <- function(bytes) {
  start <- bytes[seq_len(min(length(bytes), 2e5))]
  ends <- grepRaw("\n", start, fixed = TRUE, all = TRUE)
  start <- start[seq_len(min(length(start), ends[200], na.rm = TRUE))]
  holds <- function(text) length(grepRaw(text, start, fixed = TRUE)) > 0
  trials <- lapply(Filter(holds, c("\t", ";", "|", ",")), try_separator, bytes = start)
  if (length(trials) == 0) {
    return("")
  }
  trials <- vctrs::vec_rbind(!!!trials)
  # Other separators may abound within cells that tabs set apart, as in "1;1;1".
  if (all(trials$sep[1] == "\t", trials$regular[1], !holds(",\t"), !holds(";\t"))) {
    return("\t")
  }
  if (all(trials$numbers == 0) && try_separator("", start)$regular) {
    return("")
  }
  trials$sep[order(-trials$numbers, -trials$fields)[1]]
}

# A split is `regular` if most lines have as many cells as each other, and some of them are numbers.
try_separator <- function(sep, bytes) {
  sheet <- new_sheet(bytes, sep)
  on.exit(cpp_release_sheet(sheet$cells))
  split <- which(sheet$fields > 1)
  numbers <- count_numbers(sheet_tally(sheet, split, by = "row"))
  alike <- max(0, tabulate(sheet$fields[split]))
  vctrs::new_data_frame(list(
    sep = sep, numbers = sum(numbers), fields = sum(sheet$fields[split]),
    regular = alike > 0.6 * length(split) && alike > 1 && mean(numbers > 0) >= 0.5
  ))
}
