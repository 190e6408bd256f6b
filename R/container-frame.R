# Data frames, tibbles and data.tables. They are handled as plain lists, so that no class's own
# `[` is involved.
read_frame <- function(x, parts, exclude) {
  columns <- unclass(x)
  table <- list(
    column_names = names(columns),
    row_names = if (.row_names_info(x) > 0 && is.character(attr(x, "row.names"))) row.names(x)
  )
  candidates <- which(!names(columns) %in% exclude)
  table$columns <- if (is.null(parts)) {
    candidates[find_part_columns(columns[candidates])]
  } else {
    intersect(select_columns(parts, names(columns), length(columns)), candidates)
  }
  read_columns(columns[table$columns], .row_names_info(x, 2L), table)
}

write_frame <- function(x, table, values) {
  columns <- unclass(x)
  unchanged <- is.null(values)
  values <- values %||% table$values
  rows <- nrow(values)
  for (j in seq_along(table$columns)) {
    if (unchanged && is.numeric(columns[[table$columns[j]]])) next
    cells <- values[seq.int((j - 1) * rows + 1, length.out = rows)]
    columns[[table$columns[j]]] <- write_cells(cells, table$kinds[, j], table$limits[, j])
  }
  oldClass(columns) <- oldClass(x)
  if (inherits(x, "data.table")) detach_data_table(columns, table$names) else columns
}

reshape_frame <- function(x, table, values) {
  added <- lapply(seq_len(ncol(values)), function(j) as.vector(values[, j]))
  names(added) <- colnames(values) %||% paste0("V", seq_along(added))
  columns <- c(as.list(x), added)[spliced_order(length(x), table$columns, length(added))]
  kept <- attributes(x)
  kept$names <- names(columns)
  kept$row.names <- .row_names_info(x, 0L)
  attributes(columns) <- kept
  if (inherits(x, "data.table")) detach_data_table(columns, table$names) else columns
}

# A data.table is modified by reference, so it must share no column with the input, and a key on
# a changed column would give wrong joins.
detach_data_table <- function(x, changed) {
  check_installed("data.table", "for a data.table")
  x <- data.table::copy(x)
  if (any(data.table::key(x) %in% changed)) data.table::setattr(x, "sorted", NULL)
  data.table::setattr(x, "index", NULL)
  x
}

frame_container <- list(
  accepts = is.data.frame,
  read = read_frame,
  write = write_frame,
  reshape = reshape_frame,
  column_names = names,
  grouping = function(x) if (inherits(x, "grouped_df")) setdiff(names(attr(x, "groups")), ".rows"),
  variable = function(x, name) .subset2(x, name)
)
