test_that("names from the user are data, never markup", {
  x <- data.frame("{stop('no')}" = c(-1, 2), "{.b" = c(1, 0), check.names = FALSE)
  expect_error(replace_rounded(x), "{stop('no')}", fixed = TRUE, class = "codazero_error_negative")
  x[1, 1] <- 1
  expect_message(replace_rounded(x), "{.b", fixed = TRUE, class = "codazero_message_limits")
  expect_error(replace_rounded(x, method = "{a}"), "{a}", fixed = TRUE)
  expect_error(replace_rounded(x, c("{a}" = 1)), "{a}", fixed = TRUE)
  expect_error(replace_rounded(x, "{a}" = 1), "{a}", fixed = TRUE)
  expect_error(as_part("{a}"), "{a}", fixed = TRUE)
})

test_that("an error is reported from the function that the user called", {
  error <- expect_error(coda_mean(replace_rounded(c(-1, 2))))
  expect_identical(error$call[[1]], quote(replace_rounded))
})

test_that("long lists are cut short in the message and whole in the condition", {
  error <- expect_error(replace_counts(matrix(0, 40, 2)), "rows 1, 2, 3, 4, 5 and 35 more")
  expect_equal(error$rows, 1:40)
})
