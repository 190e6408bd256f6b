x <- c(0, 0.4, 0.6)

test_that("a wrong method or option gets a suggestion", {
  expect_error(replace_rounded(x, 0.1, "multiplicatve"), "Did you mean \"multiplicative\"")
  expect_error(replace_counts(x, "GBM"), "Did you mean \"gbm\"", class = "codazero_error_argument")
  expect_error(replace_rounded(x, 0.1, frc = 0.5), "Did you mean `frac`")
  expect_error(replace_rounded(x, 0.1, robust = TRUE), "does not use `robust`")
  expect_error(replace_rounded(x, 0.1, "simple", 0.5), class = "codazero_error_argument")
  expect_error(coda_mean(x, na.rm = TRUE), class = "codazero_error_argument")
})

test_that("arguments of the wrong type are classed errors", {
  for (bad in list(NA, NULL, "a", c(1, 2), -1, list())) {
    expect_error(replace_rounded(x, 0.1, frac = bad), "frac", class = "codazero_error_argument")
    expect_error(replace_rounded(x, 0.1, bad), "method", class = "codazero_error_argument")
    expect_error(replace_counts(0:2, adjust = bad), "adjust", class = "codazero_error_argument")
    expect_error(replace_counts(0:2, threshold = bad), class = "codazero_error_argument")
  }
})
