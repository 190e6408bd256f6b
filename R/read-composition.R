#' Read a laboratory file or a count table
#'
#' Reads delimited text (compressed too), xls or xlsx, and understands
#' non-detects. Most files need no arguments. What is ambiguous is an error that
#' names the cell and the argument that settles it.
#'
#' @section What it finds out:
#' * **Text:** UTF-8, UTF-16 or else Windows-1252; any line ends; comma,
#'   semicolon, tab, bar or spaces between the cells.
#' * **Layout:** it skips titles, comments, empty rows and columns, and notes
#'   after the table. A row labelled `LOD`, `LOQ`, `Detection limit` or the like
#'   gives its limits to the non-detects that state none.
#' * **Cells:** `<0.5`, `< 0,5`, `ND<2`, `<LOD`, `n.d.`, `BDL` and `trace` are
#'   non-detects, and `NA`, `n/a`, `-` and the like are missing, in any letter
#'   case. `SZ` and `MNAR` are as in [as_part()], so what [write.csv()] or readr
#'   wrote reads back the same.
#' * **Numbers:** a cell such as `12,5` shows the decimal mark of its column, and
#'   of the columns that show none. `1,234` with nothing to go by is an error,
#'   and so is `1.234` between semicolons.
#' * **Columns:** one is numeric if half of its filled cells are. Any other cell
#'   in it is an error. Columns with names such as `sample` or `ID`, and those
#'   of whole numbers with leading zeros, stay text as typed. A first column
#'   without a name gives the row names.
#' * **Units** come from a units row, from names such as `Cu (ppm)`, or from the
#'   cells. Parts in different units are an error, since their ratios would be
#'   wrong.
#'
#' @section When not to use it:
#' It reads one table with one row of names, from a local file of at most 1 GB
#' unpacked and 100 million cells. For larger tables see [codazero_containers].
#'
#' @param file String: the path.
#' @param ... Must be empty.
#' @param sep,dec,encoding Strings: the separator (`""` for spaces), the decimal
#'   mark and the encoding. `NULL` finds them.
#' @param sheet String or integer: the sheet of a workbook; by default the first.
#' @param skip Integer: the lines to skip. If given, the next filled line is the
#'   header.
#' @param header Logical: has the table a row of names?
#' @param parts_in_rows Logical: are the rows parts, such as taxa, and the columns
#'   samples? `NULL` says so for a header that starts as QIIME's does. Columns of
#'   text, such as the taxonomy, are then left out.
#' @param text Character: the names of columns to keep as text.
#' @param parts Character: the names of the parts, if other numeric columns (a
#'   depth, a longitude) should escape the checks of sign and unit.
#' @param nondetect,na Character: further spellings of a non-detect, and of a
#'   missing value, such as `"-999"`.
#' @param negative String: a negative number is an `"error"`, or a `"limit"`.
#' @param above String: a cell such as `">100"` is an `"error"`, is `"missing"`
#'   (not at random), or is taken at its `"limit"`.
#' @param units `NULL`; a string such as `"ppm"`, `"%"` or `"mg/L"` to convert the
#'   parts to; or `"keep"` to leave different units as they are.
#' @param duplicates String: a repeated column name is an `"error"`, or gets a
#'   suffix with `"rename"`.
#' @returns A data frame with a row for each sample. Columns with non-detects are
#'   [`<coda_part>`][as_part].
#' @examples
#' file <- system.file("extdata", "simulated-assay.csv", package = "codazero")
#' writeLines(readLines(file, 7))
#' head(read_composition(file, units = "ppm"))
#' @export
read_composition <- function(file, ..., sep = NULL, dec = NULL, encoding = NULL, sheet = NULL,
                             skip = NULL, header = TRUE, parts_in_rows = NULL, text = NULL,
                             parts = NULL, nondetect = NULL, na = NULL,
                             negative = c("error", "limit"), above = c("error", "missing", "limit"),
                             units = NULL, duplicates = c("error", "rename")) {
  check_no_dots(...)
  settings <- list(
    dec = if (!is.null(dec)) check_choice(dec, c(".", ","), "dec"),
    negative = check_choice(negative, c("error", "limit"), "negative"),
    above = check_choice(above, c("error", "missing", "limit"), "above"),
    duplicates = check_choice(duplicates, c("error", "rename"), "duplicates"),
    units = check_units(units), text = text, parts = parts
  )
  if (!is.null(skip)) check_count(skip, "skip", 0)
  if (!is.null(parts_in_rows)) check_flag(parts_in_rows, "parts_in_rows")
  spell <- function(words) clean_text(as.character(words))
  own_words <- list(rounded = spell(nondetect), missing = spell(na))
  sheet <- with_readings(read_sheet(file, sep, encoding, sheet), own_words)
  layout <- find_layout(sheet, skip, check_flag(header, "header"))
  body <- table_body(sheet, layout)
  if (parts_in_rows %||% is_qiime_header(body$names[1])) body <- transpose_body(body)
  build_frame(body, settings)
}
