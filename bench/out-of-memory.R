# A table larger than the memory that treats it, and a sparse one. Needs 7 GB of temporary disk.
source("bench/helpers.R")
file <- commandArgs(trailingOnly = TRUE)
size <- c(260000L, 2000L)

# The treatment runs in a process of its own, whose whole peak memory counts.
if (length(file) > 0) {
  HDF5Array::setHDF5DumpCompressionLevel(0)
  x <- HDF5Array::HDF5Array(file, "counts")
  seconds <- system.time(result <- replace_counts(x))[["elapsed"]]
  peak <- process_memory("^VmHWM")
  rows <- c(1, 130000, 260000)
  stopifnot(all(as.matrix(result[rows, ]) > 0), abs(rowSums(as.matrix(result[rows, ])) - 1) < 1e-9)
  table_row(
    "GBM, 260,000 x 2,000 in HDF5", format_time(seconds), paste(8 * prod(size) / 1e9, "GB dense"),
    paste(round(peak / 1e6), "MB in all"), "within 1 GB", yes_no(peak < 1e9)
  )
  quit()
}

set.seed(5)
table_header("Beyond memory")
file <- tempfile(fileext = ".h5")
sink <- HDF5Array::HDF5RealizationSink(
  size, type = "integer", filepath = file, name = "counts", chunkdim = c(500L, 2000L), level = 0
)
grid <- DelayedArray::RegularArrayGrid(size, c(5000L, 2000L))
block <- simulate_counts(5000, 2000)
storage.mode(block) <- "integer"
for (i in seq_along(grid)) sink <- DelayedArray::write_block(sink, grid[[i]], block[sample(5000), ])
stopifnot(system2(file.path(R.home("bin"), "Rscript"), c("bench/out-of-memory.R", file)) == 0)

sparse <- Matrix::rsparsematrix(10000, 2000, 0.05, rand.x = function(n) rpois(n, 50) + 1)
seconds <- time_calls(function() replace_counts(sparse))
bytes <- extra_memory(function() replace_counts(sparse))
table_row(
  "GBM, 10,000 x 2,000 sparse", format_time(seconds), "the result, 160 MB",
  paste(round(bytes / 1e6), "MB extra"), "no second dense table", yes_no(bytes < 1.2 * 1.6e8)
)
