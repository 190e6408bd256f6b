# read_composition() beside data.table::fread(), on simulated files. Both get two threads.
source("bench/helpers.R")
set.seed(1)
data.table::setDTthreads(2)

# Four digits a cell, and a tenth of the cells under a limit in the `censored` share of the parts.
write_assay <- function(rows, parts, censored, names = paste0("p", seq_len(parts))) {
  columns <- lapply(seq_len(parts), function(j) {
    values <- signif(exp(stats::rnorm(rows, mean = 3)), 4)
    if (j > censored * parts) values else replace(as.character(values), values < 5.5, "<5.5")
  })
  names(columns) <- make.unique(names)
  file <- tempfile(fileext = ".csv")
  data.table::fwrite(c(list(sample = paste0("S", seq_len(rows))), columns), file)
  file
}

# The package recalls what it made of the last names, which a first reading cannot profit from.
read_afresh <- function(file) {
  part_names(data.frame(a = 1, b = 2))
  suppressMessages(read_composition(file))
}

report_reading <- function(work, file) {
  # Or the first timing would include the writing of the file.
  force(file)
  report_within(
    work, function() read_afresh(file), function() data.table::fread(file), "`fread()`", 1.5
  )
}

table_header("Reading a file")
tall <- write_assay(1e5, 40, 1)
report_reading("100,000 x 40, non-detects in every part", tall)
report_reading("100,000 x 40, non-detects in half of the parts", write_assay(1e5, 40, 0.5))
wide <- write_assay(100, 1e4, 1)
report_reading("100 x 10,000, non-detects in every part", wide)
report_reading("100 x 10,000, numbers alone", write_assay(100, 1e4, 0))
symbols <- replicate(1e4, paste(c(sample(LETTERS, 6), sample(9, 1)), collapse = ""))
report_reading(
  "100 x 10,000, non-detects, names like those of genes", write_assay(100, 1e4, 1, symbols)
)

report_treating <- function(work, file) {
  text <- data.table::fread(file, data.table = FALSE)
  report_within(
    work, function() replace_rounded(text), function() data.table::fread(file), "`fread()`", 1.5
  )
}

table_header("Treating a table of text, beside reading it")
report_treating("`replace_rounded()`, 100,000 x 40", tall)
report_treating("`replace_rounded()`, 100 x 10,000", wide)

table_header("Memory for reading", c("Work", "Ours", "Target", "Met"))
lines <- readLines(tall)
large <- tempfile(fileext = ".csv")
writeLines(c(lines[1], rep_len(lines[-1], 7.5e5)), large)
bytes <- extra_memory(function() read_composition(large, quiet = TRUE)) / 3e7
table_row(
  "750,000 x 40, non-detects in every part", paste(format_figure(bytes), "bytes a cell"),
  "under 40", yes_no(bytes < 40)
)
