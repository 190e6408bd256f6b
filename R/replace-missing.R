#' Replace missing values
#'
#' Fills each `NA` with a positive value. In a closed row the missing parts take
#' what the measured ones leave of the total. `fit_missing()` learns the same
#' treatment for use with [predict()]. Zeros and non-detects stay as they are. So do
#' cells above a limit or between two, and a closed row leaves them room.
#'
#' @section Methods:
#' * `"multiplicative"` inserts \eqn{m_j} = `value`, by default the part's
#'   geometric mean. Where a row of total \eqn{c} must make room, an observed part
#'   becomes \eqn{x_j (c - \sum m_k) / \sum x_k}: rule (10) of Martín-Fernández and
#'   others (2003).
#' * `"projection"` gives the missing parts the log-ratios to the observed ones
#'   that [coda_mean()] has: \eqn{\log m_j = \mu_j + \mathrm{mean}_k (\log x_k -
#'   \mu_k)} over the observed \eqn{k}. It follows the size of the row, which suits
#'   open data.
#' * [`"mixture"`][method_mixture], [`"em"`][method_em] and
#'   [`"lowrank"`][method_lowrank] insert the geometric mean that their model
#'   gives to the cell, given the rest of its row.
#' * [`"knn"`][method_knn] inserts the median of the part in the nearest rows
#'   that have it.
#'
#' @section When not to use it:
#' All assume that values are missing at random, and all shrink the variance,
#' which [draw_replacements()] does not. For a mean or a covariance,
#' [coda_mean()] and [coda_var()] need no replacement. A value under a detection
#' limit belongs to [replace_rounded()], which with `missing = "replace"` fills
#' missing values too. A row that is wholly missing comes back as it is, with a
#' warning.
#'
#' @inheritParams replace_rounded
#' @inheritSection replace_rounded Closed and open data
#' @inheritSection replace_rounded A value lost from a closed row
#' @inheritSection replace_rounded The most that a row can hold
#' @param value Numeric, in the units of `x`: what `"multiplicative"` inserts.
#'   One number, one per part (matched by name if named) or a matrix with one
#'   per cell. Parts without one take their geometric mean.
#' @returns `replace_missing()` returns `x` in its own class, with the missing
#'   values replaced. `fit_missing()` returns a [`<codazero_fit>`][codazero_fit].
#' @inherit replace_rounded references
#' @family replacement functions
#' @examples
#' x <- rbind(c(10, 20, 30, 40), c(NA, 25, 25, 50), c(5, NA, 45, 50), c(15, 30, 35, 20))
#' replace_missing(x)
#' replace_missing(x, method = "projection")
#' @export
replace_missing <- function(x, method = "multiplicative", ..., value = NULL, total = NULL,
                            parts = NULL, groups = NULL, max_total = NULL, covariates = NULL,
                            remainder = TRUE) {
  request <- missing_request(
    method, list(...), value, total, parts, groups, max_total, covariates, remainder
  )
  finish_replace(read_job(request, x, write = TRUE))
}

#' @rdname replace_missing
#' @export
fit_missing <- function(x, method = "multiplicative", ..., value = NULL, total = NULL,
                        parts = NULL, groups = NULL, max_total = NULL, covariates = NULL,
                        remainder = TRUE) {
  request <- missing_request(
    method, list(...), value, total, parts, groups, max_total, covariates, remainder
  )
  finish_fit(read_job(request, x, write = FALSE))
}

missing_request <- function(method, options, value, total, parts, groups, max_total, covariates,
                            remainder) {
  settings <- list(
    total = check_total(total), max_total = check_max_total(max_total),
    remainder = check_flag(remainder, "remainder")
  )
  fit <- new_fit("missing", method, options, settings, list(value = value, covariates = covariates))
  new_request(fit, list(value = value), parts, groups, covariates)
}
