test_that("bad values are errors that name their rows and parts", {
  x <- cbind(a = c(1, 2, 3), b = c(4, 5, 6), c = c(7, 0, 9))
  classes <- c("negative", "infinite", "infinite")
  for (i in 1:3) {
    x[3, "b"] <- c(-1, Inf, -Inf)[i]
    error <- expect_error(replace_rounded(x, 1), class = paste0("codazero_error_", classes[i]))
    expect_equal(error[c("rows", "parts")], list(rows = 3L, parts = "b"))
  }
})

test_that("a composition needs two parts", {
  expect_error(replace_rounded(1), class = "codazero_error_parts")
  expect_error(replace_rounded(data.frame(id = "a")), class = "codazero_error_parts")
})

test_that("an ID among the parts is named in a warning", {
  withr::local_seed(1)
  for (total in c(1, 100, 1440)) {
    shares <- close_rows(punch_holes(random_composition(12, 4), 0.1, 0), total)
    x <- data.frame(horizon = 1:12, shares)
    warning <- expect_warning(
      replace_rounded(x, total / 1000), class = "codazero_warning_stray_column"
    )
    expect_equal(warning$parts, "horizon")
    closed <- expect_silent(replace_rounded(x, total / 1000, parts = -1))
    expect_equal(rowSums(closed[-1]), rep(total, 12))
  }
})

test_that("closed and open tables raise no such warning", {
  withr::local_seed(2)
  for (i in 1:30) {
    x <- random_composition(12, 4) * rep(c(1, 1, 1, 1e-4), each = 12)
    expect_silent(replace_rounded(round(close_rows(x, 100), 3), 0.001))
    expect_silent(replace_rounded(x * exp(rnorm(12)), 0.001))
  }
})

test_that("no part of a closed table with many zeros is taken for a stray column", {
  withr::local_seed(1)
  for (i in 1:50) {
    x <- factor_composition(12, 40)
    expect_no_warning(zero_patterns(x * (x > 0.008)))
  }
})

test_that("log-ratios in place of a composition are an error that says so", {
  for (ratios in list(coda_clr(bauxite), coda_ilr(bauxite), unname(as.matrix(coda_alr(bauxite))))) {
    expect_error(coda_dist(ratios), "log-ratios", class = "codazero_error_log_ratios")
  }
})
