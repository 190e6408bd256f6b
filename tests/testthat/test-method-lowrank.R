test_that("the data choose the rank, up to the one given", {
  withr::local_seed(3)
  x <- punch_holes(factor_composition(60, 100, factors = 3), 0.1)
  variances <- function(...) colMeans(fit_missing(x, "lowrank", ...)$models[[1]]$params$loadings^2)
  expect_gt(min(variances()[1:3]), 0.2)
  expect_lt(sum(variances()[-(1:3)]), 0.005)
  expect_identical(lengths(list(variances(rank = 2), variances(rank = 0))), c(2L, 0L))
})

test_that("a missing cell gets the weighted regression of its row on the parameters", {
  withr::local_seed(4)
  x <- punch_holes(factor_composition(50, 9), 0.1) * runif(50, 1, 9)
  data <- data.frame(side = rep(c(-1, 1), 25))
  fit <- fit_missing(x, "lowrank", covariates = data)
  params <- fit$models[[1]]$params
  factors <- 2 + seq_len(ncol(params$loadings))
  result <- predict(fit, x, covariates = data)
  for (i in which(rowSums(is.na(x)) > 0)) {
    # The unknowns are the factors and the level. Uncertain loadings add to the normal equations.
    design <- c(1, data$side[i])
    basis <- cbind(params$loadings, 1)
    precision <- diag(c(factors * 0 + 1, 0))
    pull <- 0
    for (j in which(!is.na(x[i, ]))) {
      doubt <- rbind(params$uncertainty[factors, , j], 0)
      residual <- log(x[i, j]) - sum(design * params$coef[, j])
      second <- tcrossprod(basis[j, ]) + cbind(doubt[, factors], 0)
      precision <- precision + second / params$noise[j]
      pull <- pull + (basis[j, ] * residual - doubt[, 1:2] %*% design) / params$noise[j]
    }
    expected <- exp(c(design %*% params$coef) + c(basis %*% solve(precision, pull)))
    expect_equal(result[i, is.na(x[i, ])], expected[is.na(x[i, ])], ignore_attr = TRUE)
  }
})

test_that("covariates that matter lower the error", {
  withr::local_seed(5)
  data <- data.frame(depth = rnorm(150), rock = sample(c("a", "b", "c"), 150, TRUE))
  shift <- model.matrix(~ depth + rock, data) %*% matrix(rnorm(20, sd = 0.7), 4)
  case <- censored_case(close_rows(factor_composition(150, 5, 1) * exp(shift)), 0.3)
  error <- function(...) literal_msd(case$truth, replace_rounded(case$x, case$dl, "lowrank", ...))
  expect_lt(error(covariates = data), 0.6 * error())
})

test_that("cells above and between limits are estimated inside them, better than by a constant", {
  withr::local_seed(6)
  truth <- exp(outer(rnorm(200), seq(-1.5, 1.5, length.out = 8)) + rnorm(1600, sd = 0.3))
  colnames(truth) <- paste0("p", 1:8)
  ends <- apply(truth[, 1:2], 2, quantile, c(0.1, 0.7), names = FALSE)
  high <- truth[, 1] > ends[2, 1]
  middle <- truth[, 2] > ends[1, 2] & truth[, 2] < ends[2, 2]
  x <- as.data.frame(truth)
  x$p1 <- as_part(replace(x$p1, high, NA), lower = ifelse(high, ends[2, 1], NA))
  x$p2 <- as_part(
    replace(x$p2, middle, NA),
    lower = ifelse(middle, ends[1, 2], NA), upper = ifelse(middle, ends[2, 2], NA)
  )
  filled <- lapply(c("lowrank", "multiplicative"), function(method) {
    sapply(replace_rounded(x, method = method), as.double)
  })
  expect_true(all(filled[[1]][high, 1] > ends[2, 1]))
  expect_true(all(filled[[1]][middle, 2] > ends[1, 2] & filled[[1]][middle, 2] < ends[2, 2]))
  errors <- sapply(filled, function(values) colSums(log(values / truth)^2)[1:2])
  expect_lt(max(errors[, 1] / errors[, 2]), 0.7)
})

test_that("the room in a row is part of the model, and not only a cap", {
  withr::local_seed(7)
  x <- cbind(a = exp(rnorm(200, 3, 0.4)), b = runif(200, 9, 11), c = runif(200, 9, 11))
  x[1, ] <- c(NA, 35, 35)
  filled <- function(max_total = Inf) {
    replace_missing(x, "lowrank", total = NA, max_total = max_total)[[1, "a"]]
  }
  expect_gt(filled(), 60)
  # The mean of a normal log with a standard deviation of 0.4, given that it is under log(30).
  z <- log(30 / filled()) / 0.4
  expected <- filled() * exp(-0.4 * dnorm(z) / pnorm(z))
  expect_equal(filled(max_total = 100), expected, tolerance = 0.04)
})
