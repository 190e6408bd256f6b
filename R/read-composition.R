#' Read a laboratory file, a food table or a table of counts
#'
#' Reads delimited text (also in gz, bz2, xz or zip), xls or xlsx as it was delivered, and
#' gives a data frame with a row for each sample. Non-detects keep their limits,
#' and the table remembers which columns are its parts. Most files need no
#' argument but `units`. It prints its reading: the samples and parts, and each column
#' of numbers that it left out. A doubtful column gets a warning, and all of a file's
#' faults come in one error, with the arguments that settle them. The tables of
#' sequencing pipelines are described in [codazero_sequencing].
#'
#' @section Layout:
#' * **Text** is UTF-8, UTF-16 or else Windows-1252, with any line ends, and with
#'   a comma, semicolon, tab, bar or spaces between the cells.
#' * **Titles,** comments, empty rows and columns, repeated headers and notes after
#'   the table are skipped. Where the header changes, columns are matched by name.
#'   A first column without a name gives the row names.
#' * **Certificates** have lines of methods, units and limits around their header.
#'   Standards, blanks and the laboratory's repeats are left out. An element that
#'   was analysed again by another method fills the cells that were over range.
#' * **Lists of results,** with a row for each sample and analyte, become wide as in
#'   [pivot_parts()]. They are known by names such as `analyte` and `result`, and by
#'   those of the Water Quality Portal, the U.S. Geological Survey and EQuIS.
#'   Columns of element symbols, and of `<` signs, are found under any name.
#' * **Time budgets** such as `8:25` are read as hours if the columns add up to a day
#'   or a week, or are named in `parts`.
#' * **Parts in rows** are transposed: elements, taxa, the peaks of a mass spectrometer,
#'   and any rows whose columns each add up to one total, such as sieves.
#' * **Rows that summarise those above** (sums, means, standard deviations) are left
#'   out, where the numbers bear that out.
#' * **Counts with blanks and no 0:** a blank is 0. `na = ""` keeps it missing.
#' * **Workbooks** in xlsx are read as they show, with all their digits: 1.5% is
#'   1.5 in the unit %, a format that shows `<0.5` makes a non-detect, and a
#'   duration (`[h]:mm`) is hours. An xls file is read without its formats.
#'
#' @section Cells:
#' | In the file | Read as |
#' |---|---|
#' | `<0.5`, `< 0,5`, `ND<0.5`, `0.5 U` | below the limit 0.5 |
#' | `0.5`, with `<` or `U` in a column such as `Cu_flag` | the same |
#' | `<LOD`, `n.d.`, `BDL` (below detection limit), `0` | below the limit of detection (LOD) |
#' | `<LOQ`, `trace`, `Tr` | between that and the limit of quantification (LOQ) |
#' | `>10000` | above the limit 10000 |
#' | `1.2 J`, `(1.2)` | the estimate 1.2 |
#' | empty, `NA`, `n/a`, `-`, `I.S.` (insufficient sample); `N` in a food table | missing |
#' | `-0.5`, `-9999` | an error: see `negative` and `na` |
#'
#' A non-detect without a number, such as `n.d.` or `0`, takes its limit from a row
#' labelled `LOD`, `LOQ` or the like, or from a column such as `Cu LOD` or, as portable
#' X-ray analysers write it, `Cu Error`. If only one limit is given, the cell is below it.
#' [as_part()] lists the other spellings. What [write.csv()] or readr wrote reads
#' back the same.
#'
#' A number such as `12,5` shows the decimal mark of its column, and of the columns
#' that show none. A limit such as `<0.01` may have a decimal point where the numbers
#' have a comma. `1,234` is an error if no other cell shows the decimal mark, and so
#' is `1.234` between semicolons.
#'
#' @section Parts and units:
#' The parts are guessed as in [set_parts()], unless `parts` names them. Only they
#' are checked and converted. Every other column is plain numbers, or text as typed
#' where numbers would lose something, as in `007`.
#'
#' Units come from a units row, from names such as `Cu (ppm)` or `Fe_pct`, from a
#' column of units, from headings such as `Trace elements (ppm)`, or from the cells.
#' Parts in different units are an error until `units` is given, since their ratios
#' would be wrong. A name that states its unit is corrected, so that `Fe_pct`
#' becomes `Fe (ppm)`; as `parts`, the old name still works. A food table's bare `g`
#' and `mg` are converted to % or ppm as per 100 g.
#'
#' @section Size:
#' It reads one table from a local file of at most 1 GB unpacked, 10 million lines
#' and 100 million cells, and needs about 35 bytes of memory for a cell. Text that
#' is not UTF-8 may have 250 MB. A workbook needs about 700 bytes for a cell, and
#' may have 150 MB unpacked and 5 million cells.
#' For larger tables see [codazero_containers].
#'
#' @param file String: the path.
#' @param ... Must be empty.
#' @param sep,dec,encoding Strings: the separator (`""` for spaces), the decimal
#'   mark and the encoding. `NULL` finds them.
#' @param sheet String or integer: the sheet of a workbook; by default the first
#'   that has two columns with numbers.
#' @param skip Integer: the lines to skip. If given, the next filled line is the
#'   header.
#' @param header Logical: does the table have a row of column names?
#' @param parts_in_rows Logical: are the rows parts, such as elements or taxa, and
#'   the columns samples? `NULL` decides by their sums and names.
#' @param text Character: the names of columns to keep as text.
#' @param parts Character: the names of the parts, as the file has them. `NULL`
#'   guesses.
#' @param nondetect,na Character: further spellings of a non-detect, and of a
#'   missing value, such as `"-999"`. They count in columns of flags too.
#' @param negative String: a negative number in a part is an `"error"`, the
#'   `"limit"` of a non-detect, `"missing"`, or `"zero"`: an instrument's noise, and
#'   so a non-detect with no stated limit. A code such as -9999 is never taken for a
#'   non-detect.
#' @param above String: `"keep"` leaves a cell such as `">100"` above its limit.
#'   Otherwise it is an `"error"`, is `"missing"` (not at random), or is taken at its
#'   `"limit"`.
#' @param units `NULL`; a string such as `"ppm"`, `"%"`, `"g/100 g"` or `"mg/L"` to
#'   convert the parts to; or `"keep"` to leave different units as they are.
#' @param duplicates String. A repeated column name is an `"error"`; `"rename"` gives
#'   it a suffix, and with `"first"` only its first column is a part. In a list of
#'   results, a repeated result is an `"error"`, or gives the `"first"` or the
#'   `"mean"`.
#' @param rank String: for a sequencing table with nested ranks, the one to read; by
#'   default the finest. See [codazero_sequencing].
#' @param long Logical: should a list of results be made wide? `NULL` does so if the
#'   columns' names show one.
#' @param controls String: `"drop"` or `"keep"` standards and blanks. `NULL` drops
#'   them from certificates and lists of results.
#' @param samples,annotations `NULL`, a data frame or the path of a file: a sample sheet,
#'   whose columns are added, and a table about the parts, such as a taxonomy (see
#'   [part_annotations()]). They are joined by whichever column holds the ids.
#' @param quiet Logical: `TRUE` leaves out the reading and other messages, but no warning.
#' @returns A data frame with a row for each sample, which remembers its parts (see
#'   [part_names()]). Columns with limits are [`<coda_part>`][as_part].
#' @examples
#' file <- system.file("extdata", "simulated-assay.csv", package = "codazero")
#' writeLines(readLines(file, 7))
#' head(read_composition(file, units = "ppm"))
#'
#' # A list of results, as a database gives it
#' file <- system.file("extdata", "simulated-water.csv", package = "codazero")
#' writeLines(readLines(file, 4))
#' read_composition(file, units = "mg/L")
#' @export
read_composition <- function(file, ..., sep = NULL, dec = NULL, encoding = NULL, sheet = NULL,
                             skip = NULL, header = TRUE, parts_in_rows = NULL, text = NULL,
                             parts = NULL, nondetect = NULL, na = NULL,
                             negative = c("error", "limit", "missing", "zero"),
                             above = c("keep", "error", "missing", "limit"), units = NULL,
                             duplicates = c("error", "rename", "first", "mean"), rank = NULL,
                             long = NULL, controls = NULL, samples = NULL, annotations = NULL,
                             quiet = FALSE) {
  check_no_dots(...)
  optional <- function(check, value, ...) if (!is.null(value)) check(value, ...)
  spell <- function(words) enc2utf8(as.character(words[!is.na(words)]))
  settings <- list(
    file = file, sep = optional(check_separator, sep),
    encoding = optional(check_encoding, encoding),
    dec = optional(check_choice, dec, c(".", ","), "dec"), sheet = sheet,
    skip = optional(check_count, skip, "skip", 0), header = check_flag(header, "header"),
    parts_in_rows = optional(check_flag, parts_in_rows, "parts_in_rows"), text = text,
    parts = plain_variable(parts),
    words = list(nondetect = spell(nondetect), na = spell(na)),
    negative = check_choice(negative, c("error", "limit", "missing", "zero"), "negative"),
    above = check_choice(above, c("keep", "error", "missing", "limit"), "above"),
    units = check_units(units),
    duplicates = check_choice(duplicates, c("error", "rename", "first", "mean"), "duplicates"),
    rank = rank, long = optional(check_flag, long, "long"),
    controls = optional(check_choice, controls, c("drop", "keep"), "controls"),
    samples = optional(read_sheet_of_ids, samples, "samples"),
    annotations = optional(read_sheet_of_ids, annotations, "annotations"),
    advice = reader_advice, log = new_log()
  )
  check_file(file)
  silenced <- if (check_flag(quiet, "quiet")) "codazero_message" else character()
  suppressMessages(read_stages(settings), classes = silenced)
}

check_separator <- function(sep) {
  if (!rlang::is_string(sep) || !grepl("^[^\"\r\n0-9]?$", sep, useBytes = TRUE)) {
    reject_argument("sep", "one character, or \"\" for spaces", sep)
  }
  sep
}

check_encoding <- function(encoding) {
  if (!rlang::is_string(encoding)) reject_argument("encoding", "the name of an encoding", encoding)
  encoding
}

# The messages whose way out is an argument of the reader. See cell_rejecter().
reader_advice <- list(
  unreadable = c(
    "{cell} is not a number, nor a known spelling of a non-detect or a missing value.",
    i = "Say {.code na = {spellings}}, or list what is a non-detect in {.arg nondetect}.",
    i = "If the column is no part, name it in {.arg text}.",
    i = "Check {.arg dec} if it is a number."
  ),
  negative = c(
    "{cell} is negative.",
    i = "If -0.5 means below 0.5, use {.code negative = \"limit\"}.",
    i = "If it is a code for missing, add it to {.arg na}, or use {.code negative = \"missing\"}.",
    i = "If the column is not a part, give {.arg parts}."
  ),
  noise = "They scatter like noise around 0: {.code negative = \"zero\"} makes them non-detects.",
  sentinel = c(
    "{cell} looks like a code, and not like a limit.",
    i = "If it stands for a missing value, use {.code na = \"{code}\"}.",
    i = "If it stands for a non-detect, use {.code nondetect = \"{code}\"}."
  ),
  few_parts = c(
    "Fewer than two columns are parts.",
    i = "Name them in {.arg parts}, choose another {.arg sheet}, or use {.fn pivot_parts} for a
         list."
  ),
  flag = "Add a flag to {.arg nondetect} or {.arg na} if that is what it means.",
  keys = "If another column tells them apart, use {.code long = FALSE} and {.fn pivot_parts}."
)
