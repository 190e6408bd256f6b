draw <- function(task, scale) task + scale * stats::runif(1)
environment(draw) <- baseenv()

test_that("tasks have their own streams, and the user's generator is kept", {
  withr::local_seed(1)
  kinds <- RNGkind()
  first <- map_tasks(c(a = 0, b = 0), draw, scale = 1)
  expect_named(first, c("a", "b"))
  expect_false(first$a == first$b)
  expect_false(identical(map_tasks(c(a = 0, b = 0), draw, scale = 1), first))
  expect_identical(RNGkind(), kinds)
})

test_that("two workers give the numbers of a serial run", {
  skip_if_not_installed("future")
  run <- function() withr::with_seed(2, list(map_tasks(1:11, draw, scale = 0.5), stats::runif(1)))
  serial <- run()
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(previous))
  expect_identical(run(), serial)
  processes <- unlist(map_tasks(1:4, base::evalq(function(task) Sys.getpid(), baseenv())))
  expect_false(Sys.getpid() %in% processes)
  ask <- function(task) threads()
  environment(ask) <- asNamespace("codazero")
  for (wanted in list(1L, 3L, NULL)) {
    withr::local_options(list(codazero.threads = wanted))
    expect_identical(unlist(map_tasks(1:2, ask)), rep(wanted %||% 2L, 2))
  }
})

test_that("a fixed seed leaves no stream behind where there was none", {
  withr::local_preserve_seed()
  stats::runif(1)
  rm(".Random.seed", envir = globalenv())
  with_seed(1, stats::runif(1), kind = "L'Ecuyer-CMRG")
  expect_false(exists(".Random.seed", globalenv()))
  expect_equal(RNGkind()[1], "Mersenne-Twister")
})
