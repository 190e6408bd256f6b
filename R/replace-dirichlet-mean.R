#' Posterior mean of every count
#'
#' The Dirichlet posterior mean \eqn{(c_j + s t_j) / (n + s)} of each cell, the
#' 2015 paper's (2.1). Where a part is seen in no other row, the data prior sums
#' to a little over 1, and the result is closed.
#'
#' @section When not to use it:
#' It changes the observed parts too, and with them their ratios. To prepare
#' counts for log-ratios, use [replace_counts()].
#'
#' @inheritParams replace_counts
#' @param method String: `"gbm"`, `"sq"`, `"laplace"`, `"jeffreys"` or `"perks"`
#'   as in [replace_counts()], or `"haldane"`, whose strength of 0 gives the
#'   plain proportions.
#' @returns `x` in its own class, as proportions.
#' @inherit replace_counts references
#' @examples
#' dirichlet_mean(c(0, 4, 6), method = "jeffreys")
#' @export
dirichlet_mean <- function(x, method = "gbm", prior = NULL, strength = NULL, parts = NULL) {
  methods <- c("gbm", "sq", "laplace", "jeffreys", "perks", "haldane")
  method <- check_choice(method, methods, "method")
  fit <- counts_fit("gbm", list(), prior, strength, FALSE, 0.65, 0.5, "proportions")
  table <- counts_table(x, fit, prior, strength, parts)
  check_rows_observed(table)
  if (nrow(table$values) == 0) {
    return(restore_table(table))
  }
  table$training <- TRUE
  prior <- dirichlet_prior(method, learn_counts(table, fit$options), table, fit$options)
  weights <- prior$weights
  if (prior$leave_out) {
    weights <- expand_grid(weights, table) - table$values
    weights[weights <= 0] <- unseen_count(fit$options)
  }
  weights <- spare_structural(filling(weights), table)$value
  restore_table(table, cpp_posterior_means(table$values, weights, prior$strength * prior$scale))
}
