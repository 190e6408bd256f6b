# The calls that bench/scaling.R times at three sizes.

scaling_tables <- function(rows, parts) {
  case <- censor_at(simulate_factors(rows, parts), 0.15)
  c(
    case,
    list(counts = draw_counts(case$truth, 5 * parts), holed = simulate_missing(case$truth, 0.1))
  )
}

# Each call has its arguments written into it, so that it can be sent to another process.
work_of <- function(call) eval(bquote(function(one) .(call)), globalenv())
rounded <- function(method, ...) {
  work_of(rlang::expr(replace_rounded(one$x, one$dl, !!method, !!!list(...))))
}
counts <- function(method) work_of(bquote(replace_counts(one$counts, .(method))))
missing <- function(method) work_of(bquote(replace_missing(one$holed, .(method))))
linear <- function(call) list(call, "N D")

# For each size, the works: a call, and how its mathematics grows with the rows N and the parts D.
scaling_works <- list(
  list(size = c(20000, 50), works = c(
    lapply(setNames(nm = c("multiplicative", "simple", "fry")), function(m) linear(rounded(m))),
    list(
      additive = linear(function(one) replace_rounded(one$x, method = "additive", delta = 1e-9)),
      lognormal = list(rounded("lognormal"), "N D log N"), km = list(rounded("km"), "N D log N"),
      "missing, multiplicative" = linear(missing("multiplicative")),
      "missing, projection" = linear(missing("projection")),
      "`coda_ilr()`" = linear(function(one) coda_ilr(one$truth))
    ),
    lapply(
      setNames(nm = c("gbm", "sq", "laplace", "jeffreys", "perks", "czm")),
      function(m) linear(counts(m))
    )
  )),
  list(size = c(2000, 15), works = list(
    em = list(rounded("em"), "N D^3"), "missing, em" = list(missing("em"), "N D^3"),
    regression = list(rounded("regression"), "N D^2"), lowrank = linear(rounded("lowrank")),
    "missing, lowrank" = linear(missing("lowrank")),
    logistic_normal = linear(counts("logistic_normal")),
    "missing, knn" = list(missing("knn"), "N^2 D"),
    "`coda_dist()`" = list(function(one) coda_dist(one$truth), "N^2 D")
  )),
  list(size = c(500, 5), works = list(
    "regression, robust" = list(rounded("regression", robust = TRUE), "N D^3"),
    "`coda_outliers()`" = list(function(one) coda_outliers(one$truth), "N D^2 + D^3")
  ))
)
