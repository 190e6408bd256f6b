# Simulates data/microbes.rda. Run from the package's root.
set.seed(2015)
samples <- 40
taxa <- 60
typical <- sort(rnorm(taxa, sd = 2), decreasing = TRUE)
factors <- matrix(rnorm(samples * 3), samples) %*% matrix(rnorm(3 * taxa, sd = 0.7), 3)
logs <- sweep(factors + rnorm(samples * taxa, sd = 0.5), 2, typical, "+")
depth <- round(exp(rnorm(samples, log(900), 0.7)))

microbes <- t(vapply(
  seq_len(samples),
  function(i) rmultinom(1, depth[i], exp(logs[i, ]))[, 1],
  integer(taxa)
))
dimnames(microbes) <- list(sprintf("s%02d", seq_len(samples)), sprintf("otu%02d", seq_len(taxa)))

save(microbes, file = "data/microbes.rda", compress = "bzip2", version = 2)
