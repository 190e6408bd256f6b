test_that("simulated rows have the moments asked for", {
  withr::local_seed(1)
  variance <- var(literal_clr(as.matrix(bauxite)))
  centre <- setNames(1:6, names(bauxite))
  x <- coda_simulate(40000, centre, variance[6:1, 6:1])
  expect_equal(rowSums(x), rep(1, 40000))
  expect_equal(colMeans(literal_clr(x)), log(centre) - mean(log(centre)), tolerance = 0.01)
  expect_equal(var(literal_clr(x)), variance, tolerance = 0.02)
  expect_equal(var(log(coda_simulate(40000, 1:2, matrix(2))) %*% c(1, -1))[1], 4,
               tolerance = 0.02)
  expect_error(coda_simulate(5, 1:3, -diag(3)), class = "codazero_error_argument")
  expect_error(coda_simulate(5, 1:3, diag(5)), class = "codazero_error_argument")
})
