# Time and memory beside release 0.1.0, on the work of the other scripts. Each version runs in a
# process of its own, and they take turns. An argument chooses the lines whose names match it.
source("bench/helpers.R")
source("bench/tables.R")
source("bench/workloads.R")

# $CODAZERO_RELEASE may name a library that holds the release already.
release <- Sys.getenv("CODAZERO_RELEASE")
if (!nzchar(release)) {
  release <- tempfile("release")
  dir.create(file.path(release, "source"), recursive = TRUE)
  stopifnot(system(sprintf(
    "git archive 1867d04 | tar -x -C %1$s/source && R CMD INSTALL -l %1$s %1$s/source >&2", release
  )) == 0)
}
workers <- parallel::makePSOCKcluster(2)
libraries <- list(c(release, .libPaths()), .libPaths())
invisible(parallel::clusterApply(workers, libraries, function(paths) {
  .libPaths(paths)
  for (file in c("helpers", "workloads")) source(paste0("bench/", file, ".R"))
}))
versions <- unlist(parallel::clusterEvalQ(workers, format(packageVersion("codazero"))))
stopifnot(versions[1] == "0.1.0", versions[2] != "0.1.0")

on_worker <- function(i, code) parallel::clusterCall(workers[i], eval, code, globalenv())[[1]]
wanted <- c(commandArgs(trailingOnly = TRUE), ".")[1]

# `works` are functions of `one`, the data.
compare <- function(one, works) {
  works <- works[grepl(wanted, names(works))]
  if (length(works) > 0) parallel::clusterExport(workers, "one", list2env(list(one = one)))
  for (name in names(works)) {
    parallel::clusterExport(workers, "work", list2env(list(work = works[[name]])))
    call <- quote(function() suppressMessages(suppressWarnings(work(one))))
    time <- function(i, times) on_worker(i, bquote(time_loop(.(call), .(times))))
    first <- vapply(1:2, time, 0, times = 1)
    bytes <- vapply(1:2, function(i) on_worker(i, bquote(extra_memory(.(call)))), 0)
    if (max(first) < 0.5) first <- vapply(1:2, time, 0, times = 1)
    rounds <- if (max(first) > 2) 1 else if (max(first) > 0.3) 3 else 7
    samples <- replicate(rounds, vapply(1:2, time, 0, times = ceiling(0.1 / max(first))))
    times <- apply(samples, 1, min)
    # Less than a megabyte is within what the allocator varies by.
    met <- times[2] <= 1.1 * times[1] && bytes[2] <= 1.1 * bytes[1] + 1e6
    ratio <- sprintf("%.2f", times[2] / times[1])
    table_row(name, format_time(times), ratio, round(bytes / 1e6), yes_no(met))
  }
}

set.seed(4)
table_header(
  "Beside release 0.1.0", c("Work", "Then", "Now", "Ratio", "MB then", "MB now", "Within 10%")
)
sized <- function(works, size) {
  setNames(works, paste0(names(works), ", ", format_figure(size[1]), " x ", format_figure(size[2])))
}
for (set in scaling_works) {
  works <- lapply(set$works, `[[`, 1)
  compare(scaling_tables(set$size[1], set$size[2]), sized(works, set$size))
  compare(scaling_tables(10 * set$size[1], set$size[2]), sized(works, c(10, 1) * set$size))
  compare(scaling_tables(set$size[1], 10 * set$size[2]), sized(works, c(1, 10) * set$size))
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
parallel::stopCluster(workers)
