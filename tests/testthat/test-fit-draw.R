test_that("draws differ only in the unknown cells, stay under the limits, and follow the seed", {
  x <- as.matrix(bauxite[1:80, ]) * 1:80
  x[x < 0.3] <- 0
  x <- x[-1, ]
  for (robust in c(FALSE, TRUE)) {
    fit <- fit_rounded(x, 0.3, "em", robust = robust)
    for (rows in list(1:79, 1:12)) {
      draws <- withr::with_seed(1, draw_replacements(fit, x[rows, ], 2))
      expect_identical(draws[[1]] != draws[[2]], x[rows, ] == 0)
      expect_true(all(draws[[1]] > 0) && all(draws[[1]][x[rows, ] == 0] < 0.3))
      withr::local_options(codazero.threads = 1)
      expect_identical(withr::with_seed(1, draw_replacements(fit, x[rows, ], 2)), draws)
    }
  }
})

test_that("the parameters vary too, by as much as they are uncertain", {
  withr::local_seed(2)
  x <- cbind(c(exp(rnorm(20)), rep(NA, 400)), 1)
  means <- sapply(
    draw_replacements(fit_missing(x, "em", total = NA), x, 150), function(one) mean(log(one[, 1]))
  )
  expect_equal(sd(means), sd(log(x[1:20, 1])) / sqrt(20), tolerance = 0.25)
})

test_that("counts keep their observed cells, unless these are to be drawn too", {
  withr::local_seed(3)
  fit <- fit_counts(microbes, "logistic_normal", output = "counts")
  expect_warning(
    kept <- draw_replacements(fit, microbes, 2), "observed", class = "codazero_warning_kept_counts"
  )
  expect_identical(kept[[1]] != kept[[2]], microbes == 0)
  drawn <- draw_replacements(fit, microbes, 1, observed = "draw")[[1]]
  expect_equal(rowSums(drawn), rowSums(microbes))
  large <- microbes > 30
  expect_equal(sd(((drawn - microbes) / sqrt(microbes))[large]), 1, tolerance = 0.2)
})

test_that("a method without a distribution is an error", {
  expect_error(
    draw_replacements(fit_rounded(assay), assay), "em", class = "codazero_error_no_distribution"
  )
  expect_error(draw_replacements(assay, assay), class = "codazero_error_argument")
})

test_that("draws with covariates keep a group effect, and mice pools them by Rubin's rules", {
  skip_if_not_installed("mice")
  withr::local_seed(4)
  treated <- rep(0:1, 200)
  truth <- data.frame(treated, a = rlnorm(400, 1.5 * treated), b = rlnorm(400), c = rlnorm(400))
  x <- transform(truth, a = a * (a > 2))
  analyse <- function(table) lm(log(a / b) ~ treated, table)
  draw <- function(...) {
    fit <- fit_rounded(x, 2, "em", parts = c("a", "b", "c"), ...)
    lapply(draw_replacements(fit, x, 10), analyse)
  }
  models <- draw(covariates = ~treated)
  pooled <- summary(mice::pool(models))[2, ]
  effects <- sapply(models, coef)[2, ]
  within <- mean(sapply(models, function(model) vcov(model)[2, 2]))
  expect_equal(pooled$estimate, mean(effects))
  expect_equal(pooled$std.error, sqrt(within + 1.1 * var(effects)))
  expect_equal(pooled$estimate, coef(analyse(truth))[[2]], tolerance = 0.1)
  expect_lt(mean(sapply(draw(absolute = TRUE), coef)[2, ]), 0.9 * pooled$estimate)
})

test_that("draws for new rows carry the uncertainty of the coefficients", {
  withr::local_seed(5)
  training <- data.frame(dose = rnorm(40), a = rlnorm(40), b = 1)
  fit <- fit_missing(training, "em", total = NA, covariates = ~dose)
  new <- data.frame(dose = 5, a = rep(NA_real_, 300), b = 1)
  means <- sapply(draw_replacements(fit, new, 150), function(table) mean(log(table$a)))
  peer <- predict(lm(log(a) ~ dose, training), new[1, ], se.fit = TRUE)
  expect_equal(sd(means), peer$se.fit, tolerance = 0.2)
})
