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
  job <- verb_job(
    "counts", x, list(prior = prior, strength = strength, adjust = FALSE, parts = parts)
  )
  table <- job$table
  check_empty_counts(table)
  kept <- which(table$stats$row_sum > 0)
  if (length(kept) == 0) {
    return(restore_table(table))
  }
  values <- table$cells$value + 0
  values[kept, ] <- posterior_means(method, subset_job(job, kept))
  restore_table(table, values)
}

posterior_means <- function(method, job) {
  table <- job$table
  setting <- plain_setting(job, training = TRUE)
  prior <- dirichlet_prior(method, learn_counts(table, setting), table, setting)
  weights <- prior$weights
  if (prior$leave_out) {
    weights <- expand_grid(weights, table) - table$cells$value
    weights[weights <= 0] <- unseen_count(setting)
  }
  weights <- spare_structural(filling(weights), table)$value
  cpp_posterior_means(table$cells$value, weights, prior$strength * prior$scale)
}
