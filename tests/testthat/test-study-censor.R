test_that("censoring closes closed rows again, and leaves open ones", {
  x <- rbind(c(0.05, 0.35, 0.6), c(0.3 - 0.2, 0.4, 0.5))
  expect_equal(censor_below(x, 0.1), rbind(c(0, 0.35, 0.6) / 0.95, x[2, ]))
  expect_identical(censor_below(x, 0.1)[2, ], x[2, ])
  open <- c(a = 3, b = 20, c = 1)
  expect_identical(censor_below(open, c(c = 2)), c(a = 3, b = 20, c = 0))
  cells <- data.frame(a = c("<1", "2", "30"), b = c(50, 70, 20))
  expect_identical(format(censor_below(cells, 5)$a), c("<1", "<5", "30"))
  expect_error(censor_below(x, 0.9), class = "codazero_error_empty_row")
})

test_that("distortion follows (8) and (9)", {
  withr::local_seed(1)
  x <- random_composition(1100, 5)
  replaced <- x
  replaced[seq(3, 1100, 7), 2] <- 0.01
  before <- dist(literal_clr(x))
  stress <- sum((before - dist(literal_clr(replaced)))^2) / sum(before^2)
  expect_equal(coda_distortion(x, replaced), c(msd = literal_msd(x, replaced), stress = stress))
  expect_identical(coda_distortion(x, x[, 5:1]), c(msd = 0, stress = 0))
  expect_error(coda_distortion(x, x[-1, ]), class = "codazero_error_shape")
})
