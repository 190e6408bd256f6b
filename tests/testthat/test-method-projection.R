test_that("missing parts take the mean's log-ratios to the observed ones", {
  withr::local_seed(1)
  open <- punch_holes(random_composition(30, 5) * exp(rnorm(30)), 0.15)
  centre <- coda_mean(open)
  expected <- t(apply(open, 1, function(row) {
    ifelse(is.na(row), centre * exp(mean(log(row / centre), na.rm = TRUE)), row)
  }))
  expect_equal(replace_missing(open, "projection"), expected)
  expect_equal(replace_missing(close_rows(open, 100), "projection"), close_rows(expected, 100))
})

test_that("a part that no row links to the others cannot be filled", {
  x <- cbind(a = c(1, 2, 3), b = c(5, 1, 1), c = NA)
  error <- expect_error(replace_missing(x, "projection"), class = "codazero_error_undetermined")
  expect_equal(error$parts, "c")
  expect_error(replace_missing(x, "projection", value = 1), class = "codazero_error_argument")
})
