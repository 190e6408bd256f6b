# Data frames, tibbles and data.tables. They are handled as plain lists, so that no class's own
# `[` is involved.
read_frame <- function(x, parts, exclude) {
  columns <- unclass(x)
  table <- list(
    column_names = names(columns),
    row_names = if (.row_names_info(x) > 0 && is.character(attr(x, "row.names"))) row.names(x)
  )
  candidates <- if (is.null(exclude)) seq_along(columns) else which(!names(columns) %in% exclude)
  table$columns <- if (is.null(parts)) {
    candidates[find_part_columns(columns[candidates])]
  } else {
    intersect(select_columns(parts, names(columns), length(columns)), candidates)
  }
  read_columns(columns[table$columns], .row_names_info(x, 2L), table)
}

write_frame <- function(x, table, values) {
  columns <- unclass(x)
  written <- cpp_split_columns(values %||% table$values)
  if (!is.null(table$kinds) || !is.null(table$limits)) {
    written <- lapply(seq_along(written), function(j) {
      write_cells(written[[j]], table$kinds[, j], table$limits[, j])
    })
  }
  changed <- if (is.null(values)) !vapply(columns[table$columns], is.numeric, NA) else TRUE
  columns[table$columns[changed]] <- written[changed]
  oldClass(columns) <- oldClass(x)
  if (inherits(x, "data.table")) detach_data_table(columns, table$names) else columns
}

reshape_frame <- function(x, table, values) {
  added <- cpp_split_columns(values)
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
