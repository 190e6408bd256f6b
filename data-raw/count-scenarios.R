# Writes data/count_scenarios.rda from Table 5 of the 2015 paper. Run from the package's root.
thousandths <- list(
  rep(c(57, 77, 78, 105, 141, 191), c(1, 1, 1, 3, 2, 1)),
  c(66, 71, 72, 76, 78, 78, 84, 86, 87, 96, 97, 109),
  rep(c(24, 33, 44, 59, 80, 108, 145), c(1, 2, 3, 3, 3, 2, 1)),
  rep(c(24, 31, 41, 56, 75, 102, 130), c(1, 2, 3, 4, 3, 2, 1)),
  rep(c(16, 20, 28, 37, 50, 68, 92, 124), c(1, 2, 3, 4, 4, 3, 2, 1)),
  rep(c(10, 20, 50, 500), c(10, 10, 4, 1)),
  rep(
    c(21, 23, 25, 26, 28, 30, 31, 33, 34, 37, 38, 42, 47, 52),
    c(1, 2, 2, 1, 4, 2, 3, 1, 4, 1, 3, 3, 2, 1)
  ),
  rep(
    c(19, 20, 21, 22, 23, 24, 26, 27, 28, 29, 30, 32, 33, 37, 38, 43, 50),
    c(2, 2, 4, 2, 2, 5, 2, 2, 2, 2, 1, 2, 2, 2, 1, 2, 1)
  ),
  rep(20, 50)
)
stopifnot(lengths(thousandths) == c(9, 12, 15, 16, 20, 25, 30, 36, 50))

count_scenarios <- list(
  probs = lapply(thousandths, `/`, 1000),
  reference_trials = c(200, 200, 400, 400, 600, 1100, 2200, 700, 600),
  trials = c(50, 100, 200, 500)
)
save(count_scenarios, file = "data/count_scenarios.rda", compress = "bzip2", version = 2)
