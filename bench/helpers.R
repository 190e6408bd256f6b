# What the benchmark scripts share. They run from the package's root, against the installed package.
library(codazero)
options(cli.progress_show_after = Inf)

# The mean time of so many calls, in seconds.
time_loop <- function(call, times) {
  # A full collection keeps one contender from paying for the other's garbage.
  gc()
  start <- Sys.time()
  for (i in seq_len(times)) call()
  as.double(Sys.time() - start, units = "secs") / times
}

# The median time of one call of each function, in seconds. The functions take turns, so that a
# change in the machine's load touches all alike. One slower than `budget` seconds runs once.
time_calls <- function(..., budget = 2, rounds = 7) {
  calls <- list(...)
  first <- vapply(calls, time_loop, 0, times = 1)
  repeated <- which(first < budget)
  if (length(repeated) == 0) {
    return(first)
  }
  times <- ceiling(0.05 / vapply(calls[repeated], time_loop, 0, times = 1))
  samples <- replicate(rounds, as.double(unlist(Map(time_loop, calls[repeated], times))))
  first[repeated] <- apply(matrix(samples, ncol = rounds), 1, stats::median)
  first
}

# A field of the process's status, in bytes (Linux).
process_memory <- function(field) {
  1024 * as.double(gsub("\\D", "", grep(field, readLines("/proc/self/status"), value = TRUE)))
}

# The most memory that `call` adds to the process, compiled code's included.
extra_memory <- function(call) {
  # Memory that the allocator has kept would be used again unseen.
  trim <- Rcpp::cppFunction(
    "int trim() { return malloc_trim(0); }", includes = "#include <malloc.h>"
  )
  gc()
  trim()
  cat("5", file = "/proc/self/clear_refs")
  before <- process_memory("^VmRSS")
  call()
  process_memory("^VmHWM") - before
}

format_time <- function(seconds) {
  unit <- findInterval(seconds, c(0, 1e-3, 1))
  paste(signif(seconds * c(1e6, 1e3, 1)[unit], 3), c("us", "ms", "s")[unit])
}

format_figure <- function(figure) format(signif(figure, 3), big.mark = ",", scientific = FALSE)

table_row <- function(...) cat("|", paste(c(...), collapse = " | "), "|\n")

table_header <- function(title, columns = c("Work", "Ours", "Beside", "Result", "Target", "Met")) {
  cat("\n###", title, "\n\n")
  table_row(columns)
  table_row(rep("---", length(columns)))
}

# A table that is printed, but that bench/run.R keeps out of the README: a later one sums it up.
details_header <- function(title, columns) table_header(paste("Details:", title), columns)

yes_no <- function(met) if (met) "yes" else "**no**"

# One row: `ours` should be at least `target` times faster than `peer`, which `name` describes.
# A peer that does only a `share` of a loop of equal turns has its time scaled up.
report_faster <- function(work, ours, peer, name, target, share = 1) {
  times <- time_calls(ours, peer) / c(1, share)
  ratio <- times[2] / times[1]
  table_row(
    work, format_time(times[1]), paste(name, format_time(times[2])),
    paste(format_figure(ratio), "times faster"), format_figure(target), yes_no(ratio >= target)
  )
}

# One row: `ours` should take at most `target` times as long as `baseline`.
report_within <- function(work, ours, baseline, name, target) {
  times <- time_calls(ours, baseline)
  ratio <- times[1] / times[2]
  table_row(
    work, format_time(times[1]), paste(name, format_time(times[2])),
    paste(format_figure(ratio), "times its time"), paste("at most", target), yes_no(ratio <= target)
  )
}

# Peers print and warn as they work.
quietly <- function(code) {
  utils::capture.output(result <- suppressMessages(suppressWarnings(code)))
  result
}

simulate_composition <- function(rows, parts) {
  x <- matrix(exp(stats::rnorm(rows * parts)), rows)
  colnames(x) <- paste0("p", seq_len(parts))
  x / rowSums(x)
}

# Zeros under each part's `share` quantile, in rows that keep at least two parts.
simulate_censored <- function(rows, parts, share = 0.1) {
  x <- simulate_composition(rows, parts)
  dl <- apply(x, 2, stats::quantile, share, names = FALSE)
  below <- x < rep(dl, each = rows)
  x[below & rowSums(!below) >= 2] <- 0
  list(x = x / rowSums(x), dl = dl)
}

# Closed rows are closed again, or a method could find the hidden values by subtraction.
simulate_missing <- function(x, share, reclose = TRUE) {
  closed <- reclose && max(abs(rowSums(x) - 1)) < 1e-9
  lost <- matrix(stats::runif(length(x)) < share, nrow(x))
  x[lost & rowSums(!lost) >= 2] <- NA
  if (closed) x / rowSums(x, na.rm = TRUE) else x
}

# About 40% zeros, stored as doubles, which are twice the memory of integers to read.
simulate_counts <- function(rows, parts) {
  means <- outer(exp(stats::rnorm(rows, sd = 0.3)), exp(stats::runif(parts, -1, 3)))
  x <- matrix(as.double(stats::rnbinom(rows * parts, size = 0.5, mu = means)), rows)
  colnames(x) <- paste0("p", seq_len(parts))
  x
}
