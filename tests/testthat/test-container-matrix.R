test_that("a matrix may hold text, other columns and groups", {
  text <- rbind(c("<2", "5", "90"), c("3", NA, "7"))
  expect_identical(replace_rounded(text), rbind(c(1.3, 5, 90), c(3, NA, 7)))
  x <- cbind(site = c(0, 0), a = c(0, 2), b = c(5, 70))
  expected <- cbind(site = c(0, 0), a = c(0.65, 2), b = c(5, 70))
  expect_identical(replace_rounded(x, 1, parts = c("a", "b")), expected)
  expect_identical(replace_rounded(x, 1, groups = "site"), expected)
})

test_that("a two-way table stays a table", {
  counts <- table(site = c(1, 1, 2), taxon = c("a", "b", "b"))
  result <- replace_counts(counts, "laplace", adjust = FALSE)
  expect_identical(attributes(result), attributes(counts))
  expect_equal(result["2", "a"], 1 / 3)
})

test_that("other objects are refused", {
  for (x in list(list(1, 2), array(1, c(2, 2, 2)), NULL, mean, factor(1:3))) {
    expect_error(replace_rounded(x), class = "codazero_error_container")
  }
})
