x <- data.frame(
  id = c("007", "008"), day = as.Date("2020-01-01") + 0:1, ok = c(TRUE, NA), site = factor(1:2),
  a = c(0L, 20L), b = c("<2", "30"), c = c(900, 50), row.names = c("r1", "r2")
)

test_that("other columns and row names ride along", {
  expected <- x
  expected$a <- c(0.65, 20)
  expected$b <- c(1.3, 30)
  expect_identical(replace_rounded(x, c(a = 1)), expected)
})

test_that("parts are chosen by name, position or flag", {
  for (parts in list(c("c", "a"), c(5, 7), -c(1:4, 6), names(x) %in% c("a", "c"))) {
    expect_identical(replace_rounded(x, 1, parts = parts), transform(x, a = c(0.65, 20)))
  }
  expect_error(replace_rounded(x, parts = c("a", "z")), "column z", class = "codazero_error_names")
  expect_error(replace_rounded(x, parts = 7:8), class = "codazero_error_argument")
  expect_error(replace_rounded(x, parts = c("a", "day")), "day", class = "codazero_error_parts")
})

test_that("a hole that is left keeps its limit for the next verb", {
  lab <- data.frame(a = c("<2", "5", "8"), b = c(4, NA, 9), c = c(100, 20, 300))
  first <- replace_missing(lab)
  expect_equal(part_limit(first$a), c(2, NA, NA))
  expect_equal(replace_rounded(first), replace_rounded(lab, missing = "replace"))
})

test_that("a data.table shares nothing with its input, and loses a key on a changed column", {
  skip_if_not_installed("data.table")
  input <- data.table::data.table(id = c("x", "y"), a = c(0, 0.1), b = c(5, 70), key = "a")
  result <- replace_rounded(input, 1)
  expect_null(data.table::key(result))
  data.table::set(result, 1L, "id", "changed")
  data.table::set(result, j = "new", value = 1)
  expect_equal(input$id, c("x", "y"))
  expect_named(input, c("id", "a", "b"))
})

test_that("a grouped tibble's groups are the groups", {
  skip_if_not_installed("dplyr")
  x <- data.frame(site = rep(1:2, 20), side = rep(c("l", "r"), each = 20), microbes[, 1:30])
  grouped <- dplyr::group_by(x, site, side)
  result <- by_groups(replace_counts(grouped))
  expected <- by_groups(replace_counts(microbes[, 1:30], groups = paste(x$site, x$side)))
  expect_equal(as.matrix(result[-(1:2)]), expected, ignore_attr = TRUE)
  expect_identical(attributes(result)[names(attributes(grouped))], attributes(grouped))
  fit <- by_groups(fit_counts(grouped, "sq"))
  expect_equal(predict(fit, x)$otu30, by_groups(replace_counts(grouped, "sq"))$otu30)
  expect_error(predict(fit, x[-1]), "site", class = "codazero_error_groups")
  expect_message(coda_mean(result), class = "codazero_message_groups_ignored")
})
