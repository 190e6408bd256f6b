test_that("a vector of numbers, text or cells is one composition", {
  expected <- c(a = 1.3, b = 39.48, c = 59.22)
  expect_equal(replace_rounded(c(a = 0, b = 40, c = 60), 2), expected)
  text <- c(a = "<2", b = "40", c = "60")
  expect_equal(replace_rounded(text), expected)
  expect_equal(replace_rounded(as_part(text)), expected)
  expect_equal(replace_rounded(c(n = 7, a = 0, b = 40, c = 60), 2, parts = -1), c(n = 7, expected))
})
