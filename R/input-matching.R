# Putting the parts of one table in the order of another's.

# For each of `count` wanted parts, its place among the schema's: by name if both have names, and
# by position otherwise. `owners` says in an error whose the wanted parts and the schema's are.
part_order <- function(wanted, count, schema, owners) {
  found <- length(schema$parts)
  names <- schema$part_names
  by_position <- is.null(wanted) || is.null(names) || identical(wanted, names)
  if (!by_position && (anyDuplicated(wanted) || anyDuplicated(names))) {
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
  absent <- setdiff(wanted, names)
  if (length(absent) > 0) {
    raise_error("names", c(
      "{owners[2]} lacks {enumerate('part', absent)} of {owners[1]}.",
      i = "Correct the names, or use {.fn unname} to match by position."
    ), parts = absent)
  }
  match(wanted, names)
}

reorder_parts <- function(table, order) {
  if (is.unsorted(order)) select_parts(table, order, order) else table
}
