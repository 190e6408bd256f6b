test_that("new counts use the training totals as they are", {
  training <- rbind(c(0, 4, 6, 0), c(1, 14, 21, 0))
  fit <- suppressWarnings(fit_counts(training, adjust = FALSE))
  prior <- c(1, 18, 27, 0.325) / 46
  inserted <- prior / (exp(mean(log(prior))) * 8 + 1)
  expected <- c(inserted[1], c(3, 5) / 8 * (1 - inserted[1] - inserted[4]), inserted[4])
  expect_equal(expect_silent(predict(fit, c(0, 3, 5, 0))), expected)
})

test_that("new rows are capped by the training table", {
  fit <- fit_counts(rbind(c(1, 499, 500), c(10, 10, 10)), "laplace")
  expect_equal(predict(fit, c(0, 1, 1))[1], 0.65 * 0.001)
})

test_that("a fit remembers limits, means and the total", {
  training <- cbind(a = c(10, 40, 0), b = c(50, 20, 30), c = c(40, 40, 70)) * 14.4
  fit <- suppressMessages(fit_rounded(training[c(1:3, 1:2), ], missing = "replace"))
  new <- rbind(c(a = 0, b = 720, c = 720), c(NA, 720, 720), c(NA, 100, 100))
  result <- suppressMessages(predict(fit, new))
  expect_equal(result[, "a"], c(0.65 * 144, 288, 1240))
  expect_equal(rowSums(result), rep(1440, 3))
  expect_error(predict(fit, c(a = 0.2, b = 0.4, c = 0.4)), class = "codazero_error_total")
})

test_that("columns are matched by name, and others ride along", {
  fit <- fit_rounded(cbind(a = c(1, 9), b = c(5, 70), c = c(3, 3)), c(1, 2, 3), frac = 1)
  new <- data.frame(c = 0, depth = 0, a = 0, b = 8)
  expect_identical(predict(fit, new), data.frame(c = 3, depth = 0, a = 1, b = 8))
  expect_warning(
    high <- predict(fit, new, dl = c(7, 6, 5)), class = "codazero_warning_high_constant"
  )
  expect_equal(unlist(high), c(c = 7, depth = 0, a = 6, b = 8))
  expect_identical(predict(fit, c(0, 0, 5)), c(1, 2, 5))
  expect_error(predict(fit, new[-1]), "column c", class = "codazero_error_names")
  expect_error(predict(fit, c(1, 2)), class = "codazero_error_shape")
  expect_error(predict(fit), class = "codazero_error_argument")
  expect_error(predict(fit, new, frac = 1), class = "codazero_error_argument")
})

test_that("new cells' own limits come before learnt ones", {
  fit <- fit_rounded(data.frame(a = c("<2", "9"), b = c(5, 70)), frac = 1)
  expect_equal(predict(fit, data.frame(a = c("<3", "0"), b = 1))$a, c(3, 2))
})

test_that("arguments that varied by row are asked for again", {
  x <- rbind(c(0, 4, 6), c(1, 14, 21))
  fit <- fit_counts(x, "sq", strength = c(1, 2), adjust = FALSE)
  expect_error(predict(fit, x), "strength", class = "codazero_error_argument")
  expect_equal(predict(fit, x, strength = 5)[1, 1], 1 / 9)
})

test_that("new rows need groups that the fit has seen", {
  x <- data.frame(site = c("n", "n", "s", "s"), a = c(2, 8, 30, 30), b = c(50, 9, 1, 70))
  fit <- by_groups(fit_missing(x, groups = "site"))
  new <- data.frame(site = c("s", "n"), a = NA, b = 1)
  expect_equal(predict(fit, new)$a, c(30, 4))
  expect_equal(predict(fit, new[-1], groups = c("n", "n"))$a, c(4, 4))
  expect_error(predict(fit, new, groups = c("n", "w")), "group w", class = "codazero_error_groups")
  expect_error(predict(fit, new[-1]), class = "codazero_error")
  expect_error(predict(fit_missing(x), new, groups = "site"), class = "codazero_error_groups")
})

test_that("a fit is plain data whose size does not grow with the rows", {
  withr::local_seed(1)
  fit <- function(n) {
    x <- punch_holes(random_composition(n, 5), 0.1, 0)
    fit_rounded(x, matrix(0.01, n, 5), total = NA)
  }
  expect_equal(length(serialize(fit(50), NULL)), length(serialize(fit(5000), NULL)))
  expect_true(all(rapply(unclass(fit(50)), is.atomic)))
})

test_that("a fit from a later version is refused", {
  fit <- fit_counts(microbes)
  fit$format_version <- 99L
  expect_error(predict(fit, microbes), class = "codazero_error_format_version")
})

test_that("predict() reads an unnamed `dl` in the order of the fit's `parts`", {
  x <- data.frame(a = c(1, 0, 3), b = c(0, 2, 2), c = c(4, 5, 0))
  parts <- c("b", "c", "a")
  dl <- rbind(c(0.1, 0.2, 0.3), c(0.4, 0.5, 0.6), c(0.7, 0.8, 0.9))
  fit <- fit_rounded(x, dl, parts = parts, frac = 1)
  expected <- data.frame(a = c(1, 0.6, 3), b = c(0.1, 2, 2), c = c(4, 5, 0.8))
  expect_equal(predict(fit, x, dl = dl), expected)
  expect_equal(predict(fit, x[3:1], dl = dl), expected[3:1])
  expect_equal(predict(fit, x[2, ], dl = dl[2, ]), expected[2, ])
})
