test_that("parts in different units are an error, until they are converted or kept", {
  spellings <- list(
    c("id,Cu,Fe,depth", ",\u00b5g/g,wt%,m", "x,<5,2,9"),
    c("id,Cu (mg kg-1),Fe_pct,depth", "x,<5,2,9"),
    c("id,Cu,Fe,depth", "x,<5 ppm,2%,9")
  )
  for (lines in spellings) {
    expect_error(read_text(lines), "units = ", class = "codazero_error_units")
    expect_identical(read_text(lines, args = list(units = "keep"))[[3]], 2)
    expect_warning(x <- read_text(lines, args = list(units = "ppb")), "depth")
    expect_equal(c(part_limit(x[[2]]), x[[3]], x$depth), c(5000, 2e7, 9))
  }
  expect_named(
    read_text("a (ppm),b (%)", "1,2", args = list(units = "ppm")), c("a (ppm)", "b (ppm)")
  )
  expect_error(read_text("a (mg/L),b (%)", "1,2", args = list(units = "ppm")), "volume")
  expect_error(read_text("a,b", "1,2", "1,2%"), "line 3", class = "codazero_error_units")
})
