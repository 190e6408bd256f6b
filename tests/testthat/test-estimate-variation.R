test_that("entry [i, j] describes the log-ratio of part i to part j", {
  withr::local_seed(1)
  x <- random_composition(30, 4)
  pairwise <- function(statistic) {
    sapply(colnames(x), function(j) apply(log(x / x[, j]), 2, statistic))
  }
  variation <- coda_variation(x)
  expect_equal(
    unclass(variation), list(mean = pairwise(mean), var = pairwise(var), sd = pairwise(sd))
  )
})

test_that("the array prints as in Aitchison", {
  variation <- coda_variation(cbind(a = exp(c(1, 5)), b = 1))
  expect_output(print(variation), "a +\\. 8\\.0000\nb 3\\.0000 +\\.")
  expect_output(print(variation, spread = "sd", digits = 2), "2\\.83")
})
