# Time and memory at ten times the rows, and at ten times the parts.
source("bench/helpers.R")
source("bench/tables.R")
set.seed(4)

tables_of <- function(rows, parts) {
  case <- censor_at(simulate_factors(rows, parts), 0.15)
  c(
    case,
    list(counts = draw_counts(case$truth, 5 * parts), holed = simulate_missing(case$truth, 0.1))
  )
}
rounded <- function(...) function(one) replace_rounded(one$x, one$dl, ...)
counts <- function(method) function(one) replace_counts(one$counts, method)
missing <- function(method) function(one) replace_missing(one$holed, method)

# Each entry: the call, and how its mathematics grows with the rows N and the parts D.
report_scaling <- function(rows, parts, works) {
  tables <- list(tables_of(rows, parts), tables_of(10 * rows, parts), tables_of(rows, 10 * parts))
  for (name in names(works)) {
    calls <- lapply(tables, function(one) function() suppressWarnings(works[[name]][[1]](one)))
    bytes <- vapply(calls, extra_memory, 0)
    times <- do.call(time_calls, c(calls, budget = 0.5, rounds = 3))
    table_row(
      name, paste(format_figure(rows), "x", parts), works[[name]][[2]], format_time(times[1]),
      paste0("x ", round(times[-1] / times[1])), paste(round(bytes / 1e6), collapse = ", ")
    )
  }
}

table_header("Scaling", c(
  "Work", "Size", "Needs", "Time", "10 x rows", "10 x parts", "Extra MB at the three sizes"
))
linear <- function(call) list(call, "N D")
report_scaling(20000, 50, c(
  lapply(
    c(multiplicative = "multiplicative", simple = "simple", fry = "fry"),
    function(m) linear(rounded(m))
  ),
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
))
report_scaling(2000, 15, list(
  em = list(rounded("em"), "N D^3"), "missing, em" = list(missing("em"), "N D^3"),
  regression = list(rounded("regression"), "N D^2"), lowrank = linear(rounded("lowrank")),
  "missing, lowrank" = linear(missing("lowrank")),
  logistic_normal = linear(counts("logistic_normal")),
  "missing, knn" = list(missing("knn"), "N^2 D"),
  "`coda_dist()`" = list(function(one) coda_dist(one$truth), "N^2 D")
))
report_scaling(500, 5, list(
  "regression, robust" = list(rounded("regression", robust = TRUE), "N D^3"),
  "`coda_outliers()`" = list(function(one) coda_outliers(one$truth), "N D^2 + D^3")
))
