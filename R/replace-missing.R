#' Replace missing values
#'
#' Fills each `NA` with a positive value and keeps the ratios between the
#' observed parts. `fit_missing()` learns the same treatment for use with
#' [predict()]. Zeros stay as they are.
#'
#' @section Methods:
#' * `"multiplicative"` inserts \eqn{m_j} = `value`, by default the part's
#'   geometric mean. With total \eqn{c}, an observed part becomes
#'   \eqn{x_j (c - \sum m_k) / \sum x_k}, the 2003 paper's (10).
#' * `"projection"` gives the missing parts the log-ratios to the observed ones
#'   that [coda_mean()] has: \eqn{\log m_j = \mu_j + \mathrm{mean}_k (\log x_k -
#'   \mu_k)} over the observed \eqn{k}. Closed rows are then closed again. It
#'   follows the size of the row, which suits open data.
#' * `"em"` and `"lowrank"` insert the conditional geometric mean under the
#'   models of [replace_rounded()], and take the same options.
#' * `"knn"` inserts the median of the part in the `k` (5) nearest rows that have
#'   it, each scaled to the row. Nearness is the squared Aitchison distance per
#'   shared part, with one typical log-ratio added so that rows that share little
#'   are not near by chance. Ties all count. Its time is quadratic in the rows,
#'   and its fit holds the training table.
#'
#' @section When not to use it:
#' All assume that values are missing at random, and all shrink the variance,
#' which [draw_replacements()] does not. For a mean or a covariance,
#' [coda_mean()] and [coda_var()] need no replacement. A value under a detection
#' limit belongs to [replace_rounded()], which with `missing = "replace"` fills
#' both kinds of hole.
#'
#' @inheritParams replace_rounded
#' @inheritSection replace_rounded Closed and open data
#' @param value Numeric, in the units of `x`: what `"multiplicative"` inserts.
#'   One number, one per part (matched by name if named) or a matrix with one
#'   per cell. Parts without one take their geometric mean.
#' @returns `replace_missing()` returns `x` in its own class, with the missing
#'   values replaced. `fit_missing()` returns a [`<codazero_fit>`][codazero_fit].
#' @inherit replace_rounded references
#' @family replacement verbs
#' @examples
#' x <- rbind(c(10, 20, 30, 40), c(NA, 25, 25, 50), c(5, NA, 45, 50), c(15, 30, 35, 20))
#' replace_missing(x)
#' replace_missing(x, method = "projection")
#' @export
replace_missing <- function(x, method = "multiplicative", ..., value = NULL, total = NULL,
                            parts = NULL, groups = NULL, max_total = NULL, covariates = NULL) {
  finish_replace(missing_job(
    x, method, list(...), value, total, parts, groups, max_total, covariates, write = TRUE
  ))
}

#' @rdname replace_missing
#' @export
fit_missing <- function(x, method = "multiplicative", ..., value = NULL, total = NULL,
                        parts = NULL, groups = NULL, max_total = NULL, covariates = NULL) {
  finish_fit(missing_job(
    x, method, list(...), value, total, parts, groups, max_total, covariates, write = FALSE
  ))
}

missing_job <- function(x, method, options, value, total, parts, groups, max_total, covariates,
                        write) {
  settings <- list(total = check_total(total), max_total = check_max_total(max_total))
  fit <- new_fit("missing", method, options, settings, list(value = value, covariates = covariates))
  read_job(fit, x, list(value = value), parts, groups, covariates, write)
}
