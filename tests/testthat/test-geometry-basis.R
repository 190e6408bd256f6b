test_that("a sign matrix gives balances, either way round", {
  signs <- cbind(c(a = 1, b = 1, c = -1, d = -1), c(1, -1, 0, 0), c(0, 0, 1, -1))
  x <- c(d = 1, c = 3, b = 5, a = 2)
  expected <- c(log(sqrt(10 / 3)), log(2 / 5) / sqrt(2), log(3) / sqrt(2))
  expect_equal(unname(coda_ilr(x, coda_basis(x, partition = signs))), expected)
  expect_identical(coda_basis(partition = t(signs)), coda_basis(partition = signs))
  expect_identical(coda_basis(names(x), partition = signs), coda_basis(x, partition = signs))
  signs[3, 2] <- 1
  expect_error(coda_basis(partition = signs), class = "codazero_error_basis")
  expect_error(coda_basis(partition = 2 * signs), class = "codazero_error_argument")
})

test_that("a tree's first balance is its top split", {
  tree <- hclust(dist(c(a = 1, b = 10, c = 2, d = 12, e = 2.5)))
  basis <- coda_basis(partition = tree)
  expect_equal(crossprod(basis), diag(4), ignore_attr = TRUE)
  expect_identical(basis[, 1] * basis[1, 1] > 0, cutree(tree, 2) == 1)
})

test_that("bases from the data group like with like, in any order of parts", {
  withr::local_seed(1)
  x <- random_composition(80, 5)
  x[, 4] <- x[, 1] * exp(rnorm(80, sd = 0.01))
  expect_named(which(coda_basis(x, "variation")[, 4] != 0), c("p1", "p4"))
  x[1:30, c(2, 5)] <- NA
  known <- colMeans(!is.na(warned(coda_ilr(x, coda_basis(x, "missingness")), "incomplete")))
  expect_identical(sum(known == 1), 2L)
  for (type in c("variation", "missingness")) {
    expect_equal(coda_basis(x[, c(3, 5, 1, 2, 4)], type)[colnames(x), ], coda_basis(x, type))
  }
  expect_error(coda_basis(20000), class = "codazero_error_too_large")
})
