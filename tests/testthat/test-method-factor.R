multinomial_rows <- function(truth, trials) {
  t(apply(truth, 1, function(p) stats::rmultinom(1, trials, p)))
}

test_that("a count's latent log has the moments that integration gives", {
  # A huge count in a part without noise fixes the row's level at 0.
  for (case in list(c(0, 1, 0.5), c(0, -3, 9), c(0, 4, 4), c(1, -2, 6), c(7, 0, 1), c(40, 2, 1))) {
    means <- cbind(c(case[2], 1), c(log(1e12), 1))
    params <- list(
      means = means, seconds = rbind(means[1, ]^2, means[1, ], 1),
      noise = c(case[3], 1e-10), noise_df = c(9, 9)
    )
    logs <- cpp_count_logs(cbind(case[1], 1e12), params, identity, 1L)
    grid <- seq(-30, 10, 0.002)
    exact <- cov.wt(
      cbind(grid), dnorm(grid, case[2], sqrt(case[3])) * dpois(case[1], exp(grid)), method = "ML"
    )
    expect_lt(abs(logs$mean[1] - exact$center), 0.01)
    expect_equal(logs$variance[1], exact$cov[1], tolerance = 0.02)
  }
})

test_that("the logistic-normal method finds the factors, and beats GBM", {
  withr::local_seed(1)
  truth <- factor_composition(300, 30, factors = 3, noise = 0.4)
  x <- multinomial_rows(truth, 150)
  fit <- fit_counts(x, "logistic_normal")
  params <- fit$models[[1]]$params
  loadings <- params$means[-(1:2), ]
  centring <- diag(30) - 1 / 30
  estimate <- centring %*% (crossprod(loadings) + diag(params$noise)) %*% centring
  expect_equal(estimate, var(literal_clr(truth)), tolerance = 0.15, ignore_attr = TRUE)
  expect_lt(literal_msd(truth, predict(fit, x)), 0.7 * literal_msd(truth, replace_counts(x)))
  expect_identical(predict(fit, x), replace_counts(x, "logistic_normal"))
})

test_that("sparse, wide and tiny count tables come back whole", {
  withr::local_seed(2)
  wide <- cbind(multinomial_rows(factor_composition(8, 500), 100), 0)
  huge <- rbind(c(0, 3e9, 1), c(5, 4e9, 0))
  for (x in list(wide, huge, rbind(c(0, 4, 6)), rbind(c(0, 1), c(1, 0)))) {
    expect_no_warning(result <- replace_counts(x, "logistic_normal"))
    expect_true(all(result > 0))
    expect_equal(rowSums(result), rep(1, nrow(x)))
  }
})

test_that("the data choose the rank, up to the one given", {
  withr::local_seed(3)
  x <- punch_holes(factor_composition(60, 100, factors = 3), 0.1)
  variances <- function(...) {
    rowMeans(fit_missing(x, "lowrank", ...)$models[[1]]$params$means^2)[-(1:2)]
  }
  expect_gt(min(variances()[1:3]), 0.2)
  expect_lt(sum(variances()[-(1:3)]), 0.005)
  expect_identical(lengths(list(variances(rank = 2), variances(rank = 0))), c(2L, 0L))
})
