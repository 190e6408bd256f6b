# The expected logs of the holes of a row of three parts, whose last is observed as 1.
em_estimates <- function(row, limits, mean, variance) {
  lift <- rbind(diag(2), 0) - 1 / 3
  params <- list(mean = as.vector(lift %*% mean), var = lift %*% variance %*% t(lift), df = Inf)
  input <- list(values = rbind(row), target = NA_real_, fills_missing = TRUE, limit = rbind(limits))
  function(seed = NULL) log(cpp_complete_em(input, params, seed, identity, 1L)[1, 1:2])
}

test_that("one truncated hole has the mean that integration gives, however deep", {
  variance <- rbind(c(1, 0.6), c(0.6, 2))
  centre <- 0.5 + 0.3 * (log(3) + 1)
  spread <- sqrt(1 - 0.18)
  for (z in c(3, 0, -2, -5.9, -6.1, -40)) {
    bound <- centre + z * spread
    weight <- function(gap) exp(z * gap - gap^2 / 2)
    gap <- integrate(function(g) g * weight(g), 0, Inf, rel.tol = 1e-10)$value /
      integrate(weight, 0, Inf, rel.tol = 1e-10)$value
    estimate <- em_estimates(c(0, 3, 1), c(exp(bound), NA, NA), c(0.5, -1), variance)
    expect_equal(estimate()[1], bound - spread * gap, tolerance = 1e-8)
  }
})

test_that("two holes are truncated jointly, in the estimate and in the draws", {
  variance <- rbind(c(1, 0.8), c(0.8, 1))
  grid <- as.matrix(expand.grid(-0.5 - (1:500 - 0.5) / 80, 0.3 - (1:500 - 0.5) / 80))
  exact <- cov.wt(grid, exp(-mahalanobis(grid, c(0, 0), variance) / 2), method = "ML")
  estimate <- em_estimates(c(0, 0, 1), exp(c(-0.5, 0.3, NA)), c(0, 0), variance)
  expect_lt(max(abs(estimate() - exact$center)), 0.01)
  draws <- t(sapply(1:3000, estimate))
  expect_lt(max(abs(colMeans(draws) - exact$center)), 0.04)
  expect_equal(cov(draws), exact$cov, tolerance = 0.08, ignore_attr = TRUE)
})

test_that("with one censored log-ratio, EM finds the maximum of the likelihood", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  ratio <- rnorm(300)
  x <- cbind(ifelse(ratio < 0.3, 0, exp(ratio)), 1)
  fit <- fit_rounded(x, exp(0.3), "em", total = NA, shrinkage = 1e-9, tol = 1e-9)$models[[1]]$params
  peer <- survival::survreg(
    survival::Surv(pmax(ratio, 0.3), ratio >= 0.3, type = "left") ~ 1, dist = "gaussian"
  )
  expect_equal(2 * fit$mean[1], coef(peer)[[1]], tolerance = 1e-4)
  expect_equal(2 * sqrt(fit$var[1, 1]), peer$scale, tolerance = 1e-4)
})

test_that("known parameters are recovered through zeros and missing values", {
  withr::local_seed(2)
  truth <- factor_composition(4000, 6)
  # In the model a limit bounds a ratio, so the limits are set on ratios to the last part.
  truth <- truth / truth[, 6]
  case <- censored_case(truth, 0.35)
  x <- cbind(punch_holes(case$x[, -6], 0.1), case$x[, 6])
  params <- fit_rounded(unname(x), unname(case$dl), "em", missing = "replace")$models[[1]]$params
  expect_lt(max(abs(params$mean - colMeans(literal_clr(truth)))), 0.02)
  expect_equal(params$var, var(literal_clr(truth)), tolerance = 0.03, ignore_attr = TRUE)
})

test_that("the robust fits resist wild rows", {
  withr::local_seed(3)
  case <- censored_case(factor_composition(300, 6, noise = 0.15), 0.2)
  case$x[1:20, ] <- exp(rnorm(120, 3, 2))
  error <- function(...) {
    replaced <- replace_rounded(case$x, case$dl, ..., total = NA)
    literal_msd(case$truth[-(1:20), ], replaced[-(1:20), ])
  }
  for (method in c("em", "regression")) expect_lt(error(method, robust = TRUE), 0.6 * error(method))
})

test_that("a limit is a share of the whole in a row that was closed again", {
  x <- as.matrix(bauxite)
  dl <- c(Fe2O3 = 0.235)
  reclosed <- replace_rounded(censor_below(x, dl), dl, "em")
  expect_lt(max(reclosed[x[, 3] < dl, 3]), dl)
  expect_lt(abs(mean(log(reclosed[, 3] / x[, 3]))), 0.005)
})
