test_that("measurements are parts, and labels ride along", {
  x <- data.frame(
    id = c("1", "2"), code = c("007", "008"), day = as.Date("2020-01-01"), kind = c("a", "b"),
    Cu = c("<1", "2"), As = "not detected", Zn = 1:2
  )
  expect_identical(part_names(x), c("Cu", "As", "Zn"))
  text <- data.frame(sampleID = c("1", "2"), NO = c("3", "4"), NO3 = c("5", "6"))
  expect_identical(part_names(text), c("NO", "NO3"))
  expect_error(
    zero_patterns(data.frame(a = c("1.5", "<1", "1O"), b = 1:3)), "row 3", class = "codazero_error_cell"
  )
})
