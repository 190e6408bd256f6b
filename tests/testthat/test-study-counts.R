test_that("a study has a row a scenario and method, and follows the binomial law", {
  withr::local_seed(1)
  probs <- list(few = c(0.05, 0.95), more = c(0.1, 0.2, 0.7))
  study <- study_count_priors(probs, c(10, 30), c("czm", "modified_sq"), tables = 4)
  expect_identical(study$vector, rep(c("few", "more"), each = 4))
  expected <- mapply(function(v, n) mean((1 - probs[[v]])^n), study$vector, study$trials)
  expect_equal(study$zeros, unname(expected), tolerance = 0.05)
  expect_equal(summary(study)$centre_error[1], mean(study$centre_error[study$method == "czm"]))
  expect_output(print(study), "4 scenarios")
  expect_equal(built_layers(plot(study), "GeomPoint")[[1]]$y, study$centre_error)
  expect_error(study_count_priors(c(0, 1), 10), class = "codazero_error_argument")
  expect_error(
    study_count_priors(1:2, 10, adjst = TRUE), "adjust", class = "codazero_error_argument"
  )
})
