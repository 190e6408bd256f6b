work <- function() {
  report <- progress_reporter("Counting")
  report(0.25)
  cli::cli_progress_num()
}

test_that("long work opens a bar that closes with it", {
  before <- cli::cli_progress_num()
  expect_equal(work(), before + 1)
  expect_equal(cli::cli_progress_num(), before)
})

test_that("a knitted document gets no bar", {
  # With this option set, testthat itself loads knitr, so it is set around the work alone.
  before <- cli::cli_progress_num()
  during <- withr::with_options(list(knitr.in.progress = TRUE), work())
  expect_equal(during, before)
})
