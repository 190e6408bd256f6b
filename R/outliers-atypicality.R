#' Atypicality index
#'
#' The probability that a new row, drawn from the normal distribution on the
#' simplex that the other rows predict, is more typical than this one. An index
#' above 0.999 is the usual sign of an outlier.
#'
#' With \eqn{m = n - 1} other rows, \eqn{d = D - 1}, and \eqn{q} the squared
#' Mahalanobis distance to their mean and covariance divided by \eqn{1 + 1/m},
#' it is `pbeta(q / (q + m - 1), d / 2, (m - d) / 2)`. Leaving the row out is
#' what reproduces the published figures. It needs more rows than parts.
#'
#' @section When not to use it:
#' Several outliers hide each other, since each is among the others' reference
#' rows. [coda_outliers()] is robust, and takes incomplete rows.
#'
#' @inheritParams replace_rounded
#' @returns A numeric vector with one index in \[0, 1\] a row.
#' @inherit replace_rounded references
#' @family outlier functions
#' @examples
#' index <- coda_atypicality(bauxite)
#' which(index > 0.99)
#' @export
coda_atypicality <- function(x, parts = NULL) {
  whole <- measured_table(x, parts)
  table <- subset_table(whole, which(whole$stats$row_sum > 0))
  check_enough_rows(table, ncol(table$cells$value) + 1)
  index <- atypicality(table$cells$value)
  if (is.null(index)) {
    raise_error("singular", c(
      "Some log-ratio is the same in every row, so the covariance is singular.",
      i = "Leave out one of the proportional parts with {.arg parts}."
    ))
  }
  stats::setNames(index[match(row_numbers(whole), row_numbers(table))], whole$row_names)
}

# NULL if the covariance is singular.
atypicality <- function(values) {
  coordinates <- cpp_pivot_coordinates(values, threads())
  rows <- nrow(coordinates)
  df <- ncol(coordinates)
  if (rows < df + 2) {
    return(NULL)
  }
  decomposition <- svd(sweep(coordinates, 2, colMeans(coordinates)), nv = 0)
  if (min(decomposition$d) <= 1e-9 * max(decomposition$d, 1)) {
    return(NULL)
  }
  # After the rank-one downdate, q / (q + m - 1) is the row's leverage times n / (n - 1).
  stats::pbeta(rowSums(decomposition$u^2) * rows / (rows - 1), df / 2, (rows - 1 - df) / 2)
}
