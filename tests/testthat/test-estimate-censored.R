test_that("with one censored log-ratio, the moments are those of survreg", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  case <- three_ways_censored(rlnorm(400))
  peer <- survival::survreg(case$surv ~ 1, dist = "lognormal")
  variation <- coda_variation(data.frame(a = case$part, b = 1), zeros = "censored")
  expect_equal(variation$mean["a", "b"], coef(peer)[[1]], tolerance = 0.01)
  expect_equal(variation$var["a", "b"], peer$scale^2 * 400 / 399, tolerance = 0.005)
})

test_that("following the warning gives the moments of the complete table", {
  withr::local_seed(2)
  truth <- exp(matrix(rnorm(6000), 1500) %*% chol(0.5^abs(outer(1:4, 1:4, "-"))))
  colnames(truth) <- letters[1:4]
  case <- censored_case(truth, 0.4)
  expect_warning(coda_mean(case$x), "censored", class = "codazero_warning_zeros_ignored")
  clr <- literal_clr(truth)
  for (robust in c(FALSE, TRUE)) {
    centre <- coda_mean(case$x, zeros = "censored", dl = case$dl, robust = robust)
    expect_lt(max(abs(literal_clr(rbind(centre)) - colMeans(clr))), 0.06)
    variance <- coda_var(case$x, zeros = "censored", dl = case$dl, robust = robust)
    expect_equal(variance, var(clr), tolerance = if (robust) 0.1 else 0.04)
  }
  total <- sum(diag(var(clr)))
  expect_equal(coda_totvar(case$x, zeros = "censored", dl = case$dl), total, tolerance = 0.03)
  expect_lt(coda_totvar(replace_rounded(case$x, case$dl, "em", absolute = TRUE)), 0.92 * total)
})

test_that("on complete data they are the ordinary estimators", {
  expect_equal(coda_var(bauxite, zeros = "censored"), var(literal_clr(as.matrix(bauxite))))
})

test_that("the robust estimate resists wild rows", {
  withr::local_seed(3)
  case <- censored_case(factor_composition(300, 5), 0.2)
  case$x[1:10, ] <- exp(rnorm(50, 8, 4))
  total <- function(...) coda_totvar(case$x, zeros = "censored", dl = case$dl, ...)
  expect_equal(total(robust = TRUE), sum(diag(var(literal_clr(case$truth)))), tolerance = 0.25)
  expect_gt(total(), 1.5 * total(robust = TRUE))
})

test_that("what cannot be estimated is an error that says why", {
  x <- cbind(a = c(1, 2, 3), b = c(2, 0, 1), never = 0)
  expect_error(
    coda_mean(x, zeros = "censored", dl = 0.5), "never", class = "codazero_error_empty_part"
  )
  expect_named(coda_mean(x, zeros = "censored", dl = 0.5, parts = c("a", "b")), c("a", "b"))
  expect_error(coda_mean(x, dl = 0.5), "censored", class = "codazero_error_argument")
  expect_error(
    coda_var(x[2, 1:2], zeros = "censored", dl = 0.5), class = "codazero_error_too_few_rows"
  )
  expect_error(
    coda_mean(replace(matrix(1:6000, 3), 1, 0), zeros = "censored", dl = 0.5), "replace_rounded",
    class = "codazero_error_too_large"
  )
})

test_that("a cell above a limit is no true absence", {
  x <- data.frame(a = c("1.5", ">9", "3"), b = c(2, 3, 1.5), c = c(1, 1.5, 2))
  expect_warning(coda_mean(x, zeros = "structural"), class = "codazero_warning_zeros_ignored")
})
