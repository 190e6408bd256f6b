two_limits <- function() {
  values <- signif(exp(stats::rnorm(150)), 2)
  limits <- rep(c(0.3, 0.8, 1.5), 50)
  seen <- values >= limits
  list(x = cbind(values * seen, 100 + 1:150), dl = cbind(limits, 0, deparse.level = 0), seen = seen,
       time = pmax(values, limits), limits = limits)
}

test_that("the lognormal fit is survreg's, and inserts its geometric mean under the limit", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  case <- two_limits()
  peer <- survival::survreg(
    survival::Surv(case$time, case$seen, type = "left") ~ 1, dist = "lognormal"
  )
  expected <- sapply(log(case$limits[!case$seen]), function(bound) {
    integrate(function(l) l * dnorm(l, coef(peer), peer$scale), -Inf, bound)$value /
      pnorm(bound, coef(peer), peer$scale)
  })
  result <- replace_rounded(case$x, case$dl, "lognormal")
  expect_equal(log(result[!case$seen, 1]), expected, tolerance = 1e-5)
})

test_that("the Kaplan-Meier fit is survfit's on the flipped values", {
  skip_if_not_installed("survival")
  withr::local_seed(2)
  case <- two_limits()
  peer <- survival::survfit(survival::Surv(100 - case$time, case$seen) ~ 1)
  values <- c(round(100 - peer$time, 9), 0.65 * 0.3)
  mass <- -diff(c(1, peer$surv, 0))
  expected <- sapply(case$limits[!case$seen], function(limit) {
    weighted.mean(log(values), mass * (values < limit))
  })
  expect_equal(log(replace_rounded(case$x, case$dl, "km")[!case$seen, 1]), expected)
})
