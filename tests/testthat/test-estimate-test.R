# Every comparison, by t.test().
literal_comparisons <- function(x, groups) {
  x[x == 0] <- NA
  found <- list()
  for (pair in utils::combn(colnames(x), 2, simplify = FALSE)) {
    ratios <- lapply(split(log(x[, pair[1]] / x[, pair[2]]), groups), stats::na.omit)
    ratios <- ratios[lengths(ratios) >= 2]
    for (two in if (length(ratios) >= 2) utils::combn(names(ratios), 2, simplify = FALSE)) {
      test <- stats::t.test(ratios[[two[1]]], ratios[[two[2]]])
      found[[length(found) + 1]] <- list2DF(list(
        numerator = pair[1], denominator = pair[2], group1 = two[1], group2 = two[2],
        difference = -diff(unname(test$estimate)), t = test$statistic[[1]], df = test$parameter[[1]]
      ))
    }
  }
  found <- do.call(rbind, found)
  found$z <- sqrt((found$df - 0.5) * log(1 + found$t^2 / found$df))
  found[order(-found$z), ]
}

expect_literal_test <- function(result, x, groups) {
  literal <- literal_comparisons(x, groups)
  expect_equal(result$statistic, c(T = mean(literal$z^4)^0.25))
  strongest <- literal[!duplicated(literal[1:2]), 1:7]
  found <- result$log_ratios[!is.na(result$log_ratios$t), ]
  expect_equal(found[1:7], strongest, ignore_attr = TRUE)
  shares <- tapply(literal$z^4, paste(literal[[1]], literal[[2]]), sum) / sum(literal$z^4)
  expect_equal(found$share, as.vector(shares[paste(found[[1]], found[[2]])]))
}

test_that("the statistic pools Welch's t on the rows that have both parts", {
  withr::local_seed(1)
  x <- punch_holes(punch_holes(random_composition(36, 5), 0.15), 0.15, 0)
  x[rowSums(x > 0, na.rm = TRUE) < 2, ] <- 1:5
  for (groups in list(gl(2, 18), factor(rep(c("a", "b", "c"), c(20, 12, 4))))) {
    result <- coda_test(x, groups, permutations = 19, zeros = "drop")
    expect_s3_class(result, "htest")
    expect_equal(result$groups, c(table(groups)))
    expect_literal_test(result, x, groups)
  }
})

test_that("a table with more log-ratios than are held at once gives the same statistic", {
  withr::local_seed(2)
  x <- random_composition(1100, 13)
  expect_literal_test(coda_test(x, gl(2, 550), permutations = 1), x, gl(2, 550))
})

test_that("the p-values are those of all possible labellings", {
  withr::local_seed(3)
  x <- random_composition(7, 3) * cbind(rep(c(4, 1), c(3, 4)), 1, 1)
  z <- apply(utils::combn(7, 3), 2, function(first) literal_comparisons(x, 1:7 %in% first)$z)
  result <- coda_test(x, 1:7 <= 3, permutations = 39999)
  expect_lt(abs(result$p.value - mean(colMeans(z^4) >= mean(z[, 1]^4))), 0.01)
  adjusted <- vapply(z[, 1], function(own) mean(z[1, ] >= own), 0)
  expect_lt(max(abs(result$log_ratios$p_adjusted - adjusted)), 0.01)
})

test_that("without groups it compares the patterns of zeros", {
  withr::local_seed(4)
  x <- random_composition(40, 5)
  x[1:10, 1] <- x[11:16, 2:3] <- x[40, 5] <- 0
  x[20, 4] <- NA
  x[1:10, 4] <- 20 * x[1:10, 4]
  expect_message(result <- coda_test(x), "row 40", class = "codazero_message_rows_left_out")
  expect_equal(result$groups, c("all parts" = 23, "no p1" = 10, "no p2, p3" = 6))
  groups <- rep(c("no p1", "no p2, p3", "all parts"), c(10, 6, 23))
  expect_literal_test(result, x[-40, ], groups)
  expect_equal(result$p.value, 0.001)
  expect_true("p4" %in% result$log_ratios[1, 1:2])
})

test_that("it holds its level, with unequal spreads and with patterns of zeros", {
  withr::local_seed(5)
  p <- replicate(300, {
    x <- random_composition(40, 4)
    spread <- coda_test(x^rep(c(2, 1), c(12, 28)), 1:40 <= 12, permutations = 19)$p.value
    x[1:9, 1] <- x[7:16, 2] <- 0
    c(spread, coda_test(x, permutations = 19)$p.value)
  })
  expect_lt(max(abs(rowMeans(p <= 0.05) - 0.05)), 0.04)
  expect_lt(max(abs(rowMeans(p <= 0.5) - 0.5)), 0.09)
})

test_that("a seed fixes the result, whatever the threads, the order and the scale", {
  withr::local_seed(6)
  x <- random_composition(45, 5)
  x[1:12, 1] <- x[10:20, 2] <- 0
  for (groups in list(gl(3, 1, 45), NULL)) {
    run <- function(x, groups) withr::with_seed(1, coda_test(x, groups, zeros = "drop"))
    expected <- run(x, groups)
    expect_identical(withr::with_options(list(codazero.threads = 1), run(x, groups)), expected)
    scales <- 10^stats::runif(45, -100, 100)
    changed <- run(x[45:1, 5:1] * scales, rev(groups))
    expect_equal(changed[c("statistic", "p.value")], expected[c("statistic", "p.value")])
  }
})

test_that("groups may be a column or a grouping, and bounded cells count as missing", {
  skip_if_not_installed("dplyr")
  withr::local_seed(7)
  x <- random_composition(20, 3)
  frame <- data.frame(site = rep(1:2, 10), x)
  expected <- coda_test(x, frame$site)$statistic
  expect_equal(coda_test(frame, "site")$statistic, expected)
  grouped <- coda_test(dplyr::group_by(frame, site))
  expect_equal(grouped$statistic, expected)
  expect_output(print(grouped), "by site.*p-value.*differ most, of 3.*p_adjusted")
  frame$p1 <- as_part(c(">5", "<0.01", format(x[-(1:2), 1], digits = 15)))
  expect_literal_test(coda_test(frame, "site", zeros = "drop"), replace(x, 1:2, NA), frame$site)
})

test_that("rows and log-ratios that say nothing are left out", {
  withr::local_seed(8)
  x <- random_composition(20, 3)
  groups <- rep(1:2, 10)
  expect_message(
    result <- coda_test(rbind(x, c(1, 0, NA)), c(groups, 1), zeros = "drop"), "row 21",
    class = "codazero_message_rows_left_out"
  )
  expect_literal_test(result, x, groups)
  table <- coda_test(cbind(x, twin = 3 * x[, 1]), groups, parts = 1:4)$log_ratios
  expect_equal(unlist(table[is.na(table$t), 1:2], use.names = FALSE), c("p1", "twin"))
})

test_that("what cannot be tested is refused", {
  withr::local_seed(9)
  x <- random_composition(8, 4)
  expect_error(coda_test(x), "Give the groups", class = "codazero_error_groups")
  expect_error(coda_test(x[0, ]), class = "codazero_error_groups")
  expect_error(coda_test(x, rep(1, 8)), class = "codazero_error_groups")
  expect_error(coda_test(x, factor(1:8)), class = "codazero_error_groups")
  expect_error(coda_test(x, gl(2, 4), permutations = 0), class = "codazero_error_argument")
  expect_error(coda_test(x, gl(2, 4), 99), class = "codazero_error_argument")
  expect_error(coda_test(replace(matrix(1, 4, 3001), 1:2, 0)), class = "codazero_error_too_large")
  x[1:4, 1:2] <- x[5:8, 3:4] <- 0
  expect_error(coda_test(x), class = "codazero_error_undetermined")
})

test_that("a sequence is printed with its position among the parts", {
  withr::local_seed(1)
  x <- matrix(exp(rnorm(80, sd = 0.1)), 20, dimnames = list(NULL, strrep("ACGT", 11:14)))
  x[1:10, 3:4] <- x[1:10, 3:4] * rep(c(5, 0.2), each = 10)
  expect_output(print(coda_test(x, rep(1:2, each = 10), permutations = 9), n = 1), "seq3 +seq4")
})

test_that("repeated row names that are not valid text do not stop the test by zeros", {
  set.seed(1)
  x <- replace(random_composition(12, 3), 1:5, 0)
  named <- `rownames<-`(x, rep(c("Bl\xe9", "b"), 6))
  expect_identical(coda_test(named)$statistic, coda_test(x)$statistic)
})
