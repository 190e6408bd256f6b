#' Find wrong cells
#'
#' `cell_outliers()` finds the values that the rest of their sample contradicts:
#' slipped decimal marks, ppb among ppm, swapped columns, and zeros that stand
#' for "not analysed". `blank_outliers()` makes those cells missing, ready for
#' [replace_missing()]. No other function changes a measured value for you.
#'
#' **A flagged cell may be a real anomaly**, such as ore or pollution. The
#' numbers show only that it is unlike the rest of the table. Check it against
#' the laboratory's report before you blank it.
#'
#' @section Model:
#' The logarithms of a sample's amounts follow a mixture of Student
#' distributions, whose centres depend on `groups` and `covariates`. Several
#' mixtures of up to six components are averaged; a table of under 80 rows has one
#' component. Their covariances are shrunk, so there may be more parts than rows.
#' A non-detect counts as lying under its limit, and a missing cell not at all.
#'
#' Each cell is forecast from the other cells of its sample, by a fit that leaves
#' that sample out. A right cell misses its forecast by \eqn{e}, with a Student
#' density \eqn{f} whose width and tails are learnt for each part. A wrong cell is
#' shifted by \eqn{s} as well, so the evidence against a cell is
#' \deqn{\log \frac{E\, f(e - s)}{f(e)}.}{log(E f(e - s) / f(e)).}
#' Half of the prior on \eqn{s} lies on powers of ten, and half is spread from 2
#' to 1,000 times either way. The evidence against a non-detect is minus the
#' logarithm of its chance to lie under the limit. The probability combines the
#' evidence with the share of wrong cells, which is learnt from the table. Where
#' either of two cells would explain a sample, they share the probability.
#' A swap is named where exchanging two cells explains a sample better.
#' The table is fitted again without its wrong cells, several times. No random
#' numbers are used.
#'
#' A sample in which all parts are diluted or enriched alike has no wrong cell.
#' In closed data only ratios count, since a wrong cell has rescaled its row.
#'
#' Where zeros have no limit, it is taken to be the part's smallest value. Unless
#' many values crowd against that, it is at most half the part's median.
#'
#' @section When not to use it:
#' An error that affects half of a part's values or more looks like the rule. A
#' part that the others predict poorly shows only large errors, and so does a
#' table of a dozen rows. Counts are refused, because a small count varies tenfold
#' by chance. To find whole samples that are unusual, use [coda_outliers()].
#'
#' @inheritParams replace_rounded
#' @param x A table of amounts in any container; for `print()`, a
#'   `<coda_cell_outliers>`.
#' @param ... Must be empty.
#' @param threshold Number from 0 to 1: the least probability of a cell that is listed.
#' @param dl `NULL`, or the detection limits as in [replace_rounded()]. Whole
#'   numbers are taken for amounts, and never for counts, if it is given; `dl = 0`
#'   states no limit.
#' @param groups `NULL`, the name of a column, or a vector with one element a
#'   row: kinds of sample that have their own centres.
#' @param covariates `NULL`, a one-sided formula or a data frame: variables that
#'   the amounts depend on, such as depth.
#' @param found A `<coda_cell_outliers>` of `x`, or some of its rows.
#' @param n Integer: the most cells to print.
#' @returns `cell_outliers()` returns a `<coda_cell_outliers>` data frame with a
#'   row for each suspect cell, the strongest first:
#'
#' | Column | Meaning |
#' |---|---|
#' | `row`, `part` | the number of its row in `x`, and the name of its part |
#' | `value` | what `x` holds; 0 for a non-detect |
#' | `expected` | what the rest of its row suggests, on the scale that the row has now |
#' | `evidence` | the natural logarithm of the Bayes factor |
#' | `probability` | that the cell is wrong |
#' | `cause` | `"decimal mark or unit"`, `"swap with Cu"`, `"not analysed"` or `"unknown"` |
#'
#' A cause with `(x 1000)` means 1,000 times too high, and `(/ 10)` ten times too low.
#'
#' `blank_outliers()` returns `x` with those cells missing, and all else as it was.
#' @family outlier functions
#' @seealso [plot.coda_cell_outliers()], and `vignette("outliers")`.
#' @examples
#' x <- bauxite
#' x$TiO2[5] <- 10 * x$TiO2[5]
#' x[20, c("Al2O3", "Fe2O3")] <- x[20, c("Fe2O3", "Al2O3")]
#' found <- cell_outliers(x)
#' found
#'
#' mended <- replace_missing(blank_outliers(x, found), "em")
#' mended[c(5, 20), ]
#' @export
cell_outliers <- function(x, ..., threshold = 0.5, dl = NULL, groups = NULL, covariates = NULL,
                          parts = NULL) {
  check_no_dots(...)
  if (!is_number(threshold) || threshold < 0 || threshold > 1) {
    reject_argument("threshold", "one number from 0 to 1", threshold)
  }
  whole <- as_table(x, parts, groups, covariates = as_covariates(covariates))
  search <- prepare_search(whole, dl)
  table <- search$table
  found <- list_suspects(table, judge_cells(table, search$setting), threshold)
  found$row <- row_numbers(table)[found$row]
  found$part <- part_labels(table)[found$part]
  searched <- list(
    rows = nrow(whole$cells$value), row_names = whole$row_names, parts = part_labels(whole),
    closed = search$setting$closed, threshold = threshold
  )
  new_result(found, "coda_cell_outliers", searched = searched)
}

# The `table` without its empty rows, and its `setting`. It says what it has decided.
prepare_search <- function(whole, dl) {
  if (is.null(dl) && holds_counts(whole)) {
    raise_error("counts", c(
      "{.arg x} looks like counts, and this model is for measured amounts.",
      i = "A small count varies tenfold by chance, and a zero count is no error.",
      i = "If these whole numbers are amounts, give their limits in {.arg dl}, or {.code dl = 0}."
    ))
  }
  job <- drop_empty_rows(new_job(NULL, whole, as_grids(list(dl = dl), whole)))
  table <- job$table
  if (!can_judge(table)) {
    raise_error("too_few_rows", c(
      "This needs two parts with at least {fewest_judged_values} measured values each.",
      i = "Rows are samples and columns are parts. A sample is judged by the other samples."
    ))
  }
  setting <- search_setting(table, job$given[["dl"]])
  unjudged <- setdiff(seq_along(table$schema$parts), judged_parts(table))
  if (length(unjudged) > 0) {
    raise_about(
      raise_message, "parts_left_out",
      "Leaving out {parts}, with fewer than {fewest_judged_values} measured values.", table,
      parts = unjudged
    )
  }
  guessed <- setdiff(setting$guessed, unjudged)
  if (length(guessed) > 0) {
    raise_about(raise_message, "limits", c(
      "Guessing the detection limit of {parts} from the smallest observed values.",
      i = "Give the real limits in {.arg dl}."
    ), table, parts = guessed)
  }
  list(table = table, setting = setting)
}

#' @rdname cell_outliers
#' @export
blank_outliers <- function(x, found) {
  if (!is.data.frame(found) || !has_columns(found, c("row", "part", "value"))) {
    reject_argument("found", "a result of cell_outliers(), or some of its rows", found)
  }
  if (nrow(found) == 0) {
    return(x)
  }
  table <- load_table(read_table(x, columns_of_suspects(x, found)))
  place <- locate_suspects(table, found)
  cells <- table$cells
  cells$value[place] <- NA
  if (!is.null(cells$kind)) cells$kind[place] <- kind_code("missing")
  for (bound in c("lower", "upper")) if (!is.null(cells[[bound]])) cells[[bound]][place] <- NA
  if (isTRUE(attr(found, "searched")$closed)) {
    raise_message("rescaled_rows", c(
      "The rows were closed with their wrong cells, so what they now lack is as wrong as those.",
      i = "Fill them with {.code replace_missing(remainder = FALSE)}, which closes them again."
    ))
  }
  restore_table(table, cells$value, cells)
}

# A part without a name is labelled by its position.
columns_of_suspects <- function(x, found) {
  labels <- unique(as.character(found$part))
  names <- container_for(x)$column_names(x)
  positions <- ifelse(labels %in% names, match(labels, names), strtoi(labels, 10))
  if (anyNA(positions)) reject_other_cells()
  if (any(labels %in% names[duplicated(names)])) {
    raise_error("names", c(
      "The cells cannot be found by the names of their parts, because some are duplicated.",
      i = "Make the names unique, and run {.fn cell_outliers} again."
    ))
  }
  positions
}

# Sorted or filtered rows would get the wrong cells blanked, so each must still hold its value.
locate_suspects <- function(table, found) {
  values <- table$cells$value
  place <- cbind(match(found$row, seq_len(nrow(values))), match(found$part, part_labels(table)))
  moved <- abs(values[place] - found$value) > 1e-9 * found$value
  if (anyNA(place) || any(moved, na.rm = TRUE)) reject_other_cells()
  place
}

reject_other_cells <- function() {
  raise_error("shape", c(
    "{.arg x} does not hold the cells that {.arg found} lists.",
    i = "Give the table that {.fn cell_outliers} was given, with its rows in the same order."
  ))
}

cell_outlier_columns <- c("row", "part", "value", "expected", "evidence", "probability", "cause")

# subset() would lose the record of what was searched.
#' @export
`[.coda_cell_outliers` <- function(x, ...) {
  result <- NextMethod()
  if (is.data.frame(result)) attr(result, "searched") <- attr(x, "searched")
  result
}

#' @rdname cell_outliers
#' @export
print.coda_cell_outliers <- function(x, ..., n = 20) {
  searched <- attr(x, "searched")
  if (is.null(searched) || !identical(names(x), cell_outlier_columns)) {
    return(NextMethod())
  }
  writeLines(paste0(
    "<coda_cell_outliers> ", quantity(nrow(x), "suspect cell"), " in ",
    quantity(searched$rows, "row"), " of ", quantity(length(searched$parts), "part"),
    if (searched$closed) " (closed)"
  ))
  shown <- utils::head(x, check_count(n, "n"))
  if (nrow(shown) == 0) {
    return(invisible(x))
  }
  digits <- function(values) vapply(values, format, "", digits = 3, scientific = 4)
  text <- data.frame(
    row = shown$row, name = suspect_row_names(shown$row, searched) %||% NA,
    part = short_labels(searched$parts)[match(shown$part, searched$parts)],
    value = digits(shown$value), expected = digits(shown$expected),
    evidence = round(shown$evidence, 1), probability = round(shown$probability, 2),
    cause = shown$cause
  )
  cat("\n")
  print_columns(text, setdiff(names(text), if (all(is.na(text$name))) "name"))
  if (nrow(x) > n) cat("... and", quantity(nrow(x) - n, "more cell"), "\n")
  cat("\nA suspect cell may be a real anomaly. Check it before blank_outliers().\n")
  invisible(x)
}

# NULL unless the rows have names that differ from their numbers.
suspect_row_names <- function(rows, searched) {
  names <- searched$row_names[rows]
  if (any(names != rows, na.rm = TRUE)) short_labels(names)
}
