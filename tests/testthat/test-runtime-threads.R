test_that("results are identical on any number of threads", {
  withr::local_seed(1)
  counts <- random_counts(3500, 12)
  holed <- punch_holes(random_composition(3500, 12), 0.1)
  run <- function(threads) {
    withr::local_options(codazero.threads = threads)
    list(replace_counts(counts, output = "clr"), replace_missing(holed), coda_var(holed))
  }
  expect_identical(run(2), run(1))
  expect_error(run(0), class = "codazero_error_argument")
})

test_that("a forked process does not hang after threaded work", {
  skip_on_os("windows")
  withr::local_seed(2)
  counts <- random_counts(3500, 12)
  expected <- replace_counts(counts)
  job <- parallel::mcparallel(replace_counts(counts))
  result <- parallel::mccollect(job, wait = FALSE, timeout = 60)
  if (is.null(result)) tools::pskill(job$pid, tools::SIGKILL)
  expect_identical(result[[1]], expected)
})

test_that("the default number of threads follows OMP_NUM_THREADS", {
  withr::local_options(codazero.threads = NULL)
  expect_identical(withr::with_envvar(c(OMP_NUM_THREADS = "1"), threads()), 1L)
  expect_identical(withr::with_envvar(c(OMP_NUM_THREADS = NA), threads()), 2L)
})
