hard_tables <- function() {
  base <- factor_composition(120, 6)
  limits <- apply(base, 2, stats::quantile, 0.1, names = FALSE)
  censor <- function(x, dl) {
    below <- x < matrix(dl, nrow(x), ncol(x), byrow = !is.matrix(dl))
    below[cbind(seq_len(nrow(x)), max.col(x, "first"))] <- FALSE
    list(x = x * !below, dl = dl)
  }
  each_row <- array(0.001, dim(base))
  each_row[cbind(1:120, max.col(-base, "first"))] <- 1.1 * apply(base, 1, min)
  far <- array(rep(limits, each = 120), dim(base))
  far[1, 1] <- exp(mean(log(base[, 1])) - 40 * stats::sd(log(base[, 1])))
  minutes <- round(close_rows(sweep(base, 2, c(500, 400, 200, 3, 4, 6), "*"), 1440))
  list(
    "no complete row" = censor(base, each_row),
    "no complete column" = censor(base, limits),
    "more parts than rows" = censor(factor_composition(12, 40), 0.008),
    "95% censored" = censor(base, replace(limits, 2, stats::quantile(base[, 2], 0.95))),
    "one observed part" = censor(rbind(c(1, rep(1e-9, 5)), base), limits),
    "proportional parts" = censor(close_rows(cbind(unname(base), 2 * base[, 1])), 0.03),
    "a limit 40 sd down" = list(x = replace(censor(base, far)$x, 1, 0), dl = far),
    "time use" = list(x = close_rows(censor(minutes, 10)$x, 1440), dl = 10),
    "equal rows" = list(x = replace(matrix(1:4, 20, 4, byrow = TRUE), 1, 0), dl = 0.5)
  )
}

test_that("hard tables come back whole, converged and under their limits", {
  withr::local_seed(1)
  tables <- hard_tables()
  for (name in names(tables)) {
    x <- tables[[name]]$x
    dl <- tables[[name]]$dl
    parts <- if (name == "equal rows") 1:4
    limits <- matrix(dl, nrow(x), ncol(x), byrow = !is.matrix(dl))
    for (arguments in model_methods) {
      label <- paste(name, toString(arguments))
      expect_no_warning(
        result <- do.call(replace_rounded, c(list(x, dl, parts = parts), arguments))
      )
      expect_true(all(is.finite(result) & result > 0), info = label)
      expect_true(all(result[x == 0] < limits[x == 0]), info = label)
    }
  }
})

test_that("one or two rows are too few to converge on, but give valid values", {
  for (x in list(rbind(c(0, 20, 30)), rbind(c(0, 20, 30), c(9, 25, 0)))) {
    for (arguments in model_methods) {
      result <- suppressWarnings(do.call(replace_rounded, c(list(x, 5), arguments)))
      expect_true(all(result[x == 0] > 0.01 & result[x == 0] < 5), info = toString(arguments))
    }
  }
})

test_that("the multivariate models beat a constant on correlated parts", {
  withr::local_seed(2)
  for (size in list(c(200, 8), c(25, 60))) {
    case <- censored_case(factor_composition(size[1], size[2]), 0.3)
    error <- function(...) literal_msd(case$truth, replace_rounded(case$x, case$dl, ...))
    for (arguments in model_methods[1:5]) expect_lt(do.call(error, arguments), 0.8 * error())
    holed <- punch_holes(case$truth, 0.15)
    error <- function(method) literal_msd(case$truth, replace_missing(holed, method))
    for (method in c("em", "knn", "lowrank")) expect_lt(error(method), 0.6 * error("projection"))
  }
})

test_that("predict() repeats the verb, row by row, on any number of threads", {
  withr::local_seed(3)
  case <- censored_case(factor_composition(200, 7), 0.25)
  x <- replace(case$x, cbind(1:10, 2), NA)
  for (arguments in model_methods) {
    arguments <- c(list(x, case$dl, missing = "replace"), arguments)
    result <- do.call(replace_rounded, arguments)
    fit <- withr::with_options(list(codazero.threads = 1), do.call(fit_rounded, arguments))
    expect_identical(predict(fit, x), result)
    expect_equal(predict(fit, x[5:8, 7:1]), result[5:8, 7:1])
  }
})

test_that("structural zeros and kept missing values stay", {
  x <- censor_below(bauxite, 0.01)
  x$TiO2 <- as_part(replace(x$TiO2, 1:5, 0), zeros = "structural")
  x$H2O[6:9] <- NA
  for (arguments in model_methods) {
    result <- do.call(replace_rounded, c(list(x, 0.01), arguments))
    expect_identical(part_kind(result$TiO2), part_kind(x$TiO2))
    expect_identical(which(is.na(result$H2O)), 6:9)
    expect_true(all(result$SiO2 > 0))
  }
})

test_that("a part that is never observed takes a constant, or is an error if it is missing", {
  withr::local_seed(4)
  x <- cbind(100 * factor_composition(30, 4) * runif(30, 1, 2), never = 0)
  for (arguments in model_methods) {
    expect_warning(
      result <- do.call(replace_rounded, c(list(x, 0.01), arguments)), "never",
      class = "codazero_warning_empty_part"
    )
    expect_equal(result[, "never"], rep(0.0065, 30))
  }
  x[, "never"] <- NA
  expect_error(replace_missing(x, "em"), "never", class = "codazero_error_empty_part")
})

test_that("a fit that stops early says so, and a table too large is refused", {
  x <- censor_below(bauxite, 0.02)
  for (method in c("em", "regression", "lowrank")) {
    expect_warning(
      fit <- fit_rounded(x, 0.02, method, max_iter = 2), class = "codazero_warning_convergence"
    )
    expect_output(print(summary(fit)), "Did not converge in 2 iterations")
    expect_true(all(predict(fit, x) > 0))
  }
  wide <- replace(matrix(1:6000, 3), 1, 0)
  for (method in c("em", "regression")) {
    expect_error(replace_rounded(wide, 0.5, method), "lowrank", class = "codazero_error_too_large")
  }
  expect_error(replace_rounded(x, 0.02, "em", robust = NA), class = "codazero_error_argument")
  expect_error(replace_rounded(x, 0.02, "em", rank = 2), class = "codazero_error_argument")
})

test_that("parts that no row links cannot be completed", {
  x <- rbind(c(1, 2, NA, NA), c(NA, NA, 3, 5), c(2, 2, NA, NA), c(NA, NA, 1, 5))
  for (method in c("em", "lowrank")) {
    expect_error(replace_missing(x, method), class = "codazero_error_undetermined")
  }
})

test_that("cells above and between limits are filled inside them, in open and closed rows", {
  withr::local_seed(5)
  truth <- 100 * factor_composition(120, 6, noise = 0.1)
  cuts <- apply(truth, 2, quantile, c(0.1, 0.3, 0.85))
  unknown <- cbind(truth[, 1] < cuts[2, 1], truth[, 2] > cuts[3, 2])
  lower <- cbind(ifelse(truth[, 1] < cuts[1, 1], 0, cuts[1, 1]), cuts[3, 2])
  upper <- cbind(ifelse(truth[, 1] < cuts[1, 1], cuts[1, 1], cuts[2, 1]), Inf)
  x <- as.data.frame(truth)
  for (j in 1:2) {
    x[[j]] <- as_part(x[[j]])
    x[[j]][unknown[, j]] <- bounded_part(lower[unknown[, j], j], upper[unknown[, j], j])
  }
  error <- function(values) mean(log(values[unknown] / truth[, 1:2][unknown])^2)
  for (total in c(NA, 100)) {
    constant <- error(as.matrix(replace_rounded(x, total = total))[, 1:2])
    for (arguments in model_methods) {
      label <- paste(total, toString(arguments))
      result <- as.matrix(do.call(replace_rounded, c(list(x, total = total), arguments)))
      expect_true(all((result[, 1:2] > lower & result[, 1:2] < upper)[unknown]), info = label)
      expect_equal(result[, 3] / result[, 4], truth[, 3] / truth[, 4], ignore_attr = TRUE)
      if (!is.na(total)) expect_equal(rowSums(result), rep(100, 120), ignore_attr = TRUE)
      if (!arguments$method %in% c("lognormal", "km")) expect_lt(error(result[, 1:2]), constant)
    }
  }
})

test_that("several unknown cells share the room of their row, in any order of the parts", {
  withr::local_seed(6)
  x <- 90 * factor_composition(60, 7) * runif(60, 0.8, 1)
  x[1:3, 1:5] <- NA
  x[1:3, 6:7] <- c(30, 45, 49.9)
  for (arguments in model_methods[1:5]) {
    fill <- function(x) {
      do.call(replace_rounded, c(list(x, missing = "replace", max_total = 100), arguments))
    }
    result <- fill(x)
    used <- rowSums(result[1:3, 1:5]) / (100 - rowSums(x[1:3, 6:7]))
    expect_true(all(used > 0.1 & used < 0.9999), info = toString(arguments))
    expect_equal(fill(x[, 7:1])[, 7:1], result, tolerance = 1e-3)
  }
})

test_that("where parts overlap, the model holds each cell under the whole", {
  withr::local_seed(7)
  x <- as.data.frame(60 * exp(matrix(rnorm(120, sd = 0.15), 40)))
  names(x) <- paste(c("carbohydrate", "sugars", "sucrose"), "(g/100 g)")
  x[1, ] <- list(NA, 99, 98)
  expect_message(fit <- fit_missing(x, "em"), class = "codazero_message_overlap")
  drawn <- draw_replacements(fit, x[rep(1, 200), ], 1)[[1]][[1]]
  expect_lt(max(drawn), 100)
  expect_length(unique(drawn), 200)
})
