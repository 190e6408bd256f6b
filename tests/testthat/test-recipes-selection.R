skip_if_not_installed("recipes")
soil <- data.frame(
  site = c("a", "b"), batch = factor(0:1), Cu = c("<5", "8", "9", "12"), Zn = c(20, 31, 25, 40),
  Mo = c(1, 2, 1, 3)
)
marked <- transform(soil, Cu = as_part(Cu))
treated <- function(data, ...) {
  recipes::bake(recipes::prep(step_replace_rounded(recipes::recipe(site ~ ., data), ...)), NULL)
}

test_that("a selector that passes over non-detects warns, and the advice is right", {
  numeric <- recipes::all_numeric_predictors
  expect_warning(treated(soil, numeric()), "column Cu:", class = "codazero_warning_unselected")
  expect_equal(treated(marked, tidyselect::where(is.numeric))$Cu, c(3.25, 8, 9, 12))
  expect_equal(treated(soil, Cu, Zn, Mo)$Cu, c(3.25, 8, 9, 12))
  expect_equal(treated(marked, numeric())$Cu, c(3.25, 8, 9, 12))
})

test_that("a column that is left out on purpose gives no warning", {
  expect_no_warning(treated(soil, Zn, Mo))
  expect_no_warning(treated(marked, recipes::all_numeric_predictors(), -Cu))
})

test_that("64-bit integers are numeric to the steps", {
  skip_if_not_installed("bit64")
  counts <- data.frame(a = c(1L, 2L), b = bit64::as.integer64(c(3e9, 6)), c = c(1L, 2L))
  plan <- step_coda_transform(recipes::recipe(counts), recipes::all_numeric(), transform = "alr")
  expect_equal(recipes::bake(recipes::prep(plan), counts)$alr_b, log(c(3e9, 3)))
})
