test_that("steps learn on the training rows only", {
  skip_if_not_installed("recipes")
  parts <- names(assay)[3:8]
  plan <- recipes::recipe(assay[1:40, -1]) |>
    step_replace_rounded(!!!parts) |>
    step_replace_missing(!!!parts, method = "em")
  expect_identical(recipes::tidy(plan, 2)$method, rep("em", 6))
  expect_true("codazero" %in% generics::required_pkgs(plan))
  trained <- recipes::prep(plan)
  training <- replace_rounded(assay[1:40, parts])
  expected <- predict(fit_missing(training, "em"), replace_rounded(assay[41:60, parts]))
  expect_equal(
    as.matrix(recipes::bake(trained, assay[41:60, ])[parts]), as.matrix(expected),
    ignore_attr = TRUE
  )
  expect_equal(recipes::tidy(trained, 1)$limit, c(5, NA, 4, 2, 0.5, NA))
  expect_match(toString(evaluate_promise(print(trained))[c("output", "messages")]), "Replacement")
  expect_error(
    step_replace_rounded(plan, Cu, total = 1), "options", class = "codazero_error_argument"
  )
})

test_that("counts become coordinates", {
  skip_if_not_installed("recipes")
  x <- data.frame(y = 1:40, microbes[, 41:45] + 0L, first = microbes[, 1])
  expected <- predict(fit_counts(x[1:30, -1], parts = 1:6), x[31:40, -1])
  start <- step_replace_counts(recipes::recipe(y ~ ., x[1:30, ]), recipes::all_predictors())
  baked <- function(...) {
    plan <- recipes::prep(step_coda_transform(start, recipes::all_predictors(), ...))
    recipes::bake(plan, x[31:40, 7:1])
  }
  expect_equal(
    baked(transform = "clr")$clr_first, unname(literal_clr(as.matrix(expected))[, "first"])
  )
  expect_equal(baked(transform = "alr")$alr_otu41, log(expected$otu41 / expected$first))
  expect_named(baked(), c("y", paste0("ilr", 1:5)))
  expect_equal(c(dist(baked(basis = "variation")[-1])), c(dist(literal_clr(as.matrix(expected)))))
  nothing <- recipes::prep(step_coda_transform(step_replace_counts(recipes::recipe(x))))
  expect_equal(recipes::bake(nothing, x), x, ignore_attr = TRUE)
  expect_identical(nrow(recipes::tidy(nothing, 1)), 0L)
})
