read_formatted <- function(numbers, format, ..., name = "Cu") {
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("readxl")
  skip_if_not_installed("xml2")
  book <- openxlsx::createWorkbook()
  openxlsx::addWorksheet(book, "other")
  openxlsx::addWorksheet(book, "results")
  table <- setNames(data.frame(letters[seq_along(numbers)], numbers, 10), c("id", name, "Zn (ppm)"))
  openxlsx::writeData(book, 2, table, startRow = 3, startCol = 27)
  openxlsx::addStyle(book, 2, openxlsx::createStyle(numFmt = format), 3 + seq_along(numbers), 28)
  if (isTRUE(list(...)$far)) openxlsx::writeData(book, 2, 1, startRow = 1e6, startCol = 1e4)
  file <- withr::local_tempfile(fileext = ".xlsx")
  openxlsx::saveWorkbook(book, file)
  suppressMessages(read_composition(file, units = list(...)$units))[[2]]
}

test_that("a workbook reads as it shows", {
  for (format in c("0.0%", "PERCENTAGE")) {
    expect_identical(
      read_formatted(c(0.015, 0.01234), format, name = "Cu (%)", units = "ppm"), c(15000, 12340)
    )
  }
  expect_identical(read_formatted(1.5, "0.0\"%\"", units = "ppm"), 15000)
  expect_identical(shown(read_formatted(0.5, "\"<\"0.0")), "<0.5")
  expect_identical(shown(read_formatted(c(1.234, -0.5), "0.0;\\<0.0")), c("1.234", "<0.5"))
  expect_identical(shown(read_formatted(c(0.2, 3), "[<0.5]\"<0.5\";0.0")), c("<0.5", "3"))
  expect_identical(read_formatted(c(1234.5, 1.234), "#,##0.0 \"EUR\""), c(1234.5, 1.234))
  expect_equal(read_formatted(c(8, 7.5, 30) / 24, "[h]:mm", name = "sleep"), c(8, 7.5, 30))
  expect_few_parts(expect_identical(read_formatted(7, "000", name = "core"), "007"))
  expect_few_parts(when <- read_formatted(43831, "yyyy-mm-dd", name = "when"))
  expect_identical(when, "2020-01-01")
})

test_that("a workbook with a cell far out is refused", {
  expect_error(read_formatted(1, "0", far = TRUE), class = "codazero_error_too_large")
})
