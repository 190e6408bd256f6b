# The written_columns() of a table as an xlsx workbook, with its inserted_cells() if there are any.

write_workbook <- function(columns, inserted, dec, path) {
  check_installed("openxlsx", "to write a workbook")
  book <- openxlsx::createWorkbook(creator = "")
  add_worksheet(book, "data", columns$names, columns$values, dec)
  if (!is.null(inserted)) {
    place <- which(startsWith(columns$descriptions, "[part"))[inserted$part]
    shade <- openxlsx::createStyle(fgFill = "#FFE699")
    if (length(place) > 0) openxlsx::addStyle(book, "data", shade, inserted$row + 1, place)
    listed <- list(
      cell = sprintf("%s%d", openxlsx::int2col(place), inserted$row + 1L), row = inserted$row,
      sample = inserted$sample, part = inserted$name,
      reported = replace(spell_column(inserted$reported, dec), is.na(inserted$reported), "missing"),
      inserted = inserted$value
    )
    listed <- Filter(Negate(is.null), listed)
    add_worksheet(book, "inserted", names(listed), listed, dec)
  }
  described <- columns[c("names", "descriptions")]
  add_worksheet(book, description_sheet, c("column", "description"), described, dec)
  if (!isTRUE(openxlsx::saveWorkbook(book, path, returnValue = TRUE))) stop("it could not be saved")
}

add_worksheet <- function(book, sheet, names, columns, dec) {
  if (length(columns[[1]]) >= 2^20 || length(columns) > 2^14) {
    raise_error("too_large", c(
      "A sheet holds at most 1,048,575 rows and 16,384 columns.",
      i = "Give a {.arg file} that ends in {.val .csv}."
    ))
  }
  by_cell <- function(make) do.call(cbind, lapply(columns, make))
  numeric <- rbind(FALSE, by_cell(holds_number))
  text <- rbind(workbook_text(names), by_cell(function(column) spell_for_workbook(column, dec)))
  # A missing value is an empty cell, unless its row would then be empty and get lost.
  text[rowSums(!is.na(text)) == 0, !vapply(columns, is.character, NA)] <- "NA"
  openxlsx::addWorksheet(book, sheet)
  openxlsx::writeData(book, sheet, replace(text, numeric, "0"), colNames = FALSE)
  # openxlsx gives a whole column one type, and a number 15 digits. A column with non-detects needs
  # both types, so the numbers take their places afterwards.
  cells <- book$worksheets[[length(book$worksheets)]]$sheet_data
  at <- cbind(cells$rows, cells$cols)
  cells$t[numeric[at]] <- 0L
  cells$v[numeric[at]] <- text[at][numeric[at]]
  openxlsx::addStyle(
    book, sheet, openxlsx::createStyle(textDecoration = "bold"), 1, seq_along(names)
  )
  openxlsx::freezePane(book, sheet, firstRow = TRUE)
  widths <- pmin(40, pmax(11, nchar(text[1, ], "bytes") + 2))
  openxlsx::setColWidths(book, sheet, seq_along(names), widths)
}

# Numbers have the decimal point, whatever the cells of text have.
spell_for_workbook <- function(column, dec) {
  if (is.character(column)) {
    return(workbook_text(column))
  }
  text <- spell_column(column)
  words <- !holds_number(column)
  text[words] <- spell_column(column[words], dec)
  replace(text, text == "NA", NA)
}

holds_number <- function(column) {
  if (is_part(column)) part_kind(column) == "observed" else is.numeric(column) & is.finite(column)
}

# XML cannot hold control characters, which a workbook spells as _x0001_ (ECMA-376, ST_Xstring).
workbook_text <- function(text) {
  text <- guard_text(valid_text(text), formulas = FALSE)
  text <- gsub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text, perl = TRUE)
  odd <- grep("[\001-\010\013-\037]", text)
  for (code in c(1:8, 11:31)) {
    text[odd] <- gsub(intToUtf8(code), sprintf("_x%04X_", code), text[odd], fixed = TRUE)
  }
  text
}
