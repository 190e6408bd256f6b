# (3.1) and (3.2) with our rules for unseen parts and overfull rows, one row at a time.
literal_bm <- function(x, method, prior, adjust = TRUE) {
  parts <- ncol(x)
  smallest <- apply(x / rowSums(x), 2, function(share) min(Inf, share[share > 0]))
  t(sapply(seq_len(nrow(x)), function(i) {
    n <- sum(x[i, ])
    others <- colSums(x[-i, , drop = FALSE])
    t <- switch(if (is.character(prior)) prior else "given",
      uniform = rep(1 / parts, parts),
      data = ifelse(others == 0, 0.325, others) / sum(others),
      given = if (is.matrix(prior)) prior[i, ] else prior
    )
    s <- switch(method,
      gbm = 1 / exp(mean(log(t))), sq = sqrt(n), laplace = parts, jeffreys = parts / 2, perks = 1
    )
    value <- if (method == "czm") rep(0.325 / n, parts) else t * s / (n + s)
    if (adjust) value <- ifelse(value > smallest, 0.65 * smallest, value)
    zero <- x[i, ] == 0
    mass <- sum(value[zero])
    row <- ifelse(zero, value, x[i, ] / n * if (mass < 1) 1 - mass else 1)
    row / sum(row)
  }))
}

bayesian <- c("gbm", "sq", "laplace", "jeffreys", "perks")

test_that("the paper's examples come out", {
  first <- sapply(bayesian[5:2], function(method) replace_counts(c(0, 4, 6), method)[1])
  expect_printed(first, c(0.0303030, 0.0434783, 0.0769231, 0.0800844), 7)
  expect_printed(replace_counts(c(0, 4, 6), "jeffreys"), c(0.0435, 0.3826, 0.5739), 4)
  expect_equal(replace_counts(c(0, 4, 6), "czm"), c(0.0325, 0.387, 0.5805))
  expect_equal(replace_counts(c(0, 4, 6), "sq", strength = 10 / 11), c(1, 14, 21) / 36)

  gbm <- expect_silent(replace_counts(rbind(c(0, 4, 6), c(1, 14, 21))))
  expect_printed(gbm[1, 1], 0.00975667, 8)
  expect_printed(gbm[1, 2:3], c(0.396097, 0.594146), 6)
  expect_equal(gbm[2, ], c(1, 14, 21) / 36)
})

test_that("every method is its formula, under every prior", {
  withr::local_seed(1)
  x <- random_counts(15, 45)
  x[, 1] <- c(3L, integer(14))
  priors <- list("uniform", "data", random_composition(1, 45)[1, ], random_composition(15, 45))
  for (adjust in c(TRUE, FALSE)) {
    for (method in bayesian) {
      for (prior in priors) {
        expect_equal(
          replace_counts(x, method, prior = prior, adjust = adjust),
          literal_bm(x, method, prior, adjust)
        )
      }
    }
    expect_equal(replace_counts(x, "czm", adjust = adjust), literal_bm(x, "czm", "uniform", adjust))
  }
  expect_equal(replace_counts(x), literal_bm(x, "gbm", "data"))
  expect_equal(replace_counts(x, "sq"), literal_bm(x, "sq", "uniform"))
})

test_that("singletons and empty parts are kept, with one warning for the empty ones", {
  x <- rbind(c(120, 0, 15, 0, 0, 0), c(85, 3, 0, 0, 0, 0), c(0, 1, 22, 6, 0, 0))
  warnings <- capture_warnings(result <- replace_counts(x))
  expect_length(warnings, 1)
  expect_match(warnings, "parts 5 and 6")
  expect_equal(result, literal_bm(x, "gbm", "data"))
})

test_that("CZM on 100 parts with 20 counts a row is rescued by the simple rule", {
  withr::local_seed(2)
  x <- t(rmultinom(200, 20, rep(0.01, 100)))
  expect_true(all(rowSums(x == 0) * 0.325 / 20 > 1))
  warning <- expect_warning(result <- replace_counts(x, "czm"), class = "codazero_warning_rescued")
  expect_equal(warning$rows, 1:200)
  expect_equal(result, close_rows(ifelse(x == 0, 0.325, x)))
  pseudo <- suppressWarnings(replace_counts(x, "czm", output = "counts"))
  expect_equal(pseudo, ifelse(x == 0, 0.325, x))
})

test_that("a lone row takes the uniform prior, and says so", {
  expect_warning(result <- replace_counts(c(0, 4, 6)), class = "codazero_warning_lone_row")
  expect_equal(result[1], 1 / 13)
})

test_that("counts of any size keep their precision", {
  big <- rbind(c(0L, 2000000000L, 2000000000L), c(5L, 2000000000L, 1000000000L), c(7L, 0L, 3L))
  expect_equal(log(replace_counts(big)), log(literal_bm(big + 0, "gbm", "data")))
  withr::local_seed(3)
  huge <- random_counts(10, 30) * 1e150
  expect_equal(log(replace_counts(huge)), log(literal_bm(huge, "gbm", "data")))
})

test_that("unusable priors are refused", {
  x <- rbind(c(0, 4, 6), c(1, 14, 21))
  for (prior in list(c(1, 2, 3), c(0, 0.5, 0.5), c(NA, 0.5, 0.5), "unifrom")) {
    expect_error(replace_counts(x, prior = prior), class = "codazero_error_argument")
  }
  expect_error(replace_counts(x, strength = 1:3), class = "codazero_error_argument")
  expect_error(replace_counts(x, "czm", prior = "data"), "prior", class = "codazero_error_argument")
})
