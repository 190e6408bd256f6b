work <- function() {
  report <- progress_reporter("Counting")
  report(0.25)
  cli::cli_progress_num()
}

test_that("long work opens a bar that closes with it, except in a knitted document", {
  before <- cli::cli_progress_num()
  expect_equal(work(), before + 1)
  expect_equal(cli::cli_progress_num(), before)
  withr::local_options(knitr.in.progress = TRUE)
  expect_equal(work(), before)
})
