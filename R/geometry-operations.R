#' Close, perturb and power compositions
#'
#' `coda_close()` scales each row to a total, such as 1 or 100. The others are the
#' arithmetic of compositions, known as the Aitchison geometry: perturbing takes the
#' place of adding, and powering that of multiplying by a number.
#'
#' | Function | Result for a row |
#' |---|---|
#' | `coda_close()` | \eqn{C(x) = c\, x / \sum_j x_j}, with \eqn{c} = `total` |
#' | `coda_perturb()` | \eqn{C(x_1 y_1, \dots, x_D y_D)}, closed to 1 |
#' | `coda_power()` | \eqn{C(x_1^a, \dots, x_D^a)}, closed to 1 |
#' | `coda_inner()` | \eqn{\sum_j \mathrm{clr}_j(x)\, \mathrm{clr}_j(y)} |
#' | `coda_norm()` | the square root of a row's inner product with itself |
#'
#' In the first three a zero stays a zero and a missing value stays missing,
#' and the observed parts are closed. `coda_close()` scales the limits of
#' non-detects with their row.
#'
#' @section When not to use it:
#' Closing a row with a missing part gives shares of the observed parts, not of
#' the whole. The inner product and the norm are `NA` for such a row, and a zero
#' is an error: see [replace_rounded()] and [replace_counts()].
#'
#' @inheritParams replace_rounded
#' @param total Positive number: the sum of each row.
#' @param y One composition, or a table with the rows of `x`, in any container.
#'   Its parts are matched by name where both have names.
#' @param a Numeric: one power, or one per row.
#' @returns `coda_inner()` and `coda_norm()` return one number a row; the others
#'   return `x` in its own class.
#' @inherit coda_mean references
#' @family geometry
#' @examples
#' coda_close(c(sand = 2, silt = 5, clay = 1), total = 100)
#'
#' # Centring is perturbing by the inverse of the centre
#' centred <- coda_perturb(bauxite, coda_power(coda_mean(bauxite), -1))
#' coda_mean(centred)
#' head(coda_norm(centred))
#' @export
coda_close <- function(x, total = 1, parts = NULL) {
  total <- check_positive(total, "total")
  table <- as_table(x, parts)
  lost <- lost_rows(table)
  reject_empty_rows(table, setdiff(empty_rows(table), lost))
  warn_rows_kept(table, lost)
  sums <- replace(table$stats$row_sum, lost, 1)
  close <- function(field) if (!is.null(field)) field / sums * total
  cells <- table$cells
  closed <- new_cells(close(cells$value), cells$kind, close(cells$lower), close(cells$upper))
  restore_table(table, closed$value, closed)
}

#' @rdname coda_close
#' @export
coda_perturb <- function(x, y, parts = NULL) {
  table <- as_table(x, parts)
  other <- match_parts(load_table(read_table(y, second_parts(y, table, parts))), table, "y")
  check_no_lower_bounds(other)
  restore_closed(table, log(table$cells$value) + recycle_rows(log(other$cells$value), table, "y"))
}

#' @rdname coda_close
#' @export
coda_power <- function(x, a, parts = NULL) {
  a <- if (!missing(a)) plain_variable(a)
  # A zero stays zero only under a positive power.
  table <- if (is.numeric(a) && isTRUE(all(a > 0))) {
    as_table(x, parts)
  } else {
    log_ratio_table(x, parts)
  }
  if (!is.numeric(a) || !length(a) %in% c(1, nrow(table$cells$value)) || !all(is.finite(a))) {
    reject_argument("a", "one number, or one per row", a)
  }
  logs <- as.vector(a) * log(table$cells$value)
  logs[structural_mask(table)] <- -Inf
  restore_closed(table, logs)
}

restore_closed <- function(table, logs) {
  check_no_lower_bounds(table)
  lost <- lost_rows(table)
  warn_rows_kept(table, lost)
  empty <- setdiff(which(rowSums(is.finite(logs)) == 0), lost)
  if (length(empty) > 0) {
    raise_about(raise_error, "empty_row", c(
      "The result has no positive part in {rows}.",
      i = "Such a row holds no ratio. Remove it, or replace its zeros and missing values."
    ), table, rows = empty)
  }
  values <- cpp_closed_exp(logs, threads())
  values[lost, ] <- NA
  restore_table(table, values, new_cells(values, table$cells$kind))
}

#' @rdname coda_close
#' @export
coda_inner <- function(x, y, parts = NULL) {
  table <- log_ratio_table(x, parts)
  other <- match_parts(log_ratio_table(y, second_parts(y, table, parts), name = "y"), table, "y")
  products <- table_clr(table) * recycle_rows(table_clr(other), table, "y")
  products <- warn_unknown_results(warn_unknown_results(rowSums(products), table), other)
  stats::setNames(products, table$row_names)
}

#' @rdname coda_close
#' @export
coda_norm <- function(x, parts = NULL) {
  table <- log_ratio_table(x, parts)
  stats::setNames(warn_unknown_results(sqrt(rowSums(table_clr(table)^2)), table), table$row_names)
}
