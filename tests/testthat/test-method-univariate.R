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

test_that("the lognormal fit is survreg's with cells under, above and between limits", {
  skip_if_not_installed("survival")
  withr::local_seed(3)
  case <- three_ways_censored(rlnorm(200, 0.2, 1.3))
  peer <- survival::survreg(case$surv ~ 1, dist = "lognormal")
  z <- (log(cbind(case$lower, case$upper)[!case$measured, ]) - coef(peer)) / peer$scale
  means <- apply(z, 1, function(ends) integrated_moments(ends[1], ends[2])[["mean"]])
  result <- replace_rounded(data.frame(a = case$part, b = 1:200 + 0.5), method = "lognormal")
  expected <- coef(peer)[[1]] + peer$scale * means
  expect_equal(log(result$a[!case$measured]), expected, tolerance = 1e-6)
})

test_that("the Kaplan-Meier fit is self-consistent with cells above and between limits", {
  skip_if_not_installed("survival")
  withr::local_seed(4)
  case <- three_ways_censored(signif(rlnorm(200, 0.2, 1.3), 3) + 1e-4)
  # The measured values, and a point for each set of bounds that holds none.
  points <- c(unique(case$lower[case$measured]), 0.65 * 0.2, sqrt(0.2 * 0.5), 7 / 0.65)
  inside <- outer(case$lower, points, "<=") & outer(case$upper, points, ">=")
  mass <- rep(1, length(points))
  for (step in 1:2000) mass <- mass * colSums(inside / as.vector(inside %*% mass)) / 200
  expected <- (inside %*% (mass * log(points))) / (inside %*% mass)
  result <- replace_rounded(data.frame(a = case$part, b = 1:200 + 0.5), method = "km")
  expect_equal(log(result$a), as.vector(expected), tolerance = 1e-6)
})

test_that("with one set of limits, Kaplan-Meier inserts what the constant rule does", {
  x <- data.frame(a = c("<1", "[1, 4]", "5", "8", ">13", "[1, 4]"), b = 1:6 + 0.5)
  expect_equal(replace_rounded(x, method = "km")$a, c(0.65, 2, 5, 8, 20, 2))
  fit <- fit_rounded(x, method = "km")
  new <- data.frame(a = c(">65", "[5.5, 6]", "[4.5, 9]"), b = 1.5)
  expect_equal(predict(fit, new)$a, c(100, sqrt(33), sqrt(40)))
})

test_that("a row's room truncates the lognormal law", {
  withr::local_seed(5)
  x <- data.frame(a = c(rlnorm(50), ">2"), b = c(rep(1.5, 50), 97))
  fit <- fit_rounded(x, method = "lognormal", total = NA, max_total = 100)
  law <- fit$models[[1]]$params$parts[[1]]
  z <- (log(2:3) - law$coef) / law$sd
  expect_equal(
    log(predict(fit, x)$a[51]), law$coef + law$sd * integrated_moments(z[1], z[2])[["mean"]]
  )
})
