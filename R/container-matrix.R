holds_cells <- function(x) {
  is.numeric(x) || is.character(x) || is_part(x) || (is.logical(x) && all(is.na(x)))
}

read_matrix <- function(x, parts, exclude) {
  table <- matrix_layout(x, parts, exclude)
  columns <- table$columns
  if (is.object(x)) x <- unclass(x)
  if (!is.numeric(x)) {
    return(read_columns(lapply(columns, function(j) x[, j]), nrow(x), table))
  }
  table$values <- if (length(columns) < ncol(x)) x[, columns, drop = FALSE] else x
  table
}

write_matrix <- function(x, table, values) {
  if (is.null(values) && is.numeric(x)) {
    return(x)
  }
  values <- values %||% table$values
  if (length(table$columns) < ncol(x)) {
    x[, table$columns] <- values
    return(x)
  }
  # Setting attributes copies a large result, so it is done only where some differ.
  if (!identical(attributes(values), attributes(x))) attributes(values) <- attributes(x)
  values
}

reshape_matrix <- function(x, table, values) {
  if (length(table$columns) == ncol(x)) {
    return(values)
  }
  cbind(x, values)[, spliced_order(ncol(x), table$columns, ncol(values)), drop = FALSE]
}

matrix_container <- list(
  accepts = function(x) is.matrix(x) && holds_cells(x),
  read = read_matrix,
  write = write_matrix,
  reshape = reshape_matrix,
  column_names = colnames,
  variable = function(x, name) if (name %in% colnames(x)) x[, name]
)
