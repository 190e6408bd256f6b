test_that("the robust estimate is the MCD, whatever the order, and ignores outliers", {
  withr::local_seed(1)
  # Clean rows on a sphere leave the random search no doubt about which rows are outliers.
  sphere <- matrix(rnorm(450), 150)
  x <- exp(cbind(sphere / sqrt(rowSums(sphere^2)), 0))
  clean <- var(literal_clr(x))
  x[1:10, 1] <- 1000 * x[1:10, 1]
  before <- .Random.seed
  variance <- coda_var(x, robust = TRUE)
  expect_identical(.Random.seed, before)
  peer <- robustbase::covMcd(log(x[, -4] / x[, 4]))
  contrasts <- rbind(diag(3), -1)
  # The rows that are kept, with the factor that restores a normal law cut off at 97.5%, and
  # robustbase's factor for small samples.
  inner <- integrate(function(d) d / 3 * dchisq(d, 3), 0, qchisq(0.975, 3), rel.tol = 1e-10)$value
  expected <- var(log(x[, -4] / x[, 4])[peer$raw.weights == 1, ]) * 0.975 / inner * peer$cnp2[2]
  expect_equal(t(contrasts) %*% variance %*% contrasts, expected, ignore_attr = TRUE)
  centre <- coda_mean(x, robust = TRUE)
  expect_equal(log(centre[-4] / centre[4]), peer$center)
  expect_lt(variance[1, 1], 1.5 * clean[1, 1])
  parts <- c(3, 1, 4, 2)
  expect_equal(coda_var(x[sample(150), parts], robust = TRUE), variance[parts, parts])
  expect_equal(
    coda_variation(x, robust = TRUE)$var[1, 4], sum(variance[c(1, 4), c(1, 4)] * c(1, -1, -1, 1))
  )
})

test_that("holes are left out with a message, and what cannot be fitted is an error", {
  x <- as.matrix(bauxite)
  x[1:5, 2] <- NA
  expect_message(centre <- coda_mean(x, robust = TRUE), "327 complete rows")
  expect_equal(centre, coda_mean(x[-(1:5), ], robust = TRUE))
  expect_error(coda_var(x[1:15, ], robust = TRUE), class = "codazero_error_too_few_rows")
  twice <- coda_close(cbind(bauxite, twice = 2 * bauxite$H2O), parts = 1:7)
  expect_error(coda_var(twice, robust = TRUE), class = "codazero_error_singular")
  expect_error(coda_var(matrix(1, 20, 2), robust = TRUE), class = "codazero_error_singular")
})
