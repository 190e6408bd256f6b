# Measuring beside release 0.1.0. Each version runs in a process of its own, and they take turns.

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
  source("bench/helpers.R")
}))
versions <- unlist(parallel::clusterEvalQ(workers, format(packageVersion("codazero"))))
stopifnot(versions[1] == "0.1.0", versions[2] != "0.1.0")

on_worker <- function(i, code) parallel::clusterCall(workers[i], eval, code, globalenv())[[1]]

# The `times` and the `bytes` of extra memory of work(one), in the release and now.
beside_release <- function(work, one) {
  parallel::clusterExport(workers, c("work", "one"), environment())
  call <- quote(function() suppressMessages(suppressWarnings(work(one))))
  first <- vapply(1:2, on_worker, c(0, 0), bquote({
    bytes <- extra_memory(function() seconds <<- system.time(.(call)(), FALSE)[["elapsed"]])
    c(seconds, bytes)
  }))
  times <- first[1, ]
  if (max(times) < 3) {
    loop <- bquote(time_loop(.(call), .(ceiling(0.05 / max(min(times), 2e-4)))))
    samples <- replicate(if (max(times) < 0.2) 5 else 2, vapply(1:2, on_worker, 0, loop))
    times <- apply(samples, 1, min)
  }
  list(times = times, bytes = first[2, ])
}

time_ratio <- function(measured) sprintf("%.2f", measured$times[2] / measured$times[1])

# A megabyte is within what the allocator varies by.
within_tenth <- function(measured) {
  measured$times[2] <= 1.1 * measured$times[1] && measured$bytes[2] <= 1.1 * measured$bytes[1] + 1e6
}
