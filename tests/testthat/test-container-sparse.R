test_that("sparse matrices give the dense result, and stay as they were", {
  skip_if_not_installed("Matrix")
  x <- Matrix::Matrix(microbes, sparse = TRUE)
  before <- serialize(x, NULL)
  for (form in list(x, as(x, "TsparseMatrix"), as(x, "RsparseMatrix"))) {
    expect_identical(replace_counts(form), replace_counts(microbes))
  }
  expect_identical(serialize(x, NULL), before)
  expect_identical(replace_counts(x, parts = 1:50), replace_counts(microbes, parts = 1:50))
  symmetric <- Matrix::Matrix(rbind(c(2, 1, 0), c(1, 5, 3), c(0, 3, 9)), sparse = TRUE)
  expect_equal(replace_counts(symmetric), replace_counts(as.matrix(symmetric)))
})
