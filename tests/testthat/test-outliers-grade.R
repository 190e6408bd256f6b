test_that("clean tables raise false alarms at the rate alpha", {
  skip_on_cran()
  withr::local_seed(1)
  for (size in list(c(21, 3), c(47, 6), c(90, 4))) {
    alarms <- replicate(400, {
      found <- coda_outliers(random_composition(size[1], size[2]), 0.1, parts = seq_len(size[2]))
      any(found$grade == "outlier")
    })
    expect_gt(binom.test(sum(alarms), 400, 0.1)$p.value, 0.005)
  }
})

test_that("a wrong part is found, named and called high or low", {
  withr::local_seed(2)
  x <- factor_composition(200, 6, noise = 0.2)
  # A row that was extreme before its error is not typical without that part either.
  ratios <- log(x[, -1] / x[, 1])
  x <- x[order(mahalanobis(ratios, colMeans(ratios), cov(ratios))), ]
  x[c(3, 50, 120), "p2"] <- 20 * x[c(3, 50, 120), "p2"]
  x[7, "p5"] <- x[7, "p5"] / 20
  x[9, ] <- x[9, ] * c(20, 0.05, 20, 0.05, 1, 1)
  found <- coda_outliers(x)
  expect_identical(which(found$grade == "outlier"), c(3L, 7L, 9L, 50L, 120L))
  expect_identical(found$part[c(3, 50, 120, 7, 9)], c("p2", "p2", "p2", "p5", NA))
  expect_identical(found$direction[c(3, 7, 9)], c("high", "low", NA))
  expect_identical(found$grade != "typical", found$distance^2 > qchisq(0.95, 5))
  expect_output(print(found), "p2 too high")
  expect_output(print(found), "no single part")
  rows <- sample(200)
  expect_equal(coda_outliers(x[rows, 6:1])$distance, found$distance[rows])
})

test_that("subcompositions are judged by the one fit", {
  withr::local_seed(3)
  x <- punch_holes(factor_composition(150, 5), 0.05)
  x[1, ] <- c(NA, 0, 1, NA, NA)
  x[2, ] <- c(1, 1, 1e6, 1, NA)
  expect_message(found <- coda_outliers(x), class = "codazero_message_complete_rows")
  complete <- x[complete.cases(x), ]
  centre <- log(coda_mean(complete, robust = TRUE))
  variance <- coda_var(complete, robust = TRUE)
  squared <- function(i, parts) {
    contrasts <- diag(5)[, parts[-1], drop = FALSE] - diag(5)[, parts[1]]
    ratios <- log(x[i, parts[-1]] / x[i, parts[1]])
    mahalanobis(ratios, as.vector(centre %*% contrasts), t(contrasts) %*% variance %*% contrasts)
  }
  expected <- sapply(2:150, function(i) squared(i, which(!is.na(x[i, ]))))
  expect_equal(found$distance[-1]^2, expected)
  expect_equal(found$df, c(0, rowSums(!is.na(x))[-1] - 1))
  expect_identical(found$grade[1:2], c(NA, "outlier"))
  without <- sapply(1:4, function(j) squared(2, (1:4)[-j]))
  expect_identical(found$candidates[[2]], colnames(x)[which(without <= qchisq(0.95, 2))])
})

test_that("the tabled quantile agrees with a fresh simulation, and is monotone", {
  withr::local_seed(4)
  x <- random_composition(60, 3)
  cutoff <- function(...) attr(coda_outliers(x, ...), "model")$cutoff
  expect_equal(cutoff(0.1, simulations = 600), cutoff(0.1), tolerance = 0.05)
  for (size in list(c(9, 2), c(500, 9), c(1e6, 3), c(300, 60))) {
    quantiles <- sapply(
      c(0.5, 0.1, 0.03, 0.01, 1e-4), tabled_quantile, rows = size[1], df = size[2]
    )
    expect_true(all(diff(quantiles) > 0))
  }
  expect_error(coda_outliers(x, simulations = 5), class = "codazero_error_argument")
})
