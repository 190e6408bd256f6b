# Matrices of the Matrix package. The result is dense whatever we do, so the cells are expanded
# into the memory that will hold it, and are treated there.
read_sparse <- function(x, parts, exclude) {
  table <- matrix_layout(x, parts)
  if (length(table$columns) < ncol(x)) x <- x[, table$columns, drop = FALSE]
  table$values <- expand_sparse(x)
  table$owned <- TRUE
  table
}

expand_sparse <- function(x) {
  for (class in c("dMatrix", "generalMatrix", "CsparseMatrix")) x <- methods::as(x, class)
  cpp_expand_sparse(x, if (any(lengths(dimnames(x)) > 0)) dimnames(x))
}

write_sparse <- function(x, table, values) {
  values <- values %||% table$values
  if (length(table$columns) < ncol(x)) write_matrix(expand_sparse(x), table, values) else values
}

sparse_container <- list(
  accepts = function(x) is_s4(x, "Matrix"),
  read = read_sparse,
  write = write_sparse,
  column_names = function(x) dimnames(x)[[2]],
  variable = function(x, name) NULL
)
