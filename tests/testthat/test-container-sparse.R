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

test_that("a fit expands a sparse table only block by block, and equals the dense fit", {
  skip_if_not_installed("Matrix")
  withr::local_seed(1)
  x <- Matrix::rsparsematrix(600, 1000, 0.02, rand.x = function(n) rpois(n, 3))
  largest <- new.env()
  largest$rows <- 0
  suppressMessages(trace(
    "cpp_expand_sparse", bquote(assign("rows", max(.(largest)$rows, nrow(sparse)), .(largest))),
    print = FALSE, where = asNamespace("codazero")
  ))
  withr::defer(suppressMessages(untrace("cpp_expand_sparse", where = asNamespace("codazero"))))
  for (arguments in list(list("gbm"), list("logistic_normal", rank = 1, tol = 0.1))) {
    fit <- function(x) suppressMessages(do.call(fit_counts, c(list(x), arguments)))$models
    expect_equal(fit(x), fit(as.matrix(x)))
  }
  expect_identical(largest$rows, 500)
})
