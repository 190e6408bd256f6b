# Time and memory at ten times the rows, and at ten times the parts.
source("bench/helpers.R")
source("bench/tables.R")
source("bench/workloads.R")
set.seed(4)

table_header("Scaling", c(
  "Work", "Size", "Needs", "Time", "10 x rows", "10 x parts", "Extra MB at the three sizes"
))
for (set in scaling_works) {
  rows <- set$size[1]
  parts <- set$size[2]
  tables <- Map(scaling_tables, rows * c(1, 10, 1), parts * c(1, 1, 10))
  for (name in names(set$works)) {
    work <- set$works[[name]]
    calls <- lapply(tables, function(one) function() suppressWarnings(work[[1]](one)))
    bytes <- vapply(calls, extra_memory, 0)
    times <- do.call(time_calls, c(calls, budget = 0.5, rounds = 3))
    table_row(
      name, paste(format_figure(rows), "x", parts), work[[2]], format_time(times[1]),
      paste0("x ", round(times[-1] / times[1])), paste(round(bytes / 1e6), collapse = ", ")
    )
  }
}
