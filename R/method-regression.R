#' Method "regression": each part from all the others
#'
#' `method = "regression"` of [replace_rounded()] predicts each part from the
#' rest of its sample, and repeats that until the predictions settle. Its
#' results are close to those of [`"em"`][method_em]. With `robust = TRUE` each
#' regression gives little weight to the samples that have a gross error.
#'
#' @section Model:
#' For each part \eqn{j},
#' \deqn{\log x_j = a_j + \sum_{k \ne j} b_{kj} \log x_k + e_j, \quad
#'   e_j \sim N(0, s_j^2), \quad \sum_k b_{kj} = 1.}{log x_j = a_j + sum_k b_kj log x_k + e_j,
#'   with e_j ~ N(0, s_j^2) and sum_k b_kj = 1.}
#' Slopes that sum to 1 make this a regression between log-ratios: of the
#' part's pivot coordinate (see [coda_ilr()]) on the other coordinates. The fit
#' holds \eqn{a}, \eqn{b} and \eqn{s} as `coef`, `slopes` and `sd`.
#'
#' @section Algorithm:
#' 1. Start from the values that `method = "lowrank"` inserts.
#' 2. Fit all the regressions by least squares. They come from one covariance
#'    matrix, which is shrunk as in [`"em"`][method_em] and includes the variance
#'    of each estimated cell.
#' 3. In each sample, give each unknown cell in turn the mean log that its
#'    regression predicts, given that it lies within its bounds.
#' 4. Repeat from step 2 until the logs move by less than `tol`.
#'
#' With `robust = TRUE`, step 2 is a robust (MM) regression: it starts from
#' [robustbase::lmrob.S()], which up to half of the samples cannot pull away,
#' and then weights each sample by Tukey's bisquare of its residual. A part that
#' is unknown in half of the samples or more keeps least squares.
#'
#' @inheritSection method_em Options
#' @inheritSection method_em Gross cells
#' @inheritSection method_em Zeros that look like true absences
#' @references Martín-Fernández, J. A., Hron, K., Templ, M., Filzmoser, P. and
#'   Palarea-Albaladejo, J. (2015). Bayesian-multiplicative treatment of count
#'   zeros in compositional data sets. *Statistical Modelling*, 15(2), 134-158.
#'   Section 5.
#' @examples
#' head(replace_rounded(assay, method = "regression", robust = TRUE))
#' @name method_regression
NULL

regression_method <- function() {
  log_ratio_method(
    options = list(robust = FALSE, shrinkage = NULL, tol = 1e-4, max_iter = 1000),
    fit = function(input, table, setting) {
      rows <- nrow(table$cells$value)
      parts <- ncol(table$cells$value)
      work <- parts^3 * if (setting$robust) rows / 2 + 4 * parts else 10
      check_work(work, table, "regression", "lowrank")
      start <- if (setting$robust) robust_regressions(input, table)
      setting <- with_shrinkage(setting, table)
      cpp_fit_regressions(input, start, setting, progress_reporter("Fitting"), threads())
    },
    complete = function(input, params, table, setting) {
      cpp_complete_regressions(input, params, progress_reporter("Replacing"), threads())
    },
    migrate = function(params) {
      params$coef <- matrix(params$intercept, 1)
      params$intercept <- NULL
      params
    }
  )
}

# Each part's S regression on the rows that observe it. Rows and parts are put in an order that
# the data decide, so that the search's fixed random subsets are the same in any input order.
robust_regressions <- function(input, table) {
  logs <- t(cpp_starting_logs(input))
  clr <- logs - rowMeans(logs)
  rows <- order(rowSums(sweep(clr, 2, colMeans(clr))^2))
  parts <- order(colMeans(clr))
  report <- progress_reporter("Starting")
  fits <- vapply(seq_along(parts), function(j) {
    report((j - 1) / length(parts))
    observed <- rows[which(table$cells$value[rows, j] > 0)]
    # A start needs no more rows than these.
    observed <- observed[unique(round(seq(1, length(observed), length.out = 1000)))]
    others <- setdiff(parts, j)
    fit <- s_regression(clr[observed, j], clr[observed, others, drop = FALSE])
    c(fit$intercept, fit$sd, replace(numeric(length(parts)), others, fit$slopes))
  }, numeric(length(parts) + 2))
  list(coef = fits[1, , drop = FALSE], sd = fits[2, ], slopes = fits[-(1:2), ])
}

# With slopes that sum to 1. Where rows are too few they are equal, and the median is the fit.
s_regression <- function(own, others) {
  count <- ncol(others)
  ratio <- own - rowMeans(others)
  if (count > 1 && length(own) >= 5 * count) {
    basis <- pivot_basis(count)
    control <- robustbase::lmrob.control(nResample = 200)
    # A failed or exact fit leaves the simple start.
    fit <- with_seed(1, tryCatch(
      suppressWarnings(robustbase::lmrob.S(cbind(1, others %*% basis), ratio, control)),
      error = function(condition) NULL
    ))
    if (isTRUE(fit$scale > 1e-6) && all(is.finite(fit$coefficients))) {
      slopes <- 1 / count + as.vector(basis %*% fit$coefficients[-1])
      return(list(intercept = fit$coefficients[[1]], slopes = slopes, sd = fit$scale))
    }
  }
  list(
    intercept = stats::median(ratio), slopes = rep(1 / count, count),
    sd = max(stats::mad(ratio), 0.1)
  )
}
