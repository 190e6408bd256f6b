test_that("text cells are read as value, kind and limit", {
  cells <- parse_cells(c(" 1E2 ", "ND < 2", "bdl", "sz", NA, "1,5", "<0", "Inf", "\xff", "\u22123"))
  expect_identical(cells$value, c(100, 0, 0, 0, NA, NA, NA, NA, NA, -3))
  expect_identical(
    cell_kinds[cells$kind[1:9]],
    c("observed", "rounded", "rounded", "structural", "missing", rep(NA, 4))
  )
  expect_identical(which(!is.na(cells$limit)), 2L)
})
