test_that("each group is fitted on its own", {
  withr::local_seed(1)
  group <- rep(c("b", "a", "c"), 10)
  by_group <- function(x, verb) {
    result <- x + 0
    for (level in unique(group)) result[group == level, ] <- verb(x[group == level, ])
    result
  }
  counts <- random_counts(30, 6)
  expect_equal(by_groups(replace_counts(counts, groups = group)), by_group(counts, replace_counts))
  x <- close_rows(punch_holes(random_composition(30, 5), 0.1, 0))
  suppressMessages(
    expect_equal(by_groups(replace_rounded(x, groups = group)), by_group(x, replace_rounded))
  )
  x[x == 0] <- NA
  expect_equal(by_groups(replace_missing(x, groups = group)), by_group(x, replace_missing))
})

test_that("a numeric column of groups is not a part", {
  x <- data.frame(plot = c(1, 1, 2, 2), a = c(0, 2, 3, 0), b = c(5, 6, 7, 8))
  result <- by_groups(replace_counts(x, "laplace", groups = "plot"))
  expect_identical(result$plot, x$plot)
  expect_equal(result$a + result$b, rep(1, 4))
})

test_that("many groups raise each condition once, with the rows of the whole table", {
  x <- rbind(c(0, 4, 6), c(1, 2, 3), c(2, 2, 0), c(3, 0, 1))
  warnings <- capture_warnings(by_groups(replace_counts(x, groups = c("p", "q", "q", "r"))))
  expect_length(warnings, 1)
  expect_match(warnings, "rows 1 and 4")
  expect_length(capture_messages(by_groups(replace_rounded(x, groups = c(1, 1, 2, 2)))), 1)
  shares <- close_rows(x)
  error <- expect_error(by_groups(replace_rounded(shares, c(0.1, 2, 0.1), groups = c(1, 2, 1, 2))))
  expect_equal(error$rows, 4)
})

test_that("a small group takes the total that the whole table shows", {
  withr::local_seed(2)
  x <- random_composition(8, 4)
  x[1, 1] <- 0
  result <- by_groups(replace_rounded(close_rows(x, 1440), 10, groups = rep(1:4, 2)))
  expect_equal(rowSums(result), rep(1440, 8))
})

test_that("unusable groups are refused", {
  x <- rbind(c(0, 4, 6), c(1, 2, 3))
  expect_error(replace_counts(x, groups = "site"), class = "codazero_error_argument")
  expect_error(replace_counts(x, groups = c("a", NA)), "row 2", class = "codazero_error_groups")
})

test_that("fitting by groups warns that they must not be compared", {
  x <- utils::read.csv(test_path("inputs", "sequencing", "random-groups.csv"))
  for (verb in list(replace_counts, fit_counts)) {
    expect_warning(
      verb(x, "czm", groups = "arm"), "must not then be compared",
      class = "codazero_warning_fitted_groups"
    )
  }
  skip_if_not_installed("dplyr")
  grouped <- dplyr::group_by(x, arm)
  expect_warning(replace_counts(grouped, "czm"), class = "codazero_warning_fitted_groups")
  expect_no_warning(replace_counts(dplyr::ungroup(grouped), "czm"))
})
