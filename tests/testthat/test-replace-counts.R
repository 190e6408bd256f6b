test_that("the three outputs are one composition", {
  withr::local_seed(1)
  x <- random_counts(20, 10)
  proportions <- replace_counts(x)
  pseudo <- replace_counts(x, output = "counts")
  expect_identical(pseudo[x > 0], as.double(x[x > 0]))
  expect_equal(close_rows(pseudo), proportions)
  expect_equal(replace_counts(x, output = "clr"), literal_clr(proportions))
})

test_that("a table with no zeros is only rescaled", {
  x <- rbind(1:3, 4:6)
  expect_equal(replace_counts(x), close_rows(x))
  expect_equal(replace_counts(x, output = "clr"), literal_clr(x))
  expect_identical(replace_counts(x, output = "counts"), x)
})

test_that("what is not counts is refused", {
  withr::local_seed(2)
  x <- random_counts(8, 6)
  for (shares in list(close_rows(x), close_rows(x, 100), close_rows(x, 1e6), close_rows(x)[, -6])) {
    expect_error(replace_counts(shares), "replace_rounded", class = "codazero_error_not_counts")
  }
  x[3, 2] <- NA
  error <- expect_error(replace_counts(x), class = "codazero_error_missing_count")
  expect_equal(error[c("rows", "parts")], list(rows = 3L, parts = "p2"))
})

test_that("estimated counts are accepted with a warning", {
  x <- rbind(c(0, 400.5, 600), c(10, 140, 21.25))
  expect_warning(
    result <- replace_counts(x, "laplace"), class = "codazero_warning_fractional_counts"
  )
  expect_equal(result[1, 1], 1 / 1003.5)
})

test_that("structural zeros among counts stay, and have no clr", {
  x <- data.frame(a = as_part(c(0, 2), zeros = "structural"), b = c(0, 5), c = c(10, 3))
  result <- replace_counts(x, "czm")
  expect_equal(part_kind(result$a), c("structural", "observed"))
  expect_equal(c(result$b[1], result$c[1]), c(0.0325, 0.9675))
  expect_error(replace_counts(x, output = "clr"), class = "codazero_error_structural")
})

test_that("with adjust = \"count\", no zero gets more than frac of one count", {
  x <- as.matrix(utils::read.csv(test_path("inputs", "sequencing", "zero-above-observed.csv"))[-1])
  for (method in names(method_table("counts"))) {
    treat <- function(...) suppressMessages(replace_counts(x, method, ...))
    capped <- treat(adjust = "count", output = "counts")
    expect_equal(capped, ifelse(x == 0, pmin(treat(adjust = FALSE, output = "counts"), 0.65), x))
    expect_equal(treat(adjust = "count"), close_rows(capped))
  }
})

test_that("64-bit integers are numbers", {
  skip_if_not_installed("bit64")
  numbers <- c(10, 0, 5, 3, 4, 1)
  wide <- bit64::as.integer64(numbers)
  expect_equal(coda_close(wide), numbers / 23)
  dim(wide) <- dim(numbers) <- 3:2
  expect_identical(replace_counts(wide), replace_counts(numbers))
  expect_identical(coda_close(wide), coda_close(numbers))
})
