# The 2003 paper's (3), (5) and (6), one row at a time.
literal_rule <- function(row, delta, method, total = 1) {
  zero <- row == 0
  parts <- length(row)
  zeros <- sum(zero)
  aitchison <- delta * (zeros + 1) * (parts - zeros) / parts^2
  switch(method,
    multiplicative = ifelse(zero, delta, (1 - sum(delta[zero]) / total) * row),
    simple = total / (total + sum(delta[zero])) * ifelse(zero, delta, row),
    additive = ifelse(zero, aitchison, row - sum(aitchison[zero]) / (parts - zeros)),
    fry = ifelse(zero, aitchison, (1 - sum(aitchison[zero]) / total) * row)
  )
}

aitchison_distance <- function(a, b) sqrt(sum((literal_clr(rbind(a / b)))^2))

test_that("each rule is its formula, with a delta per table, part or cell", {
  withr::local_seed(1)
  x <- close_rows(punch_holes(random_composition(40, 6) + 0.05, 0.2, 0), 100)
  shapes <- list(0.3, runif(6, 0.1, 0.5), matrix(runif(240, 0.1, 0.5), 40))
  for (method in c("multiplicative", "simple", "additive", "fry")) {
    for (delta in shapes) {
      cells <- matrix(delta, 40, 6, byrow = !is.matrix(delta))
      expected <- t(sapply(1:40, function(i) literal_rule(x[i, ], cells[i, ], method, 100)))
      expect_equal(replace_rounded(x, delta = delta, method = method), expected)
      expect_equal(replace_rounded(x, delta / 0.65, method = method), expected)
      expect_equal(replace_rounded(x, delta * 2, method = method, frac = 0.5), expected)
    }
  }
})

test_that("the additive rule with one delta is (3) as printed", {
  expected <- c(0.01 * 3 * 2 / 16, 0.01 * 3 * 2 / 16, c(0.3, 0.7) - 0.01 * 3 * 2 / 16)
  expect_equal(replace_rounded(c(0, 0, 0.3, 0.7), delta = 0.01, method = "additive"), expected)
})

test_that("the paper's Figure 2 comes out", {
  x <- rbind(c(0, 1 / 3, 2 / 3), c(0, 0.64, 0.36))
  expected <- rbind(c(0.05, 0.32, 0.63), c(0.05, 0.61, 0.34))
  expect_printed(replace_rounded(x, delta = 0.05), expected, 2)
})

test_that("P1: the true values as delta recover the composition", {
  withr::local_seed(2)
  truth <- random_composition(50, 7)
  censored <- truth * (truth > 0.05)
  expect_equal(replace_rounded(close_rows(censored), delta = truth), truth)
  expect_equal(replace_rounded(censored, delta = truth), truth)
})

test_that("P2 and P3: subcompositions, perturbations, powers and ratios are kept", {
  withr::local_seed(3)
  for (i in 1:20) {
    x <- replace(random_composition(1, 6)[1, ], sample(6, 2), 0)
    x <- x / sum(x)
    seen <- x > 0
    sub <- function(v) v[seen] / sum(v[seen])
    r <- replace_rounded(x, runif(6, 0, 0.05))
    p <- runif(6)
    power <- rnorm(1)
    expect_equal(sub(r), sub(x))
    expect_equal(sub(p * r), sub(p * x))
    expect_equal(sub(r^power), sub(x^power))
    expect_equal(outer(r[seen], r[seen], "/"), outer(x[seen], x[seen], "/"))
  }
})

test_that("P4: with common zeros the distance does not depend on delta", {
  withr::local_seed(4)
  for (i in 1:20) {
    x <- random_composition(2, 7)
    x[, 1:3] <- 0
    x <- close_rows(x)
    expected <- aitchison_distance(x[1, 4:7], x[2, 4:7])^2 +
      3 / (7 * 4) * sum(log(x[1, 4:7] / x[2, 4:7]))^2
    r <- replace_rounded(x, delta = 10^runif(7, -8, -1))
    expect_equal(r[1, 4:7] / r[2, 4:7], x[1, 4:7] / x[2, 4:7])
    expect_equal(aitchison_distance(r[1, ], r[2, ])^2, expected)
  }
})

test_that("P5: with different zeros the distance grows without bound at both ends", {
  withr::local_seed(5)
  for (i in 1:5) {
    x <- random_composition(2, 5)
    x[1, 1] <- 0
    distance <- function(delta) {
      r <- replace_rounded(close_rows(x), delta = delta)
      aitchison_distance(r[1, ], r[2, ])
    }
    # Each factor of 1000 adds log(1000) * sqrt(4 / 5) = 6.18 in the limit.
    expect_true(all(diff(sapply(10^-c(6, 9, 12), distance)) > 6))
    expect_true(all(diff(sapply(1 - 10^-c(6, 9, 12), distance)) > 6))
  }
})

test_that("missing values follow (10), on the paper's Table 6", {
  x <- rbind(
    c(0, 0.1250, 0.1237, 0.7253, 0.0260),
    c(0.1304, 0.3151, NA, 0.2002, 0.3543),
    c(0.1963, NA, NA, 0.0819, 0.0114)
  )
  by_formula <- function(row, m) {
    ifelse(is.na(row), m, row * (1 - sum(m[is.na(row)])) / sum(row, na.rm = TRUE))
  }
  means <- apply(x, 2, function(part) exp(mean(log(part[which(part > 0)]))))
  expect_equal(
    replace_missing(x, remainder = FALSE),
    rbind(x[1, ], by_formula(x[2, ], means), by_formula(x[3, ], means))
  )
  exact <- c(NA, 0.5, 0.2104, NA, NA)
  expect_equal(replace_missing(x, value = exact)[3, ], c(0.1963, 0.5, 0.2104, 0.0819, 0.0114))

  both <- replace_rounded(x, 0.01, missing = "replace")
  expect_equal(both[1, ], c(0.0065, x[1, -1] * 0.9935))
  expect_equal(both[2:3, ], replace_missing(x)[2:3, ])
})

test_that("a row with both kinds of hole has them filled together", {
  x <- rbind(c(20, 30, 40, 10), c(0, NA, 30, 10))
  expect_equal(
    replace_rounded(x, delta = 1, missing = "replace", value = 19)[2, ], c(1, 19, 60, 20)
  )
  expect_equal(replace_rounded(x, delta = 1)[2, ], c(1, NA, 29.25, 9.75))
  expect_error(replace_rounded(x, 1, value = 19), class = "codazero_error_argument")
})

test_that("a part that was never observed needs a value", {
  x <- cbind(a = 1:3, b = c(2, 9, 1), c = NA)
  expect_error(replace_missing(x), "part c", class = "codazero_error_empty_part")
  expect_equal(replace_missing(x, value = c(c = 2))[, "c"], rep(2, 3))
})
