# The containers that the package knows; the first that accepts an object takes it. Each has:
#
#   accepts(x)
#   read(x, parts, exclude)  the fields values, kinds, limits, columns, column_names, row_names
#                            and owned of a table (see as_table()); `exclude` names the columns
#                            that hold groups
#   write(x, table, values)  `x` with `values` as its parts; NULL values leave them as they are
#   column_names(x)          the names by which `parts` chooses
#   variable(x, name)        a per-row variable by name, or NULL
containers <- function() {
  list(
    frame_container,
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
    i = "Rows are samples and columns are parts."
  ))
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
