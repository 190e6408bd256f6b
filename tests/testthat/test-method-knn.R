test_that("a hole takes the median of its nearest rows, rescaled", {
  withr::local_seed(1)
  donors <- random_composition(30, 4) * runif(30, 1, 9)
  row <- c(NA, 2, 3, 7)
  logs <- sweep(log(donors[, -1]), 2, log(row[-1]))
  nearest <- order(apply(logs, 1, var))[1:3]
  expected <- median(donors[nearest, 1] / exp(rowMeans(logs[nearest, ])))
  expect_equal(replace_missing(rbind(row, donors), "knn", k = 3)[[1]], expected)
  expect_equal(predict(fit_missing(donors, "knn", k = 3), row)[1], expected)
  apart <- rbind(c(1, 2, NA, NA), c(NA, NA, 3, 5))
  expect_error(replace_missing(apart, "knn"), class = "codazero_error_undetermined")
})
