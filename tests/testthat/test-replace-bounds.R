constant_methods <- c("multiplicative", "simple", "additive", "fry")

test_that("constants are limit / frac above a limit, and the geometric mean between two", {
  x <- data.frame(a = c(">100", "[2, 8]", "<1", "40"), b = c(500, 60, 70, 8), c = c(1, 2, 3, 4))
  for (method in constant_methods) {
    expect_equal(replace_rounded(x, method = method)$a, c(100 / 0.65, 4, 0.65, 40))
  }
  expect_message(
    raised <- replace_rounded(x, 3, frac = 0.5), class = "codazero_message_overruled_limits"
  )
  expect_equal(raised$a, c(200, 4, 1.5, 40))
  expect_equal(replace_rounded(x, delta = 0.1)$a, c(100 / 0.65, 4, 0.1, 40))
  expect_output(print(fit_rounded(x)), "1 zero, 1 above a limit, 1 between limits")
})

test_that("every method keeps each cell inside its bounds, in open and in closed rows", {
  withr::local_seed(1)
  for (total in c(NA, 100)) {
    truth <- 100 * factor_composition(60, 5) * if (is.na(total)) stats::runif(60, 1, 3) else 1
    lower <- upper <- array(NA_real_, dim(truth))
    lower[truth[, 1] > stats::quantile(truth[, 1], 0.8), 1] <- stats::quantile(truth[, 1], 0.8)
    upper[truth[, 2] < stats::median(truth[, 2]), 2] <- stats::median(truth[, 2])
    low <- stats::quantile(truth[, 2], 0.2)
    lower[!is.na(upper[, 2]) & truth[, 2] > low, 2] <- low
    known <- is.na(lower) & is.na(upper)
    x <- data.frame(lapply(stats::setNames(1:5, letters[1:5]), function(j) {
      as_part(ifelse(known[, j], truth[, j], NA), lower = lower[, j], upper = upper[, j])
    }))
    for (method in names(method_table("rounded"))) {
      result <- unname(as.matrix(replace_rounded(x, method = method)))
      expect_true(all(result > lower & result > 0, result < upper, na.rm = TRUE), info = method)
      if (is.na(total)) expect_identical(result[known], truth[known])
      if (!is.na(total)) expect_equal(rowSums(result), rep(100, 60), info = method)
    }
  }
})

test_that("bounded cells stay as they are where nothing fills them, or are refused", {
  x <- data.frame(a = c(">100", "[2, 8]", "40"), b = c(500, NA, 8), c = c(1, 2, 4))
  expect_identical(part_kind(replace_missing(x)$a), c("above", "between", "observed"))
  expect_identical(replace_missing(as.matrix(x))[1:2, 1], c(">100", "[2, 8]"))
  expect_equal(part_bounds(coda_close(x)$a)[1, 1], c(lower = 100 / 501))
  for (work in list(coda_clr, replace_counts, function(x) coda_perturb(x, 1:3))) {
    expect_error(work(x), "replace_rounded", class = "codazero_error_bounded")
  }
  x$a[1] <- ">ULOQ"
  expect_error(replace_rounded(x), "lower", class = "codazero_error_no_limit")
  expect_equal(replace_rounded(transform(x, a = as_part(a, lower = 130)))$a[1], 200)
})

test_that("max_total lowers the largest inserted values, and moves nothing measured", {
  x <- cbind(a = c(80, 60, NA), b = c(5, 9, 92), c = c(1, 2, 0))
  treat <- function(...) replace_rounded(x, 0.1, missing = "replace", ...)[3, ]
  expect_equal(treat(max_total = 100), c(a = 8 - 0.065, b = 92, c = 0.065))
  expect_lte(sum(treat(max_total = 100)), 100)
  expect_equal(warned(treat(), "overfilled")[["a"]], sqrt(80 * 60))
  colnames(x) <- paste(colnames(x), "(%)")
  expect_message(filled <- treat(), "max_total", class = "codazero_message_max_total")
  expect_equal(sum(filled), 100)
  expect_equal(treat(max_total = Inf)[[1]], sqrt(80 * 60))
  fit <- suppressMessages(fit_missing(x))
  expect_equal(suppressMessages(predict(fit, c(NA, 95, 1))), c(4, 95, 1))
  expect_error(treat(max_total = -1), class = "codazero_error_argument")
})

test_that("no method fills a row past max_total", {
  withr::local_seed(1)
  truth <- factor_composition(50, 5) * stats::runif(50, 80, 100)
  lost <- punch_holes(truth, 0.15)
  for (method in names(method_table("missing"))) {
    result <- replace_missing(lost, method, max_total = 100)
    expect_lte(max(rowSums(result)), 100, label = method)
    expect_identical(result[!is.na(lost)], truth[!is.na(lost)])
  }
  lost[which(lost < 4)] <- 0
  lost <- lost[rowSums(lost, na.rm = TRUE) > 0, ]
  for (method in names(method_table("rounded"))) {
    result <- replace_rounded(lost, 4, method, missing = "replace", max_total = 100)
    expect_true(all(result > 0) && max(rowSums(result)) <= 100, info = method)
  }
})

test_that("a row without room gets next to nothing, and a warning", {
  x <- cbind(a = c(80, 60, NA), b = c(5, 9, 100))
  expect_warning(
    result <- replace_missing(x, max_total = 100), "row 3", class = "codazero_warning_no_room"
  )
  expect_equal(result[3, ], c(a = 0.05, b = 100))
})

test_that("where parts overlap, only each cell is bounded", {
  x <- data.frame(
    "carbohydrate (%)" = c(70, 80, 90, NA), "sugars (%)" = c(40, 40, 45, 90),
    "fat (%)" = c(1, 2, 3, 4), check.names = FALSE
  )
  told <- capture_messages(result <- replace_missing(x, "projection"))
  expect_match(told[1], "overlap")
  expect_identical(result[4, 1], 100)
})

test_that("filling the missing values of a closed row leaves room for its bounded cells", {
  x <- data.frame(
    a = c(">50", ">85", "[20, 40]", "60", "55", "70"), b = c(20, 8, 30, 20, 25, 10),
    c = c(NA, NA, NA, 10, 10, 10), d = c(10, 2, 25, 10, 10, 10)
  )
  constant <- replace_missing(x)
  expect_equal(unlist(constant[1, -1]), c(b = 20, c = 10, d = 10))
  expect_equal(unlist(constant[2, -1]), c(b = 8, c = 0.65 * 5, d = 2))
  scaled <- replace_missing(x, remainder = FALSE)
  expect_equal(unlist(scaled[2, -1]), c(b = 8, c = 10, d = 2) * 15 / 20)
  for (method in c("multiplicative", "projection", "em", "knn", "lowrank")) {
    filled <- replace_missing(x, method)
    expect_identical(part_bounds(filled$a), part_bounds(x$a))
    expect_true(all(rowSums(filled[1:3, -1]) <= 100 - c(50, 85, 20)))
    expect_true(all(filled$b <= x$b * (1 + 1e-12)))
    expect_equal(filled$b / filled$d, x$b / x$d)
  }
})
