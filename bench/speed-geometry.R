# Coordinates, distances, and the simulation of count zeros.
source("bench/helpers.R")
set.seed(1)
table_header("Geometry and studies")

x <- simulate_composition(5000, 50)
clr <- coda_clr(x)
report_faster(
  "`coda_dist()`, 5,000 x 50", function() coda_dist(x), function() dist(clr), "`dist()`", 3
)

x <- simulate_composition(1e5, 50)
for (transform in c("clr", "ilr")) {
  ours <- match.fun(paste0("coda_", transform))
  report_faster(
    paste0("`coda_", transform, "()`, 100,000 x 50"), function() ours(x),
    function() coda.base::coordinates(x, transform), "coda.base", 1
  )
}

# The study's loop on 2 of each scenario's 20 tables, since all would take most of an hour, and
# without the reference tables. Ours does everything.
peer_simulation <- function() {
  for (probs in count_scenarios$probs) {
    for (trials in rep(count_scenarios$trials, each = 2)) {
      counts <- t(rmultinom(1000, trials, probs))
      for (method in c("GBM", "SQ", "BL", "CZM")) {
        replaced <- if (all(counts > 0)) {
          counts
        } else {
          quietly(zCompositions::cmultRepl(counts, method = method, z.warning = 1))
        }
        logs <- log(as.matrix(replaced))
        var(logs - rowMeans(logs))
      }
    }
  }
}
methods <- c("gbm", "modified_sq", "modified_laplace", "czm")
report_faster(
  "The 2015 simulation, four methods",
  function() study_count_priors(count_scenarios$probs, count_scenarios$trials, methods),
  peer_simulation, "`cmultRepl()`, ten times a tenth of the tables,", 50,
  share = 0.1
)
