# Time and memory at ten times the rows and at ten times the parts, and beside release 0.1.0. An
# argument chooses the lines whose names match it.
source("bench/helpers.R")
source("bench/tables.R")
source("bench/workloads.R")
source("bench/release.R")
wanted <- c(commandArgs(trailingOnly = TRUE), ".")[1]
set.seed(4)

table_header("Scaling", c(
  "Work", "Size", "Needs", "Time", "10 x rows", "10 x parts", "Extra MB at the three sizes",
  "MB in 0.1.0", "Time over 0.1.0's", "Within 10%"
))
for (set in scaling_works) {
  if (!any(grepl(wanted, names(set$works)))) next
  share(Map(scaling_tables, set$size[1] * c(1, 10, 1), set$size[2] * c(1, 1, 10)))
  for (name in grep(wanted, names(set$works), value = TRUE)) {
    measured <- lapply(1:3, beside_release, work = set$works[[name]][[1]])
    times <- vapply(measured, function(one) one$times[2], 0)
    megabytes <- round(vapply(measured, `[[`, c(0, 0), "bytes") / 1e6)
    table_row(
      name, paste(format_figure(set$size[1]), "x", set$size[2]), set$works[[name]][[2]],
      format_time(times[1]), paste0("x ", round(times[-1] / times[1])), toString(megabytes[2, ]),
      toString(megabytes[1, ]), toString(vapply(measured, time_ratio, "")),
      yes_no(all(vapply(measured, within_tenth, NA)))
    )
  }
}

table_header(
  "Other work beside release 0.1.0",
  c("Work", "0.1.0", "Now", "Ratio", "MB in 0.1.0", "MB now", "Within 10%")
)
compare <- function(one, works) {
  for (name in grep(wanted, names(works), value = TRUE)) {
    share(list(one))
    measured <- beside_release(1, works[[name]])
    table_row(
      name, format_time(measured$times), time_ratio(measured), round(measured$bytes / 1e6),
      yes_no(within_tenth(measured))
    )
  }
}
sized <- function(works, size) {
  setNames(works, paste0(names(works), ", ", format_figure(size[1]), " x ", format_figure(size[2])))
}

small <- function() {
  case <- simulate_censored(30, 6)
  counts <- simulate_counts(30, 6) + rep(c(5, 0), c(60, 120))
  list(x = as.data.frame(case$x), dl = case$dl, counts = as.data.frame(counts))
}
compare(small(), list(
  "multiplicative, 30 x 6 data frame" = rounded("multiplicative", total = 1),
  "gbm, 30 x 6 data frame" = counts("gbm")
))
for (size in list(c(1000, 500), c(10000, 2000))) {
  compare(list(counts = simulate_counts(size[1], size[2])), sized(list(gbm = counts("gbm")), size))
}
for (size in list(c(1e5, 20), c(10000, 2000))) {
  works <- list(multiplicative = rounded("multiplicative"))
  compare(simulate_censored(size[1], size[2]), sized(works, size))
}
for (case in list(c(1e6, 10, 0.1), c(2000, 50, 0.05), c(400, 6, 0.1))) {
  compare(
    simulate_missing(simulate_composition(case[1], case[2]), case[3]),
    sized(list("`coda_var()`" = function(one) coda_var(one)), case)
  )
}
compare(simulate_composition(5000, 50), list(
  "`coda_dist()`, 5,000 x 50" = function(one) coda_dist(one)
))
compare(simulate_composition(1e5, 50), list(
  "`coda_clr()`, 100,000 x 50" = function(one) coda_clr(one)
))
compare(NULL, list("The 2015 simulation, four methods" = function(one) {
  methods <- c("gbm", "modified_sq", "modified_laplace", "czm")
  study_count_priors(count_scenarios$probs, count_scenarios$trials, methods)
}))
for (case in list(list("lowrank", c(50, 200)), list("em", c(1e5, 30)))) {
  size <- case[[2]]
  works <- setNames(list(rounded(case[[1]])), case[[1]])
  compare(censor_at(simulate_factors(size[1], size[2]), 0.15), sized(works, size))
}
compare(
  list(counts = Matrix::rsparsematrix(10000, 2000, 0.05, rand.x = function(n) rpois(n, 50) + 1)),
  list("gbm, 10,000 x 2,000 sparse" = counts("gbm"))
)
data("GlobalPatterns", package = "phyloseq")
compare(
  list(counts = t(GlobalPatterns@otu_table@.Data)),
  list("logistic_normal, GlobalPatterns" = counts("logistic_normal"))
)
patchy <- simulate_patchy_counts(96, 9768)
name <- sprintf("logistic_normal, 96 x 9,768, %.0f%% zeros", 100 * mean(patchy == 0))
compare(list(counts = patchy), setNames(list(counts("logistic_normal")), name))
parallel::stopCluster(workers)
