test_that("one bounded cell has the mean that integration gives, however deep or narrow", {
  fit <- known_normal_fit(c(0.5, -1), rbind(c(1, 0.6), c(0.6, 2)))
  centre <- 0.5 + 0.3 * (log(3) + 1)
  spread <- sqrt(1 - 0.18)
  ends <- rbind(
    cbind(-Inf, c(3, 0, -2, -5.9, -6.1, -40)), cbind(c(-3, 0, 5.9, 6.1, 40), Inf),
    c(-1, 2), c(-0.2, 0.2), c(1, 1.001), c(3, 3.2), c(8, 9), c(-40, -39.5), c(-20, 3)
  )
  expected <- apply(ends, 1, function(z) integrated_moments(z[1], z[2])[["mean"]])
  bounds <- exp(centre + spread * ends)
  x <- data.frame(a = bounded_part(bounds[, 1], bounds[, 2]), b = 3, c = 1)
  expect_equal(log(predict(fit, x)$a), centre + spread * expected, tolerance = 1e-8)
})

test_that("a bounded cell's variance is that of integration, as its neighbour's draws show", {
  withr::local_seed(1)
  fit <- known_normal_fit(c(0, 0), rbind(c(1, 0.8), c(0.8, 1)))
  for (z in list(c(-Inf, -1), c(2, Inf), c(-1, 2), c(0.5, 0.7), c(7, 8))) {
    exact <- integrated_moments(z[1], z[2])
    x <- data.frame(a = bounded_part(rep(exp(z[1]), 4000), exp(z[2])), b = NA_real_, c = 1)
    logs <- log(draw_replacements(fit, x, 1)[[1]])
    expect_true(all(logs$a > z[1] & logs$a < z[2]))
    expect_lt(abs(mean(logs$a) - exact[["mean"]]), 4 * sqrt(exact[["var"]] / 4000))
    expect_equal(var(logs$a) / exact[["var"]], 1, tolerance = 0.15)
    expect_equal(var(logs$b) / (0.36 + 0.64 * exact[["var"]]), 1, tolerance = 0.1)
  }
})

test_that("two cells are truncated jointly, in the estimate and in the draws", {
  withr::local_seed(1)
  variance <- rbind(c(1, 0.8), c(0.8, 1))
  fit <- known_normal_fit(c(0, 0), variance)
  steps <- as.matrix(expand.grid(1:300 - 0.5, 1:300 - 0.5)) / 300
  boxes <- list(rbind(c(-7, -6), c(-0.5, 0.3)), rbind(c(1, -1), c(7, 0.5)))
  for (box in boxes) {
    grid <- t(box[1, ] + t(steps) * (box[2, ] - box[1, ]))
    exact <- cov.wt(grid, exp(-mahalanobis(grid, c(0, 0), variance) / 2), method = "ML")
    ends <- exp(ifelse(abs(box) > 5, box * Inf, box))
    x <- data.frame(
      a = bounded_part(ends[1, 1], ends[2, 1]), b = bounded_part(ends[1, 2], ends[2, 2]), c = 1
    )
    expect_lt(max(abs(log(unlist(predict(fit, x)[1:2])) - exact$center)), 0.01)
    draws <- log(draw_replacements(fit, x[rep(1, 3000), ], 1)[[1]][1:2])
    expect_lt(max(abs(colMeans(draws) - exact$center)), 0.04)
    expect_lt(max(abs(cov(draws) - exact$cov)), 0.08 * max(exact$cov))
  }
})

test_that("the room under max_total truncates the law, in the estimate and in the draws", {
  withr::local_seed(2)
  variance <- rbind(c(1, 0.3), c(0.3, 1))
  fit <- known_normal_fit(c(0.5, 0), variance, max_total = 3)
  one <- predict(fit, data.frame(a = NA_real_, b = 1, c = 1))
  spread <- sqrt(0.91)
  expected <- 0.5 + spread * integrated_moments(-Inf, -0.5 / spread)[["mean"]]
  expect_equal(log(one$a), expected, tolerance = 1e-8)

  free <- t(c(0.5, 0) + t(matrix(rnorm(4e5), ncol = 2) %*% chol(variance)))
  exact <- free[rowSums(exp(free)) < 2, ]
  x <- data.frame(a = NA_real_, b = NA_real_, c = 1)
  expect_lt(max(abs(log(unlist(predict(fit, x)[1:2])) - colMeans(exact))), 0.1)
  draws <- draw_replacements(fit, x[rep(1, 3000), ], 1)[[1]]
  expect_lt(max(rowSums(draws)), 3)
  expect_lt(max(abs(colMeans(log(draws[1:2])) - colMeans(exact))), 0.04)
  expect_lt(max(abs(cov(log(draws[1:2])) - cov(exact))), 0.04)
})

test_that("with cells under, above and between limits, and covariates, EM is survreg's fit", {
  skip_if_not_installed("survival")
  withr::local_seed(1)
  dose <- rnorm(300)
  case <- three_ways_censored(exp(dose + rnorm(300)))
  x <- data.frame(a = case$part, b = 1)
  peer <- survival::survreg(case$surv ~ dose, dist = "lognormal")
  fit <- fit_rounded(
    x, method = "em", total = NA, shrinkage = 1e-9, tol = 1e-8, covariates = data.frame(dose),
    missing = "replace", absolute = FALSE
  )
  new <- data.frame(dose = c(-1, 2))
  predicted <- predict(fit, data.frame(a = NA_real_, b = c(1, 1)), covariates = new)$a
  expect_equal(log(predicted), unname(predict(peer, new, type = "lp")), tolerance = 2e-3)
  expect_equal(2 * sqrt(fit$models[[1]]$params$var[1, 1]), peer$scale, tolerance = 2e-3)
})

test_that("above a limit, EM has under 0.7 of the constant rule's squared error", {
  withr::local_seed(4)
  shares <- factor_composition(400, 8)
  normal <- exp(matrix(rnorm(3200), 400) %*% chol(0.8^abs(outer(1:8, 1:8, "-"))))
  for (truth in list(shares, shares * rlnorm(400), normal)) {
    limits <- apply(truth, 2, quantile, 0.8)
    above <- truth > rep(limits, each = 400) & col(truth) %% 2 == 0
    x <- as.data.frame(truth)
    for (j in c(2, 4, 6, 8)) x[[j]] <- ifelse(above[, j], paste0(">", limits[j]), truth[, j])
    error <- function(values) mean(log(values[above] / truth[above])^2)
    filled <- as.matrix(replace_rounded(x, method = "em", total = if (sum(truth) > 401) NA else 1))
    expect_lt(error(filled), 0.7 * error(matrix(limits / 0.65, 400, 8, byrow = TRUE)))
  }
})

test_that("on the amounts themselves, one censored part has survreg's regression on the others", {
  skip_if_not_installed("survival")
  withr::local_seed(6)
  others <- data.frame(b = rlnorm(300), c = rlnorm(300))
  case <- three_ways_censored(sqrt(others$b) * rlnorm(300))
  peer <- survival::survreg(case$surv ~ log(b) + log(c), others, dist = "lognormal")
  x <- cbind(others, a = case$part)
  fit <- fit_rounded(x, method = "em", shrinkage = 1e-9, tol = 1e-8, missing = "replace")
  new <- data.frame(b = c(0.1, 5), c = c(2, 7), a = NA_real_)
  expect_equal(log(predict(fit, new)$a), unname(predict(peer, new, type = "lp")), tolerance = 1e-5)
  expect_error(
    replace_rounded(censor_below(bauxite, 0.01), 0.01, "em", absolute = TRUE), "total = NA",
    class = "codazero_error_argument"
  )
})

test_that("an effect stays finite where a part is never measured in one group", {
  withr::local_seed(5)
  x <- data.frame(site = rep(c("a", "b"), 20), factor_composition(40, 4))
  x$p1[x$site == "b"] <- 0
  limit <- min(x$p1[x$site == "a"])
  filled <- replace_rounded(x, limit, "em", total = NA, covariates = ~site)$p1[x$site == "b"]
  expect_true(all(filled > limit / 1000 & filled < limit))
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
