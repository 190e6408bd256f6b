test_that("limits come from dl, then the cells, then the smallest value", {
  x <- data.frame(a = c("<2", "<4", "10", "n.d."), b = c(3, 0, 8, 50), c = c(700, 20, 9, 1))
  expect_message(guessed <- replace_rounded(x, frac = 1), "parts a and b")
  expect_equal(guessed$a, c(2, 4, 10, 10))
  expect_equal(guessed$b, c(3, 3, 8, 50))
  stated <- expect_silent(replace_rounded(x[1:3, ], c(b = 1), frac = 1))
  expect_equal(c(stated$a, stated$b), c(2, 4, 10, 3, 1, 8))
  expect_equal(replace_rounded(x, 1, frac = 1)$a, c(1, 1, 10, 1))
})

test_that("a part without a limit is an error only where a cell needs it", {
  x <- cbind(a = c(0, 2), b = c(5, 70), c = c(9, 0))
  expect_equal(replace_rounded(x, c(1, 0, 2), frac = 1), cbind(a = 1:2, b = c(5, 70), c = c(9, 2)))
  for (dl in list(c(1, 1, 0), c(1, 1, NA), c(a = 1), rbind(c(1, 1, 1), c(1, 1, 0)))) {
    error <- expect_error(replace_rounded(x, dl), class = "codazero_error_no_limit")
    expect_equal(error$parts, "c")
  }
  x[, "c"] <- 0
  expect_error(replace_rounded(x), "part c", class = "codazero_error_no_limit")
})
