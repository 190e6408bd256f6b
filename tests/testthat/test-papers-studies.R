# The published studies. Arrays are typed row by row, without the diagonal: standard deviations
# above it, and means of log(column / row) below.
off_diagonal <- function(variation) {
  array <- ifelse(upper.tri(variation$sd), variation$sd, t(variation$mean))
  t(array)[row(array) != col(array)]
}

test_that("Halimba gives Table 2, the biplot and the eleven atypical rows", {
  x <- halimba()
  expect_printed(off_diagonal(coda_variation(x)), c(
    0.8946, 0.1288, 0.1793, 0.0885, 0.6105, 3.1314, 0.9095, 0.9703, 0.8515, 0.9321,
    0.8464, -2.2850, 0.1915, 0.1519, 0.6194, 2.9981, -0.1333, 2.1516, 0.2214, 0.6603,
    1.5140, -1.6174, 0.6676, -1.4841, 0.5566, 3.5284, 0.3970, 2.6819, 0.5303, 2.0144
  ), 4)
  expect_printed(100 * sum(principal_axes(literal_clr(x))$shares), 96.71, 2)
  expect_equal(which(coda_atypicality(x) > 0.999), c(9, 10, 12, 13, 14, 15, 42, 50, 55, 62, 223))
  censored <- censor_below(x, 0.01) == 0
  expect_identical(c(sum(censored), sum(rowSums(censored) > 0)), c(126L, 104L))
})

test_that("Halimba gives Tables 3 and 4, msd and stress", {
  study <- study_sensitivity(halimba_censored(), c(0.001, 0.01, 0.0065), truth = halimba())
  arrays <- lapply(study$variation, off_diagonal)
  expect_printed(arrays[[1]], c(
    2.0387, 0.1288, 0.3048, 0.0886, 1.6540, 3.7858, 2.0536, 2.1201, 2.0006, 2.3042,
    0.8465, -2.9394, 0.3101, 0.1519, 1.6545, 3.0093, -0.7765, 2.1628, 0.3320, 1.7082,
    1.5142, -2.2717, 0.6677, -1.4952, 1.6195, 4.0718, 0.2859, 3.2253, 1.0625, 2.5576
  ), 4)
  expect_printed(arrays[[2]], c(
    1.1581, 0.1288, 0.2098, 0.0897, 0.8494, 3.3017, 1.1729, 1.2271, 1.1146, 1.2427,
    0.8470, -2.4547, 0.2198, 0.1525, 0.8530, 3.0095, -0.2922, 2.1625, 0.2461, 0.8934,
    1.5157, -1.7860, 0.6687, -1.4938, 0.8006, 3.6807, 0.3790, 2.8337, 0.6712, 2.1650
  ), 4)
  expect_printed(arrays[[4]], c(
    1.5626, 0.1288, 0.2492, 0.0885, 1.2205, 3.5280, 1.5779, 1.6414, 1.5230, 1.7068,
    0.8464, -2.6815, 0.2566, 0.1519, 1.2228, 3.0047, -0.5233, 2.1583, 0.2816, 1.2732,
    1.5140, -2.0140, 0.6676, -1.4907, 1.1812, 3.8638, 0.3358, 3.0174, 0.8591, 2.3498
  ), 4)
  expect_printed(arrays[[5]], c(
    0.7500, 0.1288, 0.1773, 0.0885, 0.5167, 3.0400, 0.7651, 0.8264, 0.7065, 0.7757,
    0.8464, -2.1935, 0.1898, 0.1519, 0.5271, 2.9977, -0.0422, 2.1513, 0.2198, 0.5741,
    1.5140, -1.5259, 0.6676, -1.4837, 0.4565, 3.4663, 0.4263, 2.6199, 0.4686, 1.9523
  ), 4)
  expect_printed(study$msd[c(3, 6)], c(0.5100964, 0.0328375), 7)
  expect_printed(study$stress[c(3, 6)], c(0.3759055, 0.0207756), 7)
})

test_that("Halimba gives Table 5", {
  # By row, with delta rising; NA is the paper's "not above 99.9".
  printed <- list(
    additive = c(
      NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, NA, 99.90, 99.92,
      NA, NA, 99.91, 99.95, 99.96, 99.99, 99.99, 100, 100, 100, NA, NA, NA, NA, 99.94,
      100, 100, 100, 100, 100, NA, NA, NA, 99.94, 99.98, NA, 99.91, 99.99, 100, 100,
      100, 100, 100, 100, 100
    ),
    multiplicative = c(
      NA, NA, NA, NA, NA, NA, NA, NA, NA, 99.95, NA, NA, 99.93, 99.94, 99.96,
      NA, 99.90, 99.94, 99.96, 99.97, NA, 99.96, 99.99, 99.99, 100, 99.99, 100, 100, 100, 100,
      NA, 99.92, 99.99, 100, 100, 100, 100, 100, 100, 100, NA, 99.97, 100, 100, 100,
      99.96, 100, 100, 100, 100, 100, 100, 100, 100, 100
    )
  )
  rows <- c(55, 223, 42, 62, 10, 50, 12, 9, 15, 14, 13)
  x <- halimba_censored()
  for (method in names(printed)) {
    index <- 100 * t(sapply(c(0.001, 0.0025, 0.005, 0.0075, 0.01), function(delta) {
      coda_atypicality(replace_rounded(x, method = method, delta = delta))[rows]
    }))
    expect_lte(max(abs(index - printed[[method]]), na.rm = TRUE), 0.0101)
    expect_lte(max(index[is.na(printed[[method]])]), 99.91)
  }
})

test_that("Glacial gives the 2000 paper's clusterings", {
  x <- close_rows(as.matrix(as.data.frame(peer_data("Glacial", "compositions"))[1:4]))
  expect_identical(study_sensitivity(x, c(0.001, 0.0005))$moved, c(0L, 16L, 0L, 0L))
  patterns <- zero_patterns(x)
  expect_identical(patterns$frequency, c(50L, 30L, 6L, 6L))
  for (cluster in study_sensitivity(x, 1e-8, clusters = 4)$cluster) {
    expect_identical(sum(table(cluster, patterns$pattern) > 0), 4L)
  }
})

test_that("the simulation gives Table 7's means within 5%", {
  skip_on_cran()
  withr::local_seed(2015)
  study <- summary(study_count_priors(
    count_scenarios$probs, count_scenarios$trials,
    adjust = FALSE, threshold = 1, reference_trials = count_scenarios$reference_trials
  ))
  centre <- c(0.78, 0.66, 0.92, 0.80, 0.61, 1.67, 2.36, 0.61, 1.07, 0.53)
  covariance <- c(0.20, 0.33, 0.79, 0.18, 0.36, 6.53, 11.10, 0.65, 1.32, 0.26)
  expect_lt(max(abs(100 * study$centre_error / centre - 1)), 0.05)
  expect_lt(max(abs(100 * study$covariance_error / covariance - 1)), 0.05)
})

test_that("the simulated bauxite has the published moments", {
  expect_printed(coda_mean(bauxite), c(0.5644, 0.0246, 0.2421, 0.0282, 0.1242, 0.0166), 3)
  expect_equal(sd(log(bauxite$SiO2 / bauxite$Res)), 0.9321)
})
