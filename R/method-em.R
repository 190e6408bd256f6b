# Normal or Student log-ratios with censored and missing cells, by EM.
em_method <- function() {
  log_ratio_method(
    options = list(robust = FALSE, shrinkage = NULL, tol = 1e-4, max_iter = 1000),
    fit = function(input, table, setting) {
      parts <- ncol(table$cells$value)
      holes <- parts - count_observed(table)
      check_work(20 * parts^3 + 2 * sum(holes^3), table, "em", "lowrank", most = 2e10)
      params <- fit_em(input, rep(1, nrow(table$cells$value)), table, setting)
      c(params, list(rows = nrow(table$cells$value), totals = table$stats$part_sum))
    },
    complete = function(input, params, table, setting) {
      cpp_complete_em(input, params, NULL, progress_reporter("Replacing"), threads())
    },
    draw = function(input, params, table, setting) {
      drawn <- draw_em_parameters(input, params, table, setting)
      cpp_complete_em(input, drawn, draw_seed(), progress_reporter("Drawing"), threads())
    }
  )
}

fit_em <- function(input, weights, table, setting) {
  df <- if (setting$robust) 4 else Inf
  setting <- with_shrinkage(setting, table)
  cpp_fit_em(input, weights, df, setting, progress_reporter("Fitting"), threads())
}

# The Bayesian bootstrap knows how much the holes hide, but needs the training rows. For other
# rows the draw is from the posterior that so many complete rows would give.
draw_em_parameters <- function(input, params, table, setting) {
  rows <- params$rows
  if (nrow(table$cells$value) == rows && all(abs(table$stats$part_sum / params$totals - 1) < 1e-9)) {
    weights <- stats::rexp(rows)
    return(fit_em(input, weights / mean(weights), table, setting))
  }
  basis <- pivot_basis(length(params$mean))
  df <- rows + ncol(basis) + 1
  precision <- stats::rWishart(1, df, solve(t(basis) %*% params$var %*% basis) / rows)[, , 1]
  root <- basis %*% backsolve(chol(precision), diag(ncol(basis)))
  params$var <- tcrossprod(root)
  params$mean <- params$mean + as.vector(root %*% stats::rnorm(ncol(basis))) / sqrt(rows)
  params
}
