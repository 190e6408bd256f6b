beside_numbers <- function(column) {
  data.frame(Cu = column, Zn = sqrt(seq_along(column)) * 9, Pb = 40 / seq_along(column))
}
treated <- function(column, dl = 1) suppressMessages(replace_rounded(beside_numbers(column), dl))$Cu

test_that("text is a part if it holds measurements", {
  expect_equal(treated(c("2.5", "0.5 U"), NULL), c(2.5, 0.325))
  expect_equal(treated(c("2", "n.d.")), c(2, 0.65))
  expect_equal(treated(factor(c("2", "<0.5")), NULL), c(2, 0.325))
  expect_equal(treated(c(rep(NA, 2000), "<0.5"), NULL)[2001], 0.325)
  expect_equal(treated(c(rep("7", 2000), "<0.5"), NULL)[2001], 0.325)
  expect_equal(treated(c("12", ">100")), c(12, 100 / 0.65))
  expect_equal(treated(c("<0.5", ">100"), NULL), c(0.325, 100 / 0.65))
})

test_that("measurements that cannot be read are an error, whose advice works", {
  commas <- c("2,5", "0", "3")
  expect_error(treated(commas), "column Cu.*dec", class = "codazero_error_cell")
  expect_equal(treated(as_part(commas, dec = ",")), c(2.5, 0.65, 3))
  units <- c("2 ppm", "<1 ppm")
  expect_error(treated(units), "as_part", class = "codazero_error_cell")
  expect_equal(treated(as_part(units)), c(2, 0.65))
  expect_error(treated(c(rep("1.5", 50), "1O")), "row 51", class = "codazero_error_cell")
})

test_that("labels are no parts", {
  labels <- list(
    c("007", "008"), c("1U", "2U"), c("E1", "L2"), c("<18", "18-65", ">65"),
    factor(c("<50", ">50")), factor(c(1.5, 2.5)), cut(1:2, 2, include.lowest = TRUE),
    c("ND", "SD"), c("2020-01-01", NA), c(1 + 2i, 2 + 1i)
  )
  for (column in labels) expect_identical(treated(column), column)
})

test_that("classed numbers are numbers", {
  expect_equal(treated(I(c(2, 0))), c(2, 0.65))
  skip_if_not_installed("bit64")
  expect_equal(treated(bit64::as.integer64(c(2, 0))), c(2, 0.65))
  expect_identical(as_part(bit64::as.integer64(c(2, NA))), as_part(c(2, NA)))
})
