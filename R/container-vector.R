# A vector is one composition.
read_vector <- function(x, parts, exclude) {
  columns <- if (is.null(parts)) seq_along(x) else select_columns(parts, names(x), length(x))
  table <- list(columns = columns, column_names = names(x))
  if (!is.numeric(x)) {
    return(read_columns(lapply(columns, function(j) x[j]), 1L, table))
  }
  table$values <- matrix(x[columns], nrow = 1)
  table
}

write_vector <- function(x, table, values) {
  if (is.null(values) && is.numeric(x)) {
    return(x)
  }
  values <- values %||% table$values
  if (is.numeric(x) || length(table$columns) < length(x)) {
    x[table$columns] <- as.vector(values)
    return(x)
  }
  stats::setNames(write_cells(as.vector(values), table$kinds, table$limits), names(x))
}

vector_container <- list(
  accepts = function(x) length(dim(x)) < 2 && holds_cells(x),
  read = read_vector,
  write = write_vector,
  reshape = function(x, table, values) {
    added <- stats::setNames(as.vector(values), colnames(values))
    if (length(table$columns) == length(x)) {
      return(added)
    }
    c(x, added)[spliced_order(length(x), table$columns, length(added))]
  },
  column_names = names,
  variable = function(x, name) NULL
)
