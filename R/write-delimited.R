# The written_columns() of a table as CSV or TSV.

# A plain file suits other programs best, so the columns are described only if that is needed.
write_delimited <- function(columns, sep, dec, path) {
  spell <- function(column) quote_cells(spell_column(column, dec), is.character(column), sep)
  header <- paste(spell(columns$names), collapse = sep)
  body <- do.call(paste, c(lapply(columns$values, spell), sep = sep))
  # Without this mark, Excel takes UTF-8 for the local encoding.
  if (any(grepl("[^\001-\177]", c(header, body), useBytes = TRUE))) {
    header <- paste0("\ufeff", header)
  }
  write_utf8(c(header, body), path)
  if (!reads_back(path, columns)) {
    write_utf8(c(header, paste(spell(columns$descriptions), collapse = sep), body), path)
  }
}

# A spreadsheet may split cells at any of the usual separators, so text with one of them is quoted.
quote_cells <- function(cells, is_text, sep) {
  if (is_text) cells <- guard_text(valid_text(cells), formulas = TRUE)
  quoted <- grep(if (is_text) "[\",;|\t\r\n]|^#" else sep, cells)
  cells[quoted] <- paste0("\"", gsub("\"", "\"\"", cells[quoted], fixed = TRUE), "\"")
  replace(cells, is.na(cells), "")
}

# Whether the reader makes the same `columns` of the file, and has no doubt about it.
reads_back <- function(path, columns) {
  found <- tryCatch(
    suppressMessages(written_columns(read_table(read_composition(path, quiet = TRUE)))),
    warning = function(condition) NULL, error = function(condition) NULL
  )
  spelt <- function(columns) {
    list(columns$names, columns$descriptions, lapply(columns$values, spell_column))
  }
  identical(found, columns) || (!is.null(found) && identical(spelt(found), spelt(columns)))
}
