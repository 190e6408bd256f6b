total_of <- function(x, ...) summary(fit_rounded(x, ...))$total
with_sums <- function(sums) outer(sums, c(0.2, 0.3, 0.5))

test_that("a customary total holds within 1%, and any other needs five rows and six digits", {
  for (total in c(1, 100, 1000, 1e6, 24, 1440, 168, 86400, 10080)) {
    expect_equal(total_of(with_sums(total * c(0.991, 1.009))), total)
    expect_equal(total_of(with_sums(total * c(1, 0.988))), NA_real_)
  }
  expect_equal(total_of(with_sums(rep(350, 4))), NA_real_)
  expect_equal(total_of(with_sums(350 + c(-1, 0, 0, 0, 1) * 1e-4)), 350)
  expect_equal(total_of(with_sums(c(349.9, 350, 350, 350, 350))), NA_real_)
  expect_equal(total_of(rbind(with_sums(rep(350, 5)), c(0, 170, 170)), dl = 20), 350)
  expect_equal(c(total_of(with_sums(1440)), total_of(with_sums(24))), c(1440, NA))
})

test_that("zeros may hide up to their limits", {
  x <- rbind(c(20, 30, 50), c(0, 46, 50))
  expect_equal(total_of(x, dl = 5), 100)
  expect_equal(total_of(x, dl = 2), NA_real_)
  expect_equal(total_of(rbind(with_sums(rep(1440, 4)), c(0, 700, 700)), dl = 50), 1440)
})

test_that("rows with a missing value have no say", {
  expect_equal(total_of(rbind(c(20, 30, 50), c(NA, 5, 5))), 100)
  expect_equal(total_of(rbind(c(NA, 50, 50), c(NA, 60, 40))), NA_real_)
})

test_that("a stated total is checked against the complete rows", {
  x <- rbind(c(20, 30, 50), c(0, 46, 50), c(10, 10, 10), c(NA, 1, 1), c(60, 30, 20))
  error <- expect_error(replace_rounded(x, 1, total = 100), class = "codazero_error_total")
  expect_equal(error$rows, c(3, 5))
  expect_equal(sum(replace_rounded(x[1:2, ], 1, total = 100)[2, ]), 100)
  expect_equal(replace_rounded(c(0, 50, 50), 1, total = NA), c(0.65, 50, 50))
  expect_error(replace_rounded(x, 1, total = 0), class = "codazero_error_argument")
})
