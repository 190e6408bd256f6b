# Putting the parts of one table in the order of another's.

# For each of `count` wanted parts, its place among the table's: by name if both have names, and
# by position otherwise. `owners` says in an error whose the wanted parts and the table's are.
part_order <- function(wanted, count, table, owners) {
  found <- ncol(table$values)
  by_position <- is.null(wanted) || is.null(table$names) || identical(wanted, table$names)
  if (!by_position && (anyDuplicated(wanted) || anyDuplicated(table$names))) {
    raise_error("names", c(
      "Parts cannot be matched by name, because some names are duplicated.",
      i = "Make them unique, or keep the parts of {owners[2]} in the order of {owners[1]}."
    ))
  }
  if (found != count) {
    raise_error("shape", c(
      "There are {count} parts in {owners[1]}, and {found} in {owners[2]}.",
      i = "Give the same parts, in the same order or with the same names."
    ))
  }
  if (by_position) {
    return(seq_len(found))
  }
  absent <- setdiff(wanted, table$names)
  if (length(absent) > 0) {
    raise_error("names", c(
      "{owners[2]} lacks {enumerate('part', absent)} of {owners[1]}.",
      i = "Correct the names, or use {.fn unname} to match by position."
    ), parts = absent)
  }
  match(wanted, table$names)
}

reorder_parts <- function(table, order) {
  if (!is.unsorted(order)) {
    return(table)
  }
  table <- select_parts(table, order)
  table$unnamed_order <- order
  table
}

select_parts <- function(table, chosen) {
  take <- function(grid) if (NCOL(grid) > 1) grid[, chosen, drop = FALSE] else grid
  for (field in c("values", "kinds", "limits", "dl")) table[[field]] <- take(table[[field]])
  table$names <- table$names[chosen]
  table$columns <- table$columns[chosen]
  if (!is_lazy(table)) table$stats <- cpp_scan(table$values, threads())
  table
}
