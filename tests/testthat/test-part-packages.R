x <- data.frame(
  site = rep(c("a", "b"), each = 3), Cu = as_part(c("12.5", "<0.5", "9.8", ">20", "3", "SZ")),
  Zn = c(4, 2, 7, 9, 1, 5)
)
numbers <- transform(x, Cu = c(12.5, 0, 9.8, 20, 3, 0))

test_that("base R takes a part for numbers", {
  uses <- list(
    function(x) coef(lm(Zn ~ Cu, x)), function(x) cor(x[-1]), function(x) apply(x[-1], 2, max),
    function(x) colMeans(x[-1]), function(x) prcomp(x[-1])$sdev, function(x) diff(x$Cu),
    function(x) x$Cu %in% c(0, 3), function(x) vapply(x, is.numeric, NA)
  )
  for (use in uses) expect_equal(use(x), use(numbers))
  expect_identical(levels(factor(x$Cu)), c("SZ", "<0.5", "3", "9.8", "12.5", ">20"))
})

test_that("logs and matrices have true zeros", {
  expect_identical(log(x$Cu), log(numbers$Cu))
  expect_identical(as.matrix(set_parts(x)[-1]), as.matrix(numbers[-1]))
})

test_that("recipes and workflows take a part for numbers", {
  skip_if_not_installed("recipes")
  expect_identical(recipes::bake(recipes::prep(recipes::recipe(x[1:3, -1])), x)$Cu, x$Cu)
  expect_equal(hardhat::mold(Zn ~ Cu, x)$predictors$Cu, numbers$Cu)
})

test_that("data.table sorts, ranks, binds and aggregates a part", {
  skip_if_not_installed("data.table")
  # data.table's syntax works only outside a package's namespace.
  query <- function(code) {
    eval(substitute(code), list(x = data.table::as.data.table(x)), globalenv())
  }
  expect_identical(query(x[order(Cu), Zn]), c(5, 2, 1, 7, 4, 9))
  expect_identical(query(data.table::frank(x, Cu)), c(5, 2, 4, 6, 3, 1))
  expect_identical(format(query(x[, max(Cu), by = site]$V1)), c("12.5", ">20"))
  expect_equal(as.double(query(x[, mean(Cu), by = site]$V1)), c(22.3, 23) / 3)
  other <- list(site = "c", Cu = as_part("[1, 4]"), Zn = 1)
  expect_identical(data.table::rbindlist(list(x, other))$Cu, c(x$Cu, "[1, 4]"))
})

test_that("at least 150 everyday calls give what plain numbers give", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tidyr")
  withr::local_dir(dirname(shared_file("inputs", "idioms.R")))
  code <- "source('idioms.R'); cat(sum(tally == 'same'))"
  said <- system2(
    file.path(R.home("bin"), "Rscript"), shQuote(c("-e", code)), stdout = TRUE, stderr = FALSE
  )
  expect_gte(as.integer(utils::tail(said, 1)), 150)
})
