test_that("open data keep their observed values and get exactly delta", {
  x <- rbind(c(0, 48, 21500), c(12, 0, 9000), c(3, NA, 0))
  for (method in c("multiplicative", "simple", "additive", "fry")) {
    expect_identical(replace_rounded(x, delta = 0.3, method = method), replace(x, x == 0, 0.3))
  }
})

test_that("a row that falls short of the total is closed on the way", {
  x <- rbind(c(0, 39.5, 60), c(20, 30, 49.8))
  for (method in c("multiplicative", "simple", "additive", "fry")) {
    result <- replace_rounded(x, 0.5, method)
    expect_equal(sum(result[1, ]), 100)
    expect_identical(result[2, ], x[2, ])
  }
})

test_that("limits that sum past the total are an error naming the rows", {
  x <- rbind(c(0.2, 0.3, 0.5), c(0, 0, 1), c(0, 0.5, 0.5))
  for (method in c("multiplicative", "simple")) {
    error <- expect_error(replace_rounded(x, 0.9, method), "1.17", class = "codazero_error_limits")
    expect_equal(error$rows, 2)
  }
})

test_that("the additive rule refuses to make a part negative", {
  x <- c(a = 0, b = 0.001, c = 0.999)
  error <- expect_error(replace_rounded(x, 0.05, "additive"), class = "codazero_error_additive")
  expect_equal(error$parts, "b")
})

test_that("a relative proposal is closed with its row and held under the limit", {
  table <- as_table(rbind(c(0, 40, 50), c(0, 60, 40)))
  table$dl <- matrix(8)
  proposed <- proposal(zeros = filling(matrix(c(10, 5))), rule = "relative")
  table$total <- 100
  closed <- fill_table(table, plan_amounts(table, proposed, "zeros"))
  expect_equal(closed, rbind(c(8, c(40, 50) * 92 / 90), c(5, 60, 40) / 1.05))
  expect_lt(closed[1, 1], 8)
  table$total <- NA
  open <- fill_table(table, plan_amounts(table, proposed, "zeros"))
  expect_equal(open, rbind(c(8, 40, 50), c(5, 60, 40)))
})

test_that("a proposal that is not finite and positive never reaches the user", {
  table <- as_table(rbind(c(0, 40, 50), c(0, 60, 40)))
  table$total <- NA
  for (bad in c(0, -1, NaN, Inf)) {
    proposed <- proposal(zeros = filling(matrix(c(1, bad))))
    error <- expect_error(plan_amounts(table, proposed, "zeros"), class = "codazero_error_numeric")
    expect_equal(error$rows, 2)
  }
})
