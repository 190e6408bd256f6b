# Iterative censored regression on pivot coordinates, by least squares or MM.
regression_method <- function() {
  log_ratio_method(
    options = list(robust = FALSE, shrinkage = NULL, tol = 1e-4, max_iter = 1000),
    fit = function(input, table, setting) {
      parts <- ncol(table$cells$value)
      work <- if (setting$robust) parts^3 * (nrow(table$cells$value) / 2 + 4 * parts) else 10 * parts^3
      check_work(work, table, "regression", "lowrank")
      start <- if (setting$robust) robust_regressions(input, table)
      setting <- with_shrinkage(setting, table)
      cpp_fit_regressions(input, start, setting, progress_reporter("Fitting"), threads())
    },
    complete = function(input, params, table, setting) {
      cpp_complete_regressions(input, params, progress_reporter("Replacing"), threads())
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
  list(intercept = fits[1, ], sd = fits[2, ], slopes = fits[-(1:2), ])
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
