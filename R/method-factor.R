# What the two methods built on the factor model share: "lowrank" and "logistic_normal".
#
# Their parameters are `coef` (terms x parts), `loadings` (parts x rank), each part's `noise`
# variance with its degrees of freedom `noise_df`, and in `uncertainty[, , j]` the posterior
# covariance of part j's coefficients and loadings.
factor_options <- list(rank = NULL, tol = 3e-3, max_iter = 1000)

with_rank <- function(setting, table, method, instead) {
  size <- dim(table$cells$value)
  setting$rank <- min(setting$rank %||% min(10, size[2] %/% 2), size)
  width <- setting$rank + NCOL(table$design %||% 1) + 1
  check_work(prod(size) * width^2, table, method, instead, most = 3e10)
  setting
}

name_factors <- function(params, table) {
  parts <- table$schema$part_names
  dimnames(params$coef) <- list(colnames(table$design) %||% "(Intercept)", parts)
  rownames(params$loadings) <- names(params$noise) <- parts
  params
}

# Format 1 held the `means` of each part's (intercept, 1, loadings) in a column, and the upper
# triangle of their raw `seconds` in another.
migrate_factors <- function(params) {
  width <- nrow(params$means)
  free <- seq_len(width)[-2]
  a <- rep(free, width - 1)
  b <- rep(free, each = width - 1)
  seconds <- params$seconds[choose(pmax(a, b), 2) + pmin(a, b), , drop = FALSE]
  covariances <- seconds - params$means[a, , drop = FALSE] * params$means[b, , drop = FALSE]
  named <- list(
    coef = params$means[1, , drop = FALSE], loadings = t(params$means[-(1:2), , drop = FALSE]),
    uncertainty = array(covariances, c(width - 1, width - 1, ncol(params$means)))
  )
  c(named, params[setdiff(names(params), c("means", "seconds"))])
}
