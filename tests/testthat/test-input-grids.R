x <- cbind(a = c(0, 2), b = c(5, 0), c = c(9, 700))
expected <- cbind(a = c(1, 2), b = c(5, 3), c = c(9, 700))

test_that("named limits are matched by name, in any shape", {
  shapes <- list(
    c(c = 7, b = 3, a = 1), c(b = 3, a = 1), c(1, 3, 7), data.frame(b = 3, a = 1, c = 7),
    cbind(b = c(9, 3), c = 7, a = c(1, 9))
  )
  for (dl in shapes) expect_equal(replace_rounded(x, dl, frac = 1), expected)
})

test_that("limits that do not fit are refused", {
  expect_error(replace_rounded(x, c(1, 2)), class = "codazero_error_shape")
  expect_error(replace_rounded(x, matrix(1, 3, 3)), class = "codazero_error_shape")
  expect_error(replace_rounded(x, c(a = 1, B = 3)), "column B", class = "codazero_error_names")
  expect_error(replace_rounded(x, c(a = 1, a = 3)), class = "codazero_error_names")
  for (dl in list(-1, Inf, "0.5", list(1))) {
    expect_error(replace_rounded(x, dl), class = "codazero_error_argument")
  }
})
