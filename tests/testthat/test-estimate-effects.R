two <- rep(c("a", "b"), each = 50)
tested <- function(...) suppressMessages(coda_test(...))
estimate_of <- function(found, part) found$parts$estimate[found$parts$part == part]

test_that("a part that one group never shows is found, and leads the table", {
  withr::local_seed(1)
  x <- soils(100)
  x$Cd <- reported(x$Cd * rep(c(1, 100), each = 50), 2)
  found <- tested(x, two)
  expect_equal(found$p.value, 0.001)
  expect_identical(found$parts$part[found$parts$q_value < 0.01], "Cd")
  expect_gt(found$parts$estimate[1], log(15))
  expect_output(print(found), "from a to b.*Cd")
  expect_draws(plot(found))
  skip_if_not_installed("generics")
  expect_identical(generics::tidy(found), found$parts)
})

test_that("limits, dilution, repeats, a confounder and depth make no difference", {
  withr::local_seed(2)
  groups <- rep(1:2, each = 20)
  cases <- list(
    limits = function(x) list(transform(x, Cd = reported(Cd, c(0.05, 0.5)[groups])), groups),
    diluted = function(x) list(transform(x / c(1, 3)[groups], Cd = reported(Cd, 0.15)), groups),
    repeats = function(x) {
      subjects <- rep(1:10, each = 4)
      list(x[subjects, ] * rlnorm(160, 0, 0.1), groups, subjects = subjects)
    },
    confounder = function(x) {
      age <- rnorm(40, groups)
      list(transform(x, Cu = Cu * exp(age)), groups, covariates = data.frame(age))
    },
    depth = function(x) {
      shares <- c(exp(rnorm(19, -6, 1.3)), 1)
      sample_of <- function(n) rmultinom(1, n, shares * exp(rnorm(20)))
      list(t(sapply(rep(c(500, 5000), c(8, 32)), sample_of)), rep(1:2, c(8, 32)), counts = TRUE)
    }
  )
  for (name in names(cases)) {
    p <- replicate(40, do.call(tested, c(cases[[name]](soils(40)), permutations = 39))$p.value)
    expect_lte(sum(p <= 0.05), 6, label = name)
    expect_gt(mean(p), 0.35, label = name)
  }
})

test_that("effects are those of a linear model, against the typical part", {
  withr::local_seed(3)
  x <- as.matrix(soils(100)) * rlnorm(100)
  age <- rnorm(100, two == "b")
  x[, "Cu"] <- x[, "Cu"] * exp(3 * (two == "b") + 0.5 * age)
  found <- tested(x, two, covariates = data.frame(age))
  peer <- coef(lm(log(x[, "Cu"] / x[, "Zn"]) ~ two + age))[["twob"]]
  expect_equal(estimate_of(found, "Cu") - estimate_of(found, "Zn"), peer)
  pair <- subset(found$log_ratios, numerator == "Cu" & denominator == "Zn")
  expect_equal(pair$difference, peer)
  expect_lt(max(abs(found$parts$estimate[-1])), 0.3)
  expect_identical(found$parts$part[found$parts$q_value < 0.01], "Cu")
})

test_that("pairs are compared within themselves, as by the paired t test", {
  withr::local_seed(4)
  before <- as.matrix(soils(50))^2
  x <- rbind(before, before) * rlnorm(400, 0, 0.1)
  x[51:100, "Cu"] <- 1.3 * x[51:100, "Cu"]
  found <- tested(data.frame(x, who = paste0("s", 1:50)), two, subjects = "who")
  expect_equal(found$p.value, 0.001)
  ratio <- log(x[, "Cu"] / x[, found$log_ratios$denominator[1]])
  peer <- t.test(ratio[51:100], ratio[1:50], paired = TRUE)
  expect_equal(found$log_ratios$t[1], peer$statistic[[1]])
  expect_error(coda_test(x, two, subjects = two), class = "codazero_error_covariates")
  expect_error(coda_test(x, two, covariates = data.frame(two)), class = "codazero_error_covariates")
})

test_that("a measurement gives a test of trend, with no row dropped", {
  withr::local_seed(5)
  x <- transform(soils(40), pH = round(runif(40, 4, 8), 1))
  x$Cu <- x$Cu * exp(0.3 * x$pH)
  told <- capture_messages(found <- coda_test(x, "pH"))
  expect_match(told, "trend")
  # The slope of Cu has t = 4.3 in a linear model.
  expect_lte(found$p.value, 0.005)
  expect_true(found$parts$lower[1] < 0.3 && found$parts$upper[1] > 0.3)
  expect_output(print(found), "for one unit")
})

test_that("structural zeros are compared by presence", {
  withr::local_seed(6)
  x <- transform(budgets(), wine = as_part(wine, zeros = "structural"))
  found <- tested(x, rep(1:2, each = 30))
  expect_equal(found$p.value, 0.001)
  expect_identical(found$parts$part[1], "wine")
  expect_equal(found$parts$presence[1], (28 - 4) / 30)
})

test_that("a bloom does not make the other taxa fall, and wide tables work", {
  withr::local_seed(7)
  shares <- exp(rnorm(80, sd = 1.5))
  bloom <- replace(shares, 1, 3 * sum(shares))
  x <- t(
    sapply(
      1:100, function(i) rmultinom(1, 2000, (if (i > 50) bloom else shares) * rlnorm(80, 0, 0.4))
    )
  )
  found <- tested(x, two)
  expect_identical(found$parts$part[1], "1")
  expect_lte(sum(found$parts$q_value < 0.05, na.rm = TRUE), 3)
  wide <- tested(matrix(rlnorm(12 * 3100), 12), gl(3, 4), permutations = 19)
  expect_identical(c(nrow(wide$parts), nrow(wide$log_ratios)), c(3100L, 435L))
})

test_that("a seed fixes the parts, whatever the threads and the order", {
  withr::local_seed(8)
  groups <- gl(3, 10)
  for (x in list(censored_case(as.matrix(soils(30)), 0.2)$x, random_counts(30, 8))) {
    run <- function(x, groups) withr::with_seed(1, tested(x, groups, permutations = 99))$parts
    expected <- run(x, groups)
    expect_identical(withr::with_options(list(codazero.threads = 1), run(x, groups)), expected)
    turned <- run(x[30:1, rev(colnames(x))], rev(groups))
    expect_equal(
      turned[c("part", "estimate", "p_value")], expected[c("part", "estimate", "p_value")],
      tolerance = 0.01
    )
  }
})

test_that("one rarefaction keeps so many reads, with the hypergeometric mean and variance", {
  withr::local_seed(9)
  x <- matrix(c(10, 30, 60), 4000, 3, byrow = TRUE)
  drawn <- even_depth(x, 20, rarefy = TRUE, output = "counts")
  expect_identical(unique(rowSums(drawn)), 20)
  expect_equal(
    c(mean(drawn[, 2]), var(drawn[, 2])), c(6, 20 * 0.3 * 0.7 * 80 / 99), tolerance = 0.05
  )
  shares <- withr::with_seed(1, even_depth(x[1:9, ], 20, rarefy = TRUE))
  counts <- withr::with_seed(1, even_depth(x[1:9, ], 20, rarefy = TRUE, output = "counts"))
  expect_equal(shares, close_rows(pmax(counts, 0.325)))
})

test_that("a bloom does not make the rare taxa seem to rise", {
  withr::local_seed(21)
  groups <- rep(1:2, 30)
  false_findings <- replicate(8, {
    logs <- sort(rnorm(120, sd = 2.5), decreasing = TRUE)
    x <- t(vapply(groups, function(group) {
      rmultinom(1, 1000, exp(logs + log(20) * (group == 2 & 1:120 <= 2) + rnorm(120, sd = 0.5)))
    }, numeric(120)))
    parts <- coda_test(x, groups, counts = TRUE, permutations = 199)$parts
    found <- parts$part[which(parts$q_value <= 0.05)]
    expect_true(all(1:2 %in% found))
    length(found) - 2
  })
  expect_lte(sum(false_findings), 3)
})
