test_that("the posterior mean is (2.1)", {
  expect_printed(dirichlet_mean(c(0, 4, 6), "jeffreys"), c(0.0435, 0.3913, 0.5652), 4)
  expect_equal(dirichlet_mean(c(0, 4, 6), "haldane"), c(0, 0.4, 0.6))
  expect_equal(dirichlet_mean(c(0, 4, 6), "perks", c(0.5, 0.25, 0.25), 4), c(2, 5, 7) / 14)

  withr::local_seed(1)
  x <- random_counts(12, 5)
  others <- rep(colSums(x), each = 12) - x
  prior <- close_rows(others)
  strength <- 1 / exp(rowMeans(log(prior)))
  expect_equal(dirichlet_mean(x), (x + strength * prior) / (rowSums(x) + strength))
  expect_equal(dirichlet_mean(x, "sq"), close_rows(x + sqrt(rowSums(x)) / 5))
})
