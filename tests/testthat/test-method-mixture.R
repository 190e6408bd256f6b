test_that("a table of two kinds is filled nearly as well as if the kinds were known", {
  withr::local_seed(1)
  truth <- two_kinds(400)
  expect_near_known <- function(treat, x) {
    known <- x
    for (kind in 1:2) known[seq(kind, 400, 2), ] <- treat(x[seq(kind, 400, 2), ], "em")
    expect_lt(literal_msd(truth, treat(x, "mixture")), 1.2 * literal_msd(truth, known))
    expect_gt(literal_msd(truth, treat(x, "em")), 1.5 * literal_msd(truth, known))
  }
  for (closed in c(FALSE, TRUE)) {
    if (closed) truth <- close_rows(truth)
    case <- censored_case(truth, 0.25)
    x <- if (closed) close_rows(case$x) else case$x
    expect_near_known(function(x, method) replace_rounded(x, case$dl, method), x)
    lost <- replace(truth, cbind(1:60, rep(3:4, each = 30)), NA)
    expect_near_known(function(x, method) replace_missing(x, method, remainder = FALSE), lost)
  }
})

test_that("the weight goes to the mixtures only where the table needs them", {
  withr::local_seed(2)
  mixed_weight <- function(truth) {
    case <- censored_case(truth, 0.2)
    mixtures <- mixtures_of(fit_rounded(case$x, case$dl, "mixture"))
    weights <- vapply(mixtures, `[[`, 0, "weight")
    expect_equal(sum(weights), 1)
    sum(weights[lengths(lapply(mixtures, `[[`, "components")) > 1])
  }
  expect_gt(mixed_weight(two_kinds(300)), 0.95)
  expect_lt(mixed_weight(factor_composition(300, 5)), 0.6)
})

test_that("small and wide tables, and one component, give the result of em", {
  withr::local_seed(3)
  for (truth in list(two_kinds(59), factor_composition(70, 24))) {
    case <- censored_case(truth, 0.2)
    expect_equal(
      replace_rounded(case$x, case$dl, "mixture"), replace_rounded(case$x, case$dl, "em")
    )
  }
  case <- censored_case(two_kinds(200), 0.2)
  for (covariates in list(NULL, data.frame(depth = stats::runif(200)))) {
    expect_equal(
      replace_rounded(case$x, case$dl, "mixture", components = 1, covariates = covariates),
      replace_rounded(case$x, case$dl, "em", covariates = covariates)
    )
  }
})

test_that("the options set the number and size of the mixtures, and are checked", {
  withr::local_seed(4)
  case <- censored_case(two_kinds(120), 0.2)
  fit <- function(...) fit_rounded(case$x, case$dl, "mixture", ...)
  sizes <- function(...) lengths(lapply(mixtures_of(fit(...)), `[[`, "components"))
  expect_identical(sizes(components = 6, mixtures = 2), c(1L, 1L, 6L, 3L))
  expect_identical(sizes(mixtures = 1), c(1L, 4L))
  for (bad in list(list(components = 0), list(mixtures = 1.5), list(tol = -1), list(rank = 2))) {
    expect_error(do.call(fit, bad), class = "codazero_error_argument")
  }
  expect_warning(fit(max_iter = 1), class = "codazero_warning_convergence")
})

test_that("a cell under, above or between limits, or missing, gets its expected log", {
  withr::local_seed(5)
  truth <- skewed_kinds(150)
  fit <- fit_rounded(truth, 0.01, "mixture", missing = "replace", mixtures = 3)
  expect_lt(mixtures_of(fit)[[2]]$bend$skew[4], 0)
  cells <- list("<2" = c(0, 2), ">6" = c(6, Inf), "[1, 3]" = c(1, 3), "NA" = c(0, Inf))
  for (text in names(cells)) {
    # The second row lies between the two kinds.
    for (row in list(truth[1, ], sqrt(truth[1, ] * truth[2, ]))) {
      new <- as.data.frame(t(row))
      new$p4 <- as_part(if (text == "NA") NA_real_ else text)
      expected <- literal_mixture_log(mixtures_of(fit), row, 4, cells[[text]])
      expect_equal(log(predict(fit, new, dl = NA)$p4), expected, tolerance = 2e-3, info = text)
    }
  }
})

test_that("order, scale and threads change nothing in a table that has several components", {
  withr::local_seed(6)
  truth <- skewed_kinds(150)
  for (closed in c(FALSE, TRUE)) {
    case <- censored_case(if (closed) close_rows(truth) else truth, 0.3)
    x <- if (closed) close_rows(case$x) else case$x
    x[1:8, 2] <- NA
    treat <- function(x, dl) replace_rounded(x, dl, "mixture", missing = "replace")
    state <- .Random.seed
    result <- withr::with_options(list(codazero.threads = 2), treat(x, case$dl))
    expect_identical(.Random.seed, state)
    expect_identical(withr::with_options(list(codazero.threads = 1), treat(x, case$dl)), result)
    rows <- sample(150)
    parts <- c(4, 5, 1, 3, 2)
    expect_lt(max(abs(treat(x[rows, parts], case$dl[parts]) / result[rows, parts] - 1)), 1e-8)
    for (scale in c(1e-300, 37, 1e300)) {
      expect_lt(max(abs(treat(x * scale, case$dl * scale) / scale / result - 1)), 1e-8)
    }
  }
})

test_that("predict() repeats the replacement, and treats each new row alone", {
  withr::local_seed(7)
  case <- censored_case(two_kinds(200), 0.3)
  fit <- fit_rounded(case$x[1:150, ], case$dl, "mixture")
  expect_identical(
    predict(fit, case$x[1:150, ]), replace_rounded(case$x[1:150, ], case$dl, "mixture")
  )
  together <- predict(fit, case$x[151:200, ])
  for (i in c(1, 2, 33, 50)) {
    expect_equal(predict(fit, case$x[150 + i, 5:1, drop = FALSE])[, 5:1], together[i, ])
  }
})

test_that("a level that is only dilution does no harm", {
  withr::local_seed(8)
  truth <- two_kinds(200)
  x <- punch_holes(truth, 0.1)
  error <- function(x) literal_msd(truth, replace_missing(x, "mixture"))
  expect_lt(error(x * 10^stats::rexp(200, 0.5)), 1.1 * error(close_rows(x)))
})

test_that("the room under max_total enters the model, in estimates and draws", {
  withr::local_seed(9)
  truth <- two_kinds(150)
  x <- replace(truth, cbind(1:30, 5), NA)
  most <- 1.05 * max(rowSums(truth[-(1:30), ]))
  fit <- fit_missing(x, "mixture", max_total = most, mixtures = 3)
  # This row leaves less room than its largest part would take.
  row <- truth[31, ] * 3 * most / sum(truth[31, ])
  room <- most - sum(row[-5])
  new <- t(replace(row, 5, NA))
  expected <- literal_mixture_log(mixtures_of(fit), row, 5, c(0, room))
  expect_equal(log(predict(fit, new)[[5]]), expected, tolerance = 1e-3)
  expect_lt(expected, log(room) - 0.01)
  drawn <- vapply(draw_replacements(fit, new, 10), sum, 0)
  expect_true(all(drawn < most) && !anyDuplicated(drawn))
})

test_that("covariates move the centres, for the fit's rows and for new ones", {
  withr::local_seed(10)
  depth <- stats::runif(200, 0, 3)
  truth <- two_kinds(200)
  truth[, 4] <- truth[, 4] * exp(depth)
  x <- data.frame(replace(truth, cbind(c(1:40, 181:200), 4), NA), depth = depth)
  error <- function(...) {
    fit <- fit_missing(x[1:180, ], "mixture", parts = 1:5, mixtures = 3, ...)
    gaps <- log(predict(fit, x)$p4 / truth[, 4])
    c(mean(gaps[1:40]^2), mean(gaps[181:200]^2))
  }
  expect_true(all(error(covariates = ~depth) < 0.4 * error()))
})

test_that("draws stay within their limits, and spread as the hidden values do", {
  withr::local_seed(11)
  case <- censored_case(two_kinds(400), 0.3)
  fit <- fit_rounded(case$x[1:200, ], case$dl, "mixture")
  for (rows in list(1:200, 201:400)) {
    x <- case$x[rows, ]
    draws <- vapply(draw_replacements(fit, x, 19), `[`, numeric(sum(x == 0)), x == 0)
    expect_true(all(draws > 0 & draws < case$dl[col(x)[x == 0]]))
    # A true value lies within the range of 19 draws from its own law 9 times in 10.
    below <- rowSums(draws < case$truth[rows, ][x == 0])
    expect_equal(mean(below > 0 & below < 19), 0.9, tolerance = 0.08)
  }
  drawing <- function(threads) {
    withr::local_options(codazero.threads = threads)
    withr::with_seed(1, draw_replacements(fit, case$x[1:200, ], 2))
  }
  expect_identical(drawing(1), drawing(2))
})

test_that("draws carry the uncertainty of the parameters", {
  withr::local_seed(12)
  truth <- two_kinds(60)
  fit <- fit_missing(truth, "mixture")
  # Under fixed parameters the mean of n independent draws would have 1 / n of their variance.
  new <- replace(truth[rep(1, 300), ], cbind(1:300, 4), NA)
  logs <- vapply(draw_replacements(fit, new, 20), function(x) log(x[, 4]), numeric(300))
  expect_gt(stats::var(colMeans(logs)), 4 * mean(apply(logs, 2, stats::var)) / 300)
})

test_that("hard tables come back whole and under their limits", {
  withr::local_seed(13)
  base <- two_kinds(120)
  tables <- list(
    "95% censored" = censored_case(base, 0.95),
    "proportional parts" = censored_case(cbind(twin = 2 * base[, 1], base), 0.2),
    "repeated rows" = censored_case(base[rep(1:6, 20), ], 0.3),
    "two parts" = censored_case(base[, 4:5], 0.3),
    "a wild row" = censored_case(rbind(base, c(1e-9, 1e9, 1, 1e-9, 1e12)), 0.2),
    "equal rows" = list(x = replace(matrix(1:4, 90, 4, TRUE), 1, 0), dl = c(0.5, 0, 0, 0))
  )
  for (name in names(tables)) {
    x <- tables[[name]]$x
    dl <- tables[[name]]$dl
    result <- replace_rounded(x, dl, "mixture", total = NA, parts = seq_along(dl), mixtures = 3)
    expect_true(all(is.finite(result) & result > 0), info = name)
    expect_true(all(result[x == 0] < dl[col(x)[x == 0]]), info = name)
  }
})

test_that("a table that would take too long is refused, with a method that can treat it", {
  wide <- replace(matrix(1:6000, 3), 1, 0)
  expect_error(replace_rounded(wide, 0.5, "mixture"), "lowrank", class = "codazero_error_too_large")
  x <- matrix(c(0, 1, 2), 1000, 201)
  expect_error(
    replace_rounded(x, 0.5, "mixture", mixtures = 200), '"em"', class = "codazero_error_too_large"
  )
})
