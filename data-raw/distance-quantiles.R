# Simulates the quantiles in R/sysdata.rda, in some 45 minutes on one core. Run from the package's
# root, with the package installed; a future plan spreads the work and changes no number.
internal <- asNamespace("codazero")
set.seed(2008)
alpha <- c(0.5, 0.25, 0.1, 0.05, 0.025, 0.01)

grid_for <- function(df) {
  fewest <- internal$fewest_robust_rows(df + 1)
  small <- 2 * round(fewest * c(1, 1.35, 2) / 2)
  large <- round(fewest * c(3, 4.5, 7, 12, 25, 60))
  data.frame(
    df = df, rows = c(small, small + 1, large),
    parity = c((c(small, small + 1) + df) %% 2, rep(NA, length(large)))
  )
}
grid <- do.call(rbind, lapply(c(1, 2, 3, 4, 6, 9, 13, 20, 30), grid_for))
grid <- grid[grid$rows <= 1100, ]

# Small samples are cheap, and have the heaviest tails.
grid$times <- pmin(5000, pmax(500, round(1e6 / (grid$rows * grid$df + 60), -2)))

excess <- t(mapply(function(rows, df, times) {
  message(rows, " rows, ", df, " degrees of freedom")
  simulated <- internal$simulated_quantile(rows, df, alpha, times)
  log(simulated / internal$approximate_quantile(rows, df, alpha))
}, grid$rows, grid$df, grid$times))

distance_quantiles <- c(as.list(grid), list(alpha = alpha, excess = round(excess, 4)))
word_lists <- internal$word_lists
save(distance_quantiles, word_lists, file = "R/sysdata.rda", compress = "bzip2", version = 2)
