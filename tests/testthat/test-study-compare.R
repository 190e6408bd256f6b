test_that("the first choice is close to the truly best method", {
  withr::local_seed(1)
  truth <- factor_composition(150, 8)
  case <- censored_case(truth, 0.2)
  counts <- t(apply(truth, 1, function(p) rmultinom(1, 40, p)))
  cases <- list(
    rounded = list(replace_rounded, case$x, dl = case$dl),
    missing = list(replace_missing, punch_holes(truth, 0.1)), counts = list(replace_counts, counts)
  )
  for (type in names(cases)) {
    arguments <- cases[[type]][-1]
    ranking <- do.call(compare_methods, c(arguments, type = type, times = 2))
    expect_setequal(ranking$method, names(method_table(type)))
    expect_false(is.unsorted(ranking$error, na.rm = TRUE))
    ran <- ranking$method[!is.na(ranking$error)]
    errors <- sapply(ran, function(method) {
      literal_msd(truth, do.call(cases[[type]][[1]], c(arguments, method = method)))
    })
    expect_lt(errors[[1]], 1.1 * min(errors))
  }
})

test_that("a constant wins where it is right", {
  withr::local_seed(2)
  x <- cbind(exp(rnorm(100, sd = 0.05)), exp(matrix(rnorm(300), 100)))
  ranking <- compare_methods(punch_holes(x, 0.05), "missing", c("projection", "multiplicative"))
  expect_identical(ranking$method[1], "multiplicative")
})

test_that("a method that cannot run has its reason in its row", {
  withr::local_seed(3)
  x <- replace(matrix(exp(rnorm(4 * 1100)), 4), 1:3, 0)
  ranking <- warned(
    compare_methods(x, methods = c("em", "multiplicative"), dl = 0.01, times = 1), "cannot_tell"
  )
  expect_identical(ranking$method, c("multiplicative", "em"))
  expect_match(ranking$note[2], "too large")
  expect_output(print(ranking), "em: A table")
  expect_equal(built_layers(plot(ranking), "GeomPointrange")[[1]]$x, ranking$error[1])
})

test_that("methods may come with their own arguments", {
  withr::local_seed(4)
  methods <- list(tiny = list(frac = 0.01), usual = list(), em = list(method = "em", robust = TRUE))
  expect_identical(
    compare_methods(assay, methods = methods, groups = "catchment")$method[3], "tiny"
  )
  expect_error(
    compare_methods(assay, methods = list(a = list(dl = 1))), class = "codazero_error_argument"
  )
  ranking <- compare_methods(assay, methods = c("km", "em"), robust = TRUE, times = 1)
  expect_match(ranking$note[2], "does not use")
  expect_error(compare_methods(assay, robsut = TRUE), class = "codazero_error_argument")
  expect_error(compare_methods(assay, methods = "emm"), class = "codazero_error_argument")
})

test_that("studies give the same numbers on two workers", {
  run_all <- function() {
    withr::local_seed(5)
    list(
      compare_methods(assay, methods = c("em", "km"), times = 2),
      study_count_priors(c(1, 5, 20), c(20, 40), "gbm", rows = 50, tables = 2),
      study_sensitivity(assay, c(0.1, 0.2)), coda_outliers(bauxite[1:30, ], simulations = 20)
    )
  }
  serial <- run_all()
  local_two_workers()
  expect_identical(run_all(), serial)
})

test_that("a numeric covariate is not scored as a part", {
  withr::local_seed(6)
  case <- censored_case(factor_composition(40, 4), 0.2)
  x <- data.frame(case$x, z = runif(40))
  x[3, 1:4] <- NA
  compare <- function(x, covariates) {
    methods <- list(plain = list(), em = list(method = "em", covariates = covariates))
    suppressMessages(compare_methods(x, methods = methods, dl = unname(case$dl), times = 2))
  }
  ranking <- compare(x, ~z)
  expect_false(anyNA(ranking$error))
  expect_equal(ranking, compare(x[-3, 1:4], x[-3, "z", drop = FALSE]))
})

test_that("a comparison in which no method ran has no plot, and says why", {
  x <- data.frame(a = c(1, 2, 4, 3), b = c(2, 5, 3, 4), c = NA_real_)
  result <- compare_methods(x, "missing", "em", times = 1)
  expect_error(plot(result), "no observed value", class = "codazero_error_failed_runs")
})

test_that("a comparison says when it cannot tell", {
  withr::local_seed(1)
  x <- soils(40)
  x$Cd <- x$Zn / 150 * rlnorm(40, 0, 0.25) * rep(c(30, 1), c(6, 34))
  dl <- unname(quantile(x$Cd, 0.6))
  x$Cd[x$Cd < dl] <- 0
  methods <- c("multiplicative", "em")
  ranking <- warned(compare_methods(x, methods = methods, dl = dl), "cannot_tell")
  expect_output(print(ranking), "cannot tell")
  case <- censored_case(factor_composition(200, 8, noise = 0.05), 0.2)
  expect_null(attr(compare_methods(case$x, methods = methods, dl = case$dl), "doubts"))
  twins <- list(a = list(frac = 0.65), b = list(frac = 0.649))
  expect_output(print(compare_methods(case$x, methods = twins, dl = case$dl)), "cannot tell")
})
