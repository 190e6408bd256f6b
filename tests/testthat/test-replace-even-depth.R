literal_depth_logs <- function(x, depth) {
  logs <- x + 0
  for (i in seq_len(nrow(x))) {
    logs[i, ] <- vapply(x[i, ], function(count) {
      k <- 0:min(count, depth)
      sum(stats::dhyper(k, count, sum(x[i, ]) - count, depth) * log(pmax(k, 0.325)))
    }, 0)
  }
  logs
}

expect_literal_depth <- function(x, depth) {
  logs <- literal_depth_logs(x, depth)
  expect_lt(max(abs(even_depth(x, depth, output = "clr") - (logs - rowMeans(logs)))), 1e-10)
  expect_equal(even_depth(x, depth), close_rows(exp(logs)), tolerance = 1e-10)
}

uneven_counts <- function(rows = 20) {
  withr::local_seed(1)
  x <- random_counts(rows, 8, 30) * sample(1:4, rows, TRUE)
  rownames(x) <- paste0("s", seq_len(rows))
  x
}

test_that("each log is the hypergeometric expectation", {
  x <- uneven_counts()
  for (depth in c(1, 7, min(rowSums(x)))) expect_literal_depth(x, depth)
  expect_identical(even_depth(x), even_depth(x, min(rowSums(x))))
  expect_literal_depth(rbind(c(50, 0, 0), c(49, 1, 0)), 49)
})

test_that("it is as exact for large counts, and for a depth near the total", {
  withr::local_seed(2)
  for (share in c(1e-4, 0.01, 0.3, 0.9, 0.999)) {
    x <- rbind(c(0, 1, round(c(150, 199, 201, 260, 2000) / share), round(exp(runif(5, 0, 11)))))
    expect_literal_depth(x, ceiling(share * sum(x)))
  }
  expect_literal_depth(rbind(c(1e12, 3, 4e9), c(900, 30, 1)), 500)
  expect_equal(even_depth(c(1e14, 3e14), 1e13), c(0.25, 0.75), tolerance = 1e-12)
  expect_error(even_depth(c(1e300, 1)), class = "codazero_error_not_counts")
})

test_that("a row at the depth keeps its counts, with 0.325 for a zero", {
  expect_equal(even_depth(c(0, 4, 6, 5000)), c(0.325, 4, 6, 5000) / 5010.325, tolerance = 1e-13)
})

test_that("it is the mean of many rarefactions", {
  withr::local_seed(3)
  x <- c(0, 1, 2, 5, 20, 72, 200)
  reads <- rep(seq_along(x), x)
  clr <- literal_clr(t(replicate(4000, pmax(tabulate(sample(reads, 60), length(x)), 0.325))))
  errors <- apply(clr, 2, stats::sd) / sqrt(4000)
  expect_lt(max(abs(even_depth(x, 60, output = "clr") - colMeans(clr)) / errors), 4)
})

test_that("depth leaves no trace in the log-ratios, where GBM leaves one", {
  withr::local_seed(4)
  depths <- rep(c(300, 3000), each = 100)
  x <- t(vapply(depths, function(n) stats::rmultinom(1, n, exp(-(1:60) / 8))[, 1], numeric(60)))
  largest_t <- function(clr) max(abs(apply(clr, 2, function(y) t.test(y ~ depths)$statistic)))
  expect_lt(largest_t(even_depth(x, output = "clr")), 4)
  expect_gt(largest_t(replace_counts(x, output = "clr")), 4)
})

test_that("order and threads change nothing, and no random number is used", {
  x <- uneven_counts(70)
  withr::local_seed(5)
  before <- .Random.seed
  expected <- even_depth(x)
  expect_identical(.Random.seed, before)
  expect_equal(even_depth(x[70:1, 8:1]), expected[70:1, 8:1], tolerance = 1e-14)
  expect_identical(withr::with_options(list(codazero.threads = 1), even_depth(x)), expected)
  expect_identical(even_depth(x + 0), expected)
  expect_equal(even_depth(x * (1 - 1e-12)), expected, tolerance = 1e-14)
})

test_that("a data frame keeps its other columns, and its input stays", {
  x <- uneven_counts()
  frame <- data.frame(label = rownames(x), x + 0, row.names = NULL)
  copy <- rlang::duplicate(frame)
  result <- even_depth(frame)
  expect_identical(frame, copy)
  expect_identical(result$label, frame$label)
  expect_equal(as.matrix(result[-1]), even_depth(x), ignore_attr = TRUE)
  expect_equal(even_depth(x, 5, parts = 4:8), cbind(x[, 1:3], even_depth(x[, 4:8], 5)))
  expect_identical(dim(even_depth(x[0, ])), c(0L, 8L))
})

test_that("sparse and Bioconductor tables give the same numbers", {
  for (package in c("Matrix", "phyloseq", "SummarizedExperiment")) skip_if_not_installed(package)
  x <- uneven_counts()
  expected <- even_depth(x, output = "clr")
  sparse <- Matrix::Matrix(x, sparse = TRUE)
  expect_equal(even_depth(sparse, output = "clr"), expected)
  expect_equal(as.matrix(sparse), x)
  otus <- even_depth(phyloseq::otu_table(t(x), TRUE), output = "clr")
  expect_equal(t(methods::as(otus, "matrix")), expected)
  experiment <- replace_counts(SummarizedExperiment::SummarizedExperiment(list(counts = t(x))))
  evened <- even_depth(experiment, output = "clr")
  expect_equal(t(SummarizedExperiment::assay(evened, "clr")), expected)
})

test_that("a table on disk is treated by blocks, at the depth of the whole", {
  skip_if_not_installed("HDF5Array")
  x <- uneven_counts(40) + 0
  previous <- DelayedArray::getAutoBlockSize()
  suppressMessages(DelayedArray::setAutoBlockSize(8 * 8 * 4 * 15))
  withr::defer(suppressMessages(DelayedArray::setAutoBlockSize(previous)))
  stored <- HDF5Array::writeHDF5Array(x, chunkdim = c(5, 8), with.dimnames = TRUE)
  result <- even_depth(stored)
  expect_s4_class(result, "DelayedMatrix")
  expect_equal(as.matrix(result), even_depth(x))
  error <- expect_error(even_depth(stored, 60), class = "codazero_error_depth")
  expect_equal(error$rows, unname(which(rowSums(x) < 60)))
})

test_that("a row under the depth is named, and both ways out work", {
  x <- rbind(deep = c(50, 40, 10), thin = c(5, 0, 4))
  expect_error(even_depth(x, 10), "row thin.*at most 9", class = "codazero_error_depth")
  expect_literal_depth(x, 9)
  expect_literal_depth(x["deep", , drop = FALSE], 10)
})

test_that("a failed sample that sets the depth is pointed out", {
  x <- rbind(100 * uneven_counts(), failed = c(1, 2, 0, 0, 0, 0, 0, 0))
  expect_message(even_depth(x), "row failed", class = "codazero_message_shallow_rows")
  expect_silent(even_depth(x, depth = 3))
  expect_silent(even_depth(x[-21, ]))
})

test_that("a missing row stays, fractions are rounded, and structural zeros stay zero", {
  x <- uneven_counts()
  expect_warning(result <- even_depth(rbind(x, NA)), class = "codazero_warning_empty_row")
  expect_equal(result, rbind(even_depth(x), NA))
  expect_warning(result <- even_depth(x + 0.3), class = "codazero_warning_fractional_counts")
  expect_equal(result, even_depth(x))
  frame <- data.frame(a = as_part(c(0, 3), zeros = "structural"), b = c(4, 0), c = c(6, 7))
  result <- vapply(even_depth(frame), as.double, numeric(2))
  expect_equal(result, close_rows(rbind(c(0, 4, 6), c(3, 0.325, 7))), ignore_attr = TRUE)
  expect_error(even_depth(frame, output = "clr"), class = "codazero_error_structural")
})

test_that("what is no table of counts is refused", {
  x <- uneven_counts()
  expect_error(even_depth(close_rows(x)), class = "codazero_error_not_counts")
  expect_error(even_depth(rbind(x, 0)), class = "codazero_error_empty_row")
  expect_error(even_depth(replace(x, 3, NA)), class = "codazero_error_missing_count")
  for (depth in list(0, 2.5, NA, c(5, 6), "9")) {
    expect_error(even_depth(x, depth), class = "codazero_error_argument")
  }
  expect_error(even_depth(x, 5, "clr"), class = "codazero_error_argument")
})
