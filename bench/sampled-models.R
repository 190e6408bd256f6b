# A model on a table larger than the memory that treats it. Needs 9 GB of temporary disk.
source("bench/helpers.R")
source("bench/tables.R")
arguments <- commandArgs(trailingOnly = TRUE)
size <- c(17000000L, 30L)
HDF5Array::setHDF5DumpCompressionLevel(0)

# The treatment runs in a process of its own, whose whole peak memory counts.
if (length(arguments) > 0) {
  x <- HDF5Array::HDF5Array(arguments[1], "amounts")
  dl <- readRDS(arguments[2])
  seconds <- system.time(result <- suppressMessages(replace_rounded(x, dl, "em")))[["elapsed"]]
  peak <- process_memory("^VmHWM")
  stopifnot(all(as.matrix(result[c(1:50, nrow(x) - 0:50), ]) > 0))
  table_row(
    paste("`\"em\"`,", format_figure(nrow(x)), "x", ncol(x), "in HDF5"), format_time(seconds),
    paste(8 * prod(dim(x)) / 1e9, "GB dense"), paste(round(peak / 1e6), "MB in all"), "within 1 GB",
    yes_no(peak < 1e9)
  )
  quit()
}

set.seed(5)
table_header("Models beyond memory")
case <- censor_at(simulate_factors(200000, size[2]), 0.15)
error <- function(x) {
  treated <- as.matrix(suppressMessages(replace_rounded(x, case$dl, "em")))
  mean(rowSums((coda_clr(treated) - coda_clr(case$truth))^2))
}
errors <- c(error(HDF5Array::writeHDF5Array(case$x, chunkdim = c(10000L, size[2]))), error(case$x))
table_row(
  "Error of `\"em\"` from a sample, 200,000 x 30", signif(errors[1], 5),
  paste("a full fit", signif(errors[2], 5)), sprintf("%.4f times", errors[1] / errors[2]),
  "at most 1.02", yes_no(errors[1] <= 1.02 * errors[2])
)

files <- tempfile(fileext = c(".h5", ".rds"))
saveRDS(case$dl, files[2])
sink <- HDF5Array::HDF5RealizationSink(
  size, filepath = files[1], name = "amounts", chunkdim = c(10000L, size[2]), level = 0
)
grid <- DelayedArray::RegularArrayGrid(size, c(100000L, size[2]))
for (i in seq_along(grid)) {
  sink <- DelayedArray::write_block(sink, grid[[i]], case$x[sample(nrow(case$x), 100000), ])
}
stopifnot(system2(file.path(R.home("bin"), "Rscript"), c("bench/sampled-models.R", files)) == 0)
