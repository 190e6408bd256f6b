# `groups` is the name of a column or a vector. Returns its `values` and the `columns` it takes up.
read_groups <- function(x, groups, container) {
  if (is.null(groups)) {
    return(NULL)
  }
  if (is.character(groups) && length(groups) == 1) {
    values <- container$variable(x, groups)
    if (!is.null(values)) {
      return(list(values = values, columns = groups))
    }
  }
  list(values = groups)
}

check_groups <- function(groups, table) {
  if (is.null(groups)) {
    return(NULL)
  }
  rows <- nrow(table$values)
  if (!is.atomic(groups) || length(groups) != rows) {
    expected <- paste0("the name of a column, or a vector with one element a row (", rows, ")")
    reject_argument("groups", expected, groups)
  }
  if (anyNA(groups)) {
    raise_about(raise_error, "groups", c(
      "{.arg groups} is missing for {rows}.",
      i = "Give every row a group."
    ), table, rows = which(is.na(groups)))
  }
  factor(groups, exclude = NULL)
}
