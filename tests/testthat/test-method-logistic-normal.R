multinomial_rows <- function(truth, trials) {
  t(apply(truth, 1, function(p) stats::rmultinom(1, trials, p)))
}

# The first part is about half zeros, and exp(2) times as plentiful in the second group.
two_groups <- function(rows = 40, parts = 20) {
  group <- rep(0:1, rows / 2)
  logs <- matrix(stats::rnorm(rows * parts, sd = 0.5), rows)
  logs[, 1] <- logs[, 1] - 6.4 + 2 * group
  list(x = multinomial_rows(exp(logs), 3000), data = data.frame(group = group))
}

group_effect <- function(clr, group) mean(clr[group == 1, 1]) - mean(clr[group == 0, 1])

test_that("a count's latent log has the moments that integration gives", {
  cases <- list(
    c(0, 1, 0.5), c(0, -3, 9), c(0, 4, 4), c(0, -14, 2), c(0, -2, 0.01), c(0, 30, 2), c(1, -2, 6),
    c(2.5, 0, 0.3), c(7, 0, 1), c(40, 2, 1)
  )
  for (case in cases) {
    # A huge count in a part without noise fixes the row's level at 0.
    params <- list(
      coef = cbind(case[2], log(1e12)), loadings = matrix(0, 2, 0), noise = c(case[3], 1e-10),
      noise_df = c(9, 9), uncertainty = array(0, c(1, 1, 2))
    )
    logs <- cpp_count_logs(cbind(case[1], 1e12), NULL, params, identity, 1L)
    z <- seq(-30, 10, 0.002)
    density <- dnorm(z, case[2], sqrt(case[3]), log = TRUE) + case[1] * z - exp(z)
    exact <- cov.wt(cbind(z), exp(density - max(density)), method = "ML")
    expect_lt(abs(logs$mean[1] - exact$center), 1e-3)
    expect_equal(sqrt(1 / logs$trust[1] - 1), exact$cov[1], tolerance = 0.02)
  }
})

test_that("the logistic-normal method finds the factors, and beats GBM", {
  withr::local_seed(1)
  truth <- factor_composition(300, 30, factors = 3, noise = 0.4)
  x <- multinomial_rows(truth, 150)
  fit <- fit_counts(x, "logistic_normal")
  params <- fit$models[[1]]$params
  centring <- diag(30) - 1 / 30
  estimate <- centring %*% (tcrossprod(params$loadings) + diag(params$noise)) %*% centring
  expect_equal(estimate, var(literal_clr(truth)), tolerance = 0.15, ignore_attr = TRUE)
  expect_lt(literal_msd(truth, predict(fit, x)), 0.7 * literal_msd(truth, replace_counts(x)))
  expect_identical(predict(fit, x), replace_counts(x, "logistic_normal"))
})

test_that("sparse, wide and tiny count tables come back whole", {
  withr::local_seed(2)
  wide <- cbind(multinomial_rows(factor_composition(8, 500), 100), 0)
  huge <- rbind(c(0, 3e9, 1), c(5, 4e9, 0))
  tables <- list(
    wide, huge, rbind(c(0, 4, 6)), rbind(c(0, 1), c(1, 0)), diag(12), 1000 * diag(12),
    matrix(c(0, 3, 9, 1), 30, 4, byrow = TRUE)
  )
  for (x in tables) {
    expect_no_warning(result <- replace_counts(x, "logistic_normal"))
    expect_true(all(result > 0))
    expect_equal(rowSums(result), rep(1, nrow(x)))
  }
})

test_that("a wide table's result depends on neither order, threads nor the rows beside", {
  withr::local_seed(3)
  x <- multinomial_rows(factor_composition(27, 601), 300)
  fit <- fit_counts(x, "logistic_normal")
  result <- predict(fit, x)
  expect_identical(predict(fit, x[c(20, 3), ]), result[c(20, 3), ])
  expect_equal(replace_counts(x[27:1, 601:1], "logistic_normal"), result[27:1, 601:1])
  withr::local_options(codazero.threads = 1)
  expect_identical(replace_counts(x, "logistic_normal"), result)
})

test_that("covariates give their effects, in whatever units they come", {
  withr::local_seed(4)
  case <- two_groups(400)
  fit <- fit_counts(case$x, "logistic_normal", covariates = case$data)
  # The design has the groups at -1 and 1.
  effects <- 2 * fit$models[[1]]$params$coef["group", ]
  expect_lt(max(abs(effects - (c(2, rep(0, 19)) - 0.1))), 0.25)
  expect_equal(
    replace_counts(case$x, "logistic_normal", covariates = 1e6 - 3 * case$data),
    predict(fit, case$x, covariates = case$data)
  )
})

test_that("draws keep a group effect with the covariate, and shrink it without", {
  withr::local_seed(5)
  effects <- replicate(25, {
    case <- two_groups()
    sapply(list(case$data, NULL), function(data) {
      fit <- fit_counts(case$x, "logistic_normal", output = "clr", covariates = data)
      draws <- draw_replacements(fit, case$x, 2, observed = "draw", covariates = data)
      mean(sapply(draws, group_effect, case$data$group))
    })
  })
  expect_equal(mean(effects[1, ]), 2 * 19 / 20, tolerance = 0.1)
  expect_lt(mean(effects[2, ]), 1.3)
})

test_that("a part that one group lacks has a finite effect", {
  withr::local_seed(6)
  case <- two_groups()
  case$x[case$data$group == 0, 2] <- 0
  expect_no_warning(result <- replace_counts(case$x, "logistic_normal", covariates = case$data))
  expect_gt(min(result), 1e-7)
})

test_that("draws for the rare parts of a real table stay near the estimate", {
  file <- shared_file("real", "moving-pictures.tsv")
  x <- t(as.matrix(utils::read.delim(file, skip = 1, row.names = 1)))
  # The first letters of a sample's name follow its body site.
  for (data in list(NULL, data.frame(site = substr(rownames(x), 1, 2)))) {
    fit <- fit_counts(x, "logistic_normal", covariates = data)
    spread <- coda_totvar(predict(fit, x, covariates = data))
    withr::local_seed(7)
    for (draw in draw_replacements(fit, x, 2, observed = "draw", covariates = data)) {
      expect_gt(min(draw), 1e-12)
      expect_lt(coda_totvar(draw), 5 * spread)
    }
  }
})

test_that("keeping the observed counts warns of the parts with many zeros, and of no others", {
  withr::local_seed(8)
  x <- two_groups()$x
  x[1, 2] <- 0
  colnames(x) <- c("scarce", "common", paste0("p", 3:20))
  fit <- fit_counts(x, "logistic_normal")
  expect_warning(
    draw_replacements(fit, x, 1), "for [a-z]* ?.?scarce.?[.]",
    class = "codazero_warning_kept_counts"
  )
  expect_no_warning(draw_replacements(fit, x, 1, observed = "draw"))
  expect_no_warning(draw_replacements(fit_counts(x[, -1], "logistic_normal"), x[, -1], 1))
})
