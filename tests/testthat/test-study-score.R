test_that("the error is that of values raised to the original limit", {
  withr::local_seed(1)
  x <- cbind(exp(rnorm(60)), matrix(runif(120, 5, 50), 60))
  x[x[, 1] < 0.5, 1] <- 0
  raised <- quantile(x[x[, 1] > 0, 1], 0.4, names = FALSE)
  for (frac in c(0.1, 0.9)) {
    wrong <- (log(max(frac * raised, 0.5)) - log(pmax(x[, 1], 0.5))) * (x[, 1] <= raised)
    ranking <- compare_methods(
      x, methods = "multiplicative", dl = 0.5, frac = frac, times = 1, hide = 0.4
    )
    expect_equal(ranking$error, mean(wrong^2 * 2 / 3), tolerance = 1e-6)
  }
})

test_that("thinned counts are scored against the full ones, from one count up", {
  x <- withr::with_seed(2, random_counts(30, 6, trials = 60))
  thinned <- withr::with_seed(3, matrix(rbinom(length(x), x, 0.25), 30))
  estimate <- replace_counts(thinned, "czm", output = "counts") * rowSums(x) / rowSums(thinned)
  wrong <- (log(pmax(estimate, 1)) - log(pmax(x, 1))) * (thinned == 0)
  ranking <- withr::with_seed(3, compare_methods(x, "counts", "czm", times = 1))
  expect_equal(ranking$error, mean(rowSums((wrong - rowMeans(wrong))^2)))
})

test_that("rows that were closed without their zeros do not count against a model", {
  withr::local_seed(4)
  truth <- factor_composition(200, 6, 1, noise = 0.15)
  dl <- censored_case(truth, 0.3)$dl
  ranking <- compare_methods(censor_below(truth, dl), methods = c("multiplicative", "em"), dl = dl)
  expect_lt(ranking$error[ranking$method == "em"], 0.7 * max(ranking$error))
})

test_that("methods that give the same table share a row", {
  withr::local_seed(5)
  ranking <- compare_methods(assay, methods = c("multiplicative", "em", "simple"), times = 2)
  expect_identical(ranking$method, c("em", "multiplicative", "simple"))
  expect_identical(ranking$same_as, c(NA, NA, "multiplicative"))
  expect_output(print(ranking), "multiplicative, simple")
  expect_equal(built_layers(plot(ranking), "GeomPointrange")[[1]]$x, ranking$error[1:2])
  # Both lie under every original limit, so they score alike, but their tables differ.
  tiny <- compare_methods(assay, methods = list(a = list(frac = 1e-4), b = list(frac = 1e-5)))
  expect_identical(tiny$same_as, c(NA_character_, NA))
})

test_that("cells above and between limits, and empty rows, are left out of the score", {
  withr::local_seed(6)
  values <- factor_composition(80, 5) * runif(80, 50, 100)
  ends <- signif(quantile(values[, 1], c(0.1, 0.2, 0.9), names = FALSE), 3)
  labels <- c(paste0("<", ends[1]), sprintf("[%s, %s]", ends[1], ends[2]), NA, paste0(">", ends[3]))
  text <- labels[findInterval(values[, 1], ends) + 1]
  x <- data.frame(p1 = as_part(ifelse(is.na(text), values[, 1], text)), values[, -1])
  x$p2 <- as_part(ifelse(x$p2 < 5, "<5", x$p2))
  methods <- c("multiplicative", "em", "lowrank")
  ranking <- compare_methods(x, methods = methods, times = 2)
  expect_identical(ranking$method[3], "multiplicative")
  expect_true(all(ranking$error > 0) && all(is.na(ranking$note)))
  expect_message(
    padded <- compare_methods(x[c(1:80, NA), ], methods = methods, times = 2),
    class = "codazero_message_rows_left_out"
  )
  expect_equal(padded, ranking)
})
