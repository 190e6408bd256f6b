# read_composition() beside data.table::fread(), on simulated files. Both get two threads.
source("bench/helpers.R")
set.seed(1)
data.table::setDTthreads(2)

# Four digits a cell, and a tenth of the cells under a limit in the `censored` share of the parts.
write_assay <- function(rows, parts, censored) {
  columns <- lapply(seq_len(parts), function(j) {
    values <- signif(exp(stats::rnorm(rows, mean = 3)), 4)
    if (j > censored * parts) values else replace(as.character(values), values < 5.5, "<5.5")
  })
  names(columns) <- paste0("p", seq_len(parts))
  file <- tempfile(fileext = ".csv")
  data.table::fwrite(c(list(sample = paste0("S", seq_len(rows))), columns), file)
  file
}

report_reading <- function(work, file) {
  report_within(
    work, function() read_composition(file), function() data.table::fread(file), "`fread()`", 1.5
  )
}

table_header("Reading a file")
tall <- write_assay(1e5, 40, 1)
report_reading("100,000 x 40, non-detects in every part", tall)
report_reading("100,000 x 40, non-detects in half of the parts", write_assay(1e5, 40, 0.5))
report_reading("100 x 10,000, non-detects in every part", write_assay(100, 1e4, 1))
report_reading("100 x 10,000, numbers alone", write_assay(100, 1e4, 0))

table_header("Memory for reading", c("Work", "Ours", "Target", "Met"))
lines <- readLines(tall)
large <- tempfile(fileext = ".csv")
writeLines(c(lines[1], rep_len(lines[-1], 7.5e5)), large)
bytes <- extra_memory(function() read_composition(large)) / 3e7
table_row(
  "750,000 x 40, non-detects in every part", paste(format_figure(bytes), "bytes a cell"),
  "under 40", yes_no(bytes < 40)
)
