test_that("the index leaves each row out", {
  withr::local_seed(1)
  x <- random_composition(12, 4)
  z <- log(x[, -4] / x[, 4])
  expected <- sapply(1:12, function(i) {
    q <- mahalanobis(z[i, ], colMeans(z[-i, ]), cov(z[-i, ])) / (1 + 1 / 11)
    pbeta(q / (q + 10), 3 / 2, 8 / 2)
  })
  expect_equal(coda_atypicality(x), expected)
  expect_error(coda_atypicality(x[1:4, ]), class = "codazero_error_too_few_rows")
  expect_error(
    coda_atypicality(close_rows(cbind(x, 2 * x[, 1]))), class = "codazero_error_singular"
  )
})
