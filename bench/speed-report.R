# The time of a whole report, from a file with non-detects or a table of counts to the page.
source("bench/helpers.R")
source("bench/tables.R")
set.seed(1)

report_seconds <- function(work, x, ...) {
  page <- tempfile(fileext = ".html")
  # A section that fails would make the report faster, and raises a warning.
  seconds <- time_loop(function() {
    withCallingHandlers(suppressMessages(report_composition(x, page, ...)), warning = stop)
  }, 1)
  size <- paste(format_figure(file.size(page) / 1e6), "MB")
  table_row(work, format_time(seconds), size, "under 30 s", yes_no(seconds < 30))
}

truth <- simulate_factors(2000, 50)
amounts <- signif(1e6 * truth * stats::rlnorm(2000, -1, 0.3), 4)
cells <- lapply(as.data.frame(amounts), function(part) {
  limit <- signif(stats::quantile(part, 0.15, names = FALSE), 2)
  as_part(ifelse(stats::runif(2000) < 0.01, NA, part * (part >= limit)), dl = limit)
})
file <- tempfile(fileext = ".csv")
write_composition(set_parts(list2DF(cells), tidyselect::everything()), file)

table_header("A report on 2,000 x 50", c("Table", "Time", "Page", "Target", "Met"))
report_seconds("A file, 15% non-detects and 1% missing", file)
report_seconds("The same by `\"em\"`", file, method = "em")
report_seconds("Counts", draw_counts(truth, 300))
