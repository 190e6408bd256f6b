#' Write a table as CSV, TSV or a workbook
#'
#' Writes a file that [read_composition()] reads back to the same cells, units and
#' parts. Non-detects keep their limits, as in `<0.5`, and numbers keep all their
#' digits. In a workbook the inserted values can be marked.
#'
#' @section What the file holds:
#' The first row has the names of the columns, and each further row is a sample.
#' Cells without a value are spelt as in [as_part()]. Text is UTF-8. Dates, factors
#' and other columns that are not numbers come back as text. A taxonomy (see
#' [part_annotations()]) is not written.
#'
#' Where names and numbers alone would not read back the same, as when the names
#' do not state their unit, a second row describes each column: `[part]`,
#' `[part, ppm]`, `[number]`, `[text]` or `[row names]`. Other programs must
#' skip that row. A workbook has these descriptions in its last sheet instead.
#'
#' Text never becomes a formula. In CSV and TSV, text that begins with `=`, `+`, `-` or
#' `@` gets an apostrophe before it, which [read_composition()] takes off again.
#'
#' @section Marking what was inserted:
#' With `original`, a workbook shades each cell that had no value there and has one
#' now. Its second sheet lists these cells, each with what the laboratory reported.
#' So are measured cells that changed by more than a factor of 1.5 against the rest of
#' their row, as after [blank_outliers()].
#'
#' @param x A data frame, matrix or other [container][codazero_containers].
#' @param file String: the path, ending in `.csv`, `.tsv` or `.xlsx`. A file that
#'   exists is replaced only once the new one is whole. Workbooks need the package
#'   openxlsx.
#' @param ... Must be empty.
#' @param original `NULL`, or the table before the replacement, in any container.
#' @param dec String: the decimal mark in text, `"."` or `","`. With the comma, a
#'   CSV file has semicolons between its cells.
#' @returns `x`, invisibly.
#' @seealso [report_composition()]
#' @examples
#' file <- tempfile(fileext = ".csv")
#' write_composition(assay, file)
#' writeLines(readLines(file, 4))
#' @examplesIf requireNamespace("openxlsx", quietly = TRUE)
#'
#' treated <- replace_rounded(assay, missing = "replace")
#' write_composition(treated, tempfile(fileext = ".xlsx"), original = assay)
#' @export
write_composition <- function(x, file, ..., original = NULL, dec = ".") {
  check_no_dots(...)
  format <- check_destination(file, c("csv", "tsv", "xlsx"))
  dec <- check_choice(dec, c(".", ","), "dec")
  table <- in_memory(read_table(x))
  columns <- written_columns(table)
  if (format == "xlsx") {
    inserted <- if (!is.null(original)) inserted_cells(table, original)
    replace_file(file, function(path) write_workbook(columns, inserted, dec, path))
  } else {
    if (!is.null(original)) {
      raise_message("unmarked", c(
        "A text file cannot mark the inserted cells, so {.arg original} is not used.",
        i = "Give a {.arg file} that ends in {.val .xlsx}."
      ))
    }
    sep <- if (format == "tsv") "\t" else if (dec == ",") ";" else ","
    replace_file(file, function(path) write_delimited(columns, sep, dec, path))
  }
  invisible(x)
}

# What goes into a file: the columns' `values` (text, plain numbers or <coda_part>s), their `names`,
# and their `descriptions` (see R/read-described.R).
written_columns <- function(table) {
  x <- table$origin$x
  schema <- table$schema
  if (is.data.frame(x)) {
    values <- Map(written_column, unclass(x), names(x))
    parts <- schema$parts
    row_names <- if (is.character(.row_names_info(x, 0L))) row.names(x)
  } else {
    values <- split_cells(table$cells)
    parts <- seq_along(values)
    names(values) <- schema$part_names %||% sprintf("V%d", parts)
    row_names <- table$row_names
  }
  if (length(values) == 0) reject_argument("x", "a table with columns", x)
  text <- vapply(values, is.character, NA, USE.NAMES = FALSE)
  values[parts[text[parts]]] <- lapply(values[parts[text[parts]]], as_part)
  descriptions <- describe_column(ifelse(text, "text", "number"))
  descriptions[parts] <- describe_column("part", part_units(schema))
  named <- !is.null(row_names)
  list(
    values = unname(c(if (named) list(row_names), values)), names = c(if (named) "", names(values)),
    descriptions = c(if (named) describe_column("row names"), descriptions)
  )
}

written_column <- function(column, name) {
  if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
  if (is.list(column) || NCOL(column) > 1) {
    raise_error("argument", c(
      "Column {name} holds a list or a table, which does not fit into one cell a row.",
      i = "Leave it out, or turn it into text."
    ))
  }
  if (is_part(column)) {
    current_part(column)
  } else if (is.numeric(column) && !has_long_integers(column)) {
    cpp_revive_part(bare_doubles(column))
  } else {
    as.character(column)
  }
}

# Identifiers may have more digits than a double holds.
has_long_integers <- function(column) {
  inherits(column, "integer64") && any(nchar(as.character(column)) > 15, na.rm = TRUE)
}

# Each cell of a column as text that keeps all its digits. Missing text is NA.
spell_column <- function(column, dec = ".") {
  if (is.character(column)) {
    return(column)
  }
  if (is_part(column)) {
    text <- unname(as.character(column))
  } else {
    text <- sprintf("%.15g", column)
    inexact <- which(parse_cells(text)$value != column)
    text[inexact] <- sprintf("%.17g", column[inexact])
  }
  text[is.na(text) | text == "NaN"] <- "NA"
  if (dec == ",") chartr(".,", ",;", text) else text
}

# The cells of the table that were not measured in `original`: their `row` and `part` (positions in
# the table), the names of their `sample` and part, what was `reported`, and their `value` now.
inserted_cells <- function(table, original) {
  before <- as_table(raw_counts(original), second_parts(original, table, NULL), jointly = FALSE)
  before <- match_parts(before, table, "original")
  now <- table$cells$value
  if (nrow(before$cells$value) != nrow(now)) {
    raise_error("shape", c(
      "{.arg x} has {nrow(now)} row{?s}, and {.arg original} has {nrow(before$cells$value)}.",
      i = "Both must hold the same samples."
    ))
  }
  rows <- matching_rows(table, before)
  ours <- row_labels(table)
  if (!is.null(ours) && !identical(ours, row_labels(before)[rows] %||% ours)) {
    raise_error("names", c(
      "The samples of {.arg x} and of {.arg original} have different names.",
      i = "Both must hold the same samples."
    ))
  }
  before <- subset_table(before, rows)
  measured <- !is.na(before$cells$value) & before$cells$value > 0
  amounts <- as_amounts(now)
  change <- log(ifelse(measured & amounts > 0, amounts / before$cells$value, NA))
  mended <- abs(change - apply(change, 1, stats::median, na.rm = TRUE)) > log(1.5)
  at <- which(amounts > 0 & (!measured | mended), arr.ind = TRUE, useNames = FALSE)
  at <- at[order(at[, 1]), , drop = FALSE]
  list(
    row = at[, 1], part = at[, 2], sample = ours[at[, 1]], name = part_labels(table)[at[, 2]],
    reported = new_part(map_cells(before$cells, function(field) field[at])), value = now[at]
  )
}
