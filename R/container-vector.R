# A vector is one composition.
read_vector <- function(x, roles) {
  x <- cpp_revive_part(plain_variable(x))
  schema <- decide_schema(length(x), roles$parts, names = names(x))
  cells <- if (is_plain_number(x)) {
    new_cells(matrix(x[schema$parts], nrow = 1))
  } else {
    bind_cells(lapply(schema$parts, function(j) x[j]), 1L, schema_labels(schema))
  }
  list(cells = cells, schema = schema)
}

write_vector <- function(x, table, cells, log_ratios) {
  if (is.null(cells) && is_plain_number(x)) {
    return(x)
  }
  x <- plain_variable(x)
  cells <- cells %||% table$cells
  if (is_plain_number(x) || length(table$schema$parts) < length(x)) {
    x[table$schema$parts] <- as.vector(bare_cells(cells))
    return(x)
  }
  column <- split_cells(map_cells(cells, function(field) matrix(field, ncol = 1)))[[1]]
  stats::setNames(column, names(x))
}

vector_container <- list(
  accepts = function(x) length(dim(x)) < 2 && may_be_part(x) && !is.factor(x),
  read = read_vector,
  write = write_vector,
  reshape = function(x, table, values) {
    added <- stats::setNames(as.vector(values), colnames(values))
    if (length(table$schema$parts) == length(x)) {
      return(added)
    }
    c(plain_variable(x), added)[spliced_order(length(x), table$schema$parts, length(added))]
  },
  column_names = names
)
