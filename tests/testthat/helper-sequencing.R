sequencing_input <- function(name) test_path("inputs", "sequencing", name)

# Lines whose cells are separated by commas here and by tabs in the file.
read_tabbed <- function(..., args = list()) read_text(gsub(",", "\t", c(...)), args = args)

quietly_read <- function(...) suppressMessages(read_composition(...))

# The parts as a matrix, with the samples' names from the column `id`.
part_matrix <- function(x, id = "sample") {
  values <- vapply(unclass(x)[part_names(x)], as.double, double(nrow(x)))
  matrix(values, nrow(x), dimnames = list(x[[id]] %||% row.names(x), part_names(x)))
}

# A file with features in rows as base R reads it, turned.
literal_features <- function(file, columns, skip = 0) {
  raw <- utils::read.delim(file, skip = skip, check.names = FALSE, quote = "", row.names = 1)
  t(as.matrix(raw[columns])) + 0
}

# One community at the given depths.
one_community <- function(depths, taxa = 200) {
  shares <- exp(stats::rnorm(taxa, sd = 2))
  x <- t(vapply(depths, function(depth) stats::rmultinom(1, depth, shares)[, 1], integer(taxa)))
  colnames(x) <- paste0("t", seq_len(taxa))
  x[, colSums(x) > 0]
}
