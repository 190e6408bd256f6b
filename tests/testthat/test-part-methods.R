x <- as_part(c("12.5", "<0.5", NA, "<0.1", "SZ", "3"))

test_that("cells print as the laboratory wrote them", {
  expect_equal(format(x), c("12.5", "<0.5", "NA", "<0.1", "SZ", "3"))
  expect_output(print(data.frame(x)), "<0.5")
  expect_equal(summary(x), c(observed = 2, rounded = 2, structural = 1, missing = 1))
})

test_that("text reads back to the very same cells", {
  withr::local_seed(1)
  cells <- c(as_part(10^runif(200, -300, 300) * c(1, -1), negative = "limit"), x, 0, "MNAR")
  expect_identical(as_part(as.character(cells)), cells)
})

test_that("cells survive subsetting, sorting, binding and assignment", {
  expect_equal(part_limit(x[c(4, 2)]), c(0.1, 0.5))
  expect_equal(format(sort(x)), c("SZ", "<0.1", "<0.5", "3", "12.5"))
  expect_equal(format(c(x[2], 4, "<7")), c("<0.5", "4", "<7"))
  frame <- data.frame(id = 1:6, x)
  expect_identical(rbind(frame, frame)$x, rep(x, 2))
  expect_identical(merge(frame, data.frame(id = 4))$x, x[4])
  x[1] <- "<9"
  expect_equal(part_limit(x)[1], 9)
})

test_that("cells survive dplyr and data.table", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("data.table")
  frame <- dplyr::tibble(x)
  expect_equal(format(dplyr::arrange(frame, x)$x), c("SZ", "<0.1", "<0.5", "3", "12.5", "NA"))
  expect_identical(dplyr::bind_rows(frame, dplyr::tibble(x = 2))$x, c(x, 2))
  expect_identical(dplyr::filter(frame, x > 1)$x, x[c(1, 6)])
  expect_equal(nrow(dplyr::count(frame, x)), 6)
  table <- data.table::data.table(x)
  expect_identical(data.table::rbindlist(list(table, table))$x, rep(x, 2))
})

test_that("a change of units takes the limits along", {
  expect_equal(format(x * 1000)[1:2], c("12500", "<500"))
  expect_identical(1000 * x, x * 1000)
  expect_equal(part_limit(x / 10)[2], 0.05)
  expect_equal(x + 1, c(13.5, 1, NA, 1, 1, 4))
  expect_equal(x == 0, c(FALSE, TRUE, NA, TRUE, TRUE, FALSE))
  expect_equal(sum(x, na.rm = TRUE), 15.5)
})

test_that("summaries take a non-detect for 0", {
  numbers <- c(12.5, 0, 0, 0, 3)
  expect_identical(median(x, na.rm = TRUE), median(numbers))
  expect_identical(quantile(x, 0.9, na.rm = TRUE), quantile(numbers, 0.9))
  expect_equal(var(x, na.rm = TRUE), var(numbers))
  expect_equal(var(rev(c(x, "MNAR")), na.rm = TRUE), var(numbers))
})

test_that("MNAR is missing for every function", {
  cells <- c(x, "MNAR")
  missing <- seq_along(cells) %in% c(3, 7)
  expect_identical(is.na(cells), missing)
  expect_identical(vctrs::vec_detect_missing(cells), missing)
  expect_identical(complete.cases(data.frame(cells)), !missing)
  skip_if_not_installed("dplyr")
  expect_identical(format(dplyr::coalesce(cells, as_part(1)))[missing], c("1", "1"))
})

test_that("a missing factor costs one cell, and the others keep their limits", {
  dry <- c(0.5, 0.5, 0.5, NA, NA, 2)
  expect_identical(x / dry, as_part(c("25", "<1", NA, NA, NA, "1.5")))
})

test_that("extremes see every argument, and a column with no value", {
  expect_identical(max(x[2], x[6], x[4]), as_part(3))
  expect_identical(range(x, na.rm = TRUE), as_part(c("SZ", "12.5")))
  expect_identical(min(x[c(1, 2, 4)]), as_part("<0.1"))
  expect_identical(max(x, 200, na.rm = TRUE), 200)
  expect_identical(range(x, -1, finite = TRUE), c(-1, 12.5))
  expect_identical(range(x), as_part(c(NA, NA)))
  expect_identical(max(x[3], na.rm = TRUE), as_part(NA))
  expect_identical(min(x[0]), as_part(NA))
  expect_equal(mean(x, trim = 0.2, na.rm = TRUE), 1)
})

test_that("all.equal() compares numbers within its tolerance, and kinds exactly", {
  expect_true(all.equal(x, x * (1 + 1e-12)))
  expect_match(all.equal(x, x * 1.1), "bounds")
  expect_match(all.equal(as_part("MNAR"), as_part(NA)), "kind")
  expect_match(all.equal(x, as.double(x)), "numeric")
})

test_that("rounding keeps kinds and limits", {
  cells <- as_part(c("12.34", "<0.05", ">100.25", "SZ", "[1, 4]", "0.02"))
  expect_identical(format(round(cells, 1)), c("12.3", "<0.05", ">100.25", "SZ", "[1, 4]", "<0.05"))
  expect_identical(format(signif(cells, 2))[1:3], c("12", "<0.05", ">100.25"))
})

test_that("a mean says once that non-detects count as 0", {
  runtime$told_of_zeros <- NULL
  expect_message(mean(x), "coda_summary", class = "codazero_message_counted_as_zero")
  expect_silent(median(x))
})

test_that("a replaced column keeps its label", {
  frame <- data.frame(Cu = as_part(c("<1", "3")), Zn = c(0, 5), Pb = 1:2)
  for (name in names(frame)) attr(frame[[name]], "label") <- name
  labels <- lapply(replace_rounded(frame, dl = 1), attributes)
  expect_identical(unname(labels), lapply(names(frame), function(name) list(label = name)))
})
