test_that("closure, perturbation and power follow their formulas", {
  withr::local_seed(1)
  x <- random_composition(7, 4, 50)
  y <- random_composition(7, 4)
  expect_equal(coda_close(x, 100), 2 * x)
  expect_equal(coda_perturb(x, y), close_rows(x * y))
  expect_equal(coda_perturb(x, y[2, 4:1]), close_rows(sweep(x, 2, y[2, ], "*")))
  expect_equal(coda_power(x, -3:3), close_rows(x^(-3:3)))
  expect_equal(coda_perturb(c(0, 1, NA, 3), 4:1), c(0, 0.5, NA, 0.5))
  expect_equal(coda_power(c(1e-300, 2e-300), 5), c(1, 32) / 33)
})

test_that("the inner product is the mean product of log-ratios", {
  x <- c(1, 4, 2, 9)
  y <- c(3, 1, 8, 2)
  ratios <- function(v) outer(log(v), log(v), "-")
  expect_equal(coda_inner(x, y), sum(ratios(x) * ratios(y)) / 8)
  expect_equal(coda_norm(x), sqrt(sum(ratios(x)^2) / 8))
  expect_identical(warned(coda_norm(c(1, NA, 3)), "incomplete"), NA_real_)
})

test_that("closing scales the limits of non-detects", {
  closed <- coda_close(data.frame(a = c("<1", "2"), b = c(4, 6), c = c(6, 2)), 100)
  expect_identical(format(closed$a), c("<10", "20"))
})

test_that("what has no result is an error", {
  expect_error(coda_power(c(0, 1, 2), -1), "replace_rounded", class = "codazero_error_zero")
  expect_error(coda_norm(c(0, 1, 2)), class = "codazero_error_zero")
  expect_error(coda_power(1:3, 1:2), class = "codazero_error_argument")
  expect_error(coda_perturb(c(0, 1), c(1, 0)), class = "codazero_error_empty_row")
  expect_error(coda_perturb(1:3, 1:4), class = "codazero_error_shape")
  expect_error(coda_perturb(diag(3) + 1, matrix(1, 2, 3)), class = "codazero_error_shape")
  expect_error(coda_perturb(c(a = 1, b = 2), c(a = 1, c = 2)), class = "codazero_error_names")
})

test_that("arguments may be 64-bit integers", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64
  expect_equal(coda_power(c(1, 2, 3), big(2)), c(1, 4, 9) / 14)
  expect_equal(coda_alr(c(1, 2, 4), ref = big(2)), log(c(0.5, 2)))
  expect_identical(dim(coda_basis(big(4))), 4:3)
  expect_identical(dim(coda_simulate(big(5), c(1, 2, 3), diag(2))), c(5L, 3L))
  test <- function(times) withr::with_seed(1, coda_test(bauxite, 1:332 %% 2, permutations = times))
  expect_identical(test(big(19))$p.value, test(19)$p.value)
})

test_that("closing parts in different units raises a warning", {
  x <- data.frame(Cu_ppm = 500, Zn_pct = 0.15)
  expect_warning(coda_close(x), class = "codazero_warning_units")
  converted <- data.frame(Cu_ppm = x$Cu_ppm, Zn_mg_kg = 1e4 * x$Zn_pct)
  expect_equal(unlist(coda_close(converted), use.names = FALSE), c(0.25, 0.75))
})
