#' Containers
#'
#' Every function takes its table in any of these classes, and a function that
#' returns a table returns that class, with its metadata whole.
#'
#' | Class | Samples are | Notes |
#' |---|---|---|
#' | vector | the one sample | |
#' | matrix, data frame, tibble, data.table | rows | |
#' | grouped tibble | rows | its groups are `groups` |
#' | `acomp`, `aplus`, `rcomp`, `rplus`, `ccomp` | rows | their codes for holes are kept |
#' | `phyloseq`, `otu_table` | as it says | `groups` may name a sample variable |
#' | `SummarizedExperiment` | columns | the result is a new assay: see [with_assay()] |
#' | sparse `Matrix` | rows | the result is a dense base matrix |
#' | `DelayedArray` | rows | see below |
#'
#' A sparse matrix is expanded straight into the memory of the result. Log-ratios
#' of an `acomp` are a plain matrix, and so are the alr and ilr coordinates of
#' all the classes from `acomp` down.
#'
#' @section Tables larger than memory:
#' A `DelayedArray`, such as an HDF5 file, is treated block by block by all the
#' methods of [replace_counts()] but `"logistic_normal"`, and by the rules that
#' insert a constant in [replace_rounded()] and [replace_missing()], with their
#' fits and `predict()`. One pass gathers the statistics and one writes the
#' result. A third is needed only to tell open from closed data where neither
#' `dl` nor `total` is given. Memory holds a few blocks and a few numbers a row.
#'
#' * `DelayedArray::setAutoBPPARAM()` sets the BiocParallel back end, and
#'   `DelayedArray::setAutoBlockSize()` the memory for each worker.
#' * The result of a table on disk is a new file in
#'   `HDF5Array::getHDF5DumpDir()`, by default a temporary folder, compressed as
#'   `HDF5Array::getHDF5DumpCompressionLevel()` says. A run that fails or is
#'   interrupted removes it. The input is only read.
#' * Other functions, other methods and arguments given per cell load the table,
#'   and refuse one of more than 250 million cells.
#'
#' @name codazero_containers
#' @examplesIf requireNamespace("Matrix", quietly = TRUE)
#' sparse <- Matrix::Matrix(microbes, sparse = TRUE)
#' replace_counts(sparse)[1:3, 55:60]
NULL

# The containers that the package knows; the first that accepts an object takes it. Each has:
#
#   accepts(x)               whether the container takes `x`
#   read(x, parts, exclude)  the fields values, kinds, limits, columns, column_names, row_names
#                            and owned of a table (see as_table()); `exclude` names the columns
#                            that hold groups
#   write(x, table, values)  `x` with `values` as its parts; NULL values leave them as they are
#   reshape(x, table, values)  optional: `x` with the columns of `values` in place of its parts
#   column_names(x)          the names by which `parts` chooses
#   variable(x, name)        a per-row variable by name, or NULL
#   grouping(x)              optional: the names of the variables by which `x` is grouped already
#   raw_counts(x)            optional: `x`, to be read before any earlier treatment
containers <- function() {
  list(
    frame_container,
    acomp_container,
    phyloseq_container,
    experiment_container,
    sparse_container,
    delayed_container,
    matrix_container,
    vector_container
  )
}

container_for <- function(x) {
  for (container in containers()) {
    if (container$accepts(x)) {
      return(container)
    }
  }
  raise_error("container", c(
    "{.arg x} must be a vector, matrix or data frame of parts, not {.cls {class(x)[1]}}.",
    i = "See {.help codazero::codazero_containers} for the other classes that it may have."
  ))
}

raw_counts <- function(x) (container_for(x)$raw_counts %||% identity)(x)

# Whether `x` is of an S4 class, or of one that extends it.
is_s4 <- function(x, class) isS4(x) && methods::is(x, class)

# For a container around a matrix of some other container's class. The table keeps that `inner`.
read_inner <- function(inner, parts) {
  table <- container_for(inner)$read(inner, parts, NULL)
  table$inner <- inner
  table
}

write_inner <- function(table, values) {
  container_for(table$inner)$write(table$inner, table, values)
}

# The fields of a table that say which columns of a matrix are parts, and what rows are called.
matrix_layout <- function(x, parts, exclude = NULL) {
  column_names <- dimnames(x)[[2]]
  columns <- if (is.null(parts)) seq_len(ncol(x)) else select_columns(parts, column_names, ncol(x))
  if (length(exclude) > 0) columns <- columns[!column_names[columns] %in% exclude]
  list(columns = columns, column_names = column_names, row_names = dimnames(x)[[1]])
}

# Positions of the columns that `parts` chooses: by name, by position or by TRUE and FALSE.
select_columns <- function(parts, column_names, count) {
  positions <- seq_len(count)
  if (is.character(parts)) {
    return(match_columns(parts, column_names))
  }
  by_flag <- is.logical(parts) && length(parts) == count && !anyNA(parts)
  by_position <- is.numeric(parts) && (all(parts %in% positions) || all(-parts %in% positions))
  if (!by_flag && !by_position) {
    reject_argument("parts", paste("names or positions of the", count, "columns"), parts)
  }
  sort(unique(positions[parts]))
}

match_columns <- function(wanted, column_names) {
  absent <- setdiff(wanted, column_names)
  if (length(absent) > 0) {
    raise_error("names", c(
      "The table has no {enumerate('column', absent)}.",
      i = if (is.null(column_names)) "Its columns have no names." else "Check the spelling."
    ), parts = absent)
  }
  which(column_names %in% wanted)
}

# The order that puts `added` new columns, appended to `count` old ones, where the first of the
# `removed` ones stood.
spliced_order <- function(count, removed, added) {
  append(seq_len(count)[-removed], count + seq_len(added), after = min(removed) - 1)
}
