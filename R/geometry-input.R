# Tables for functions that take logs.

# Structural zeros, which nothing will replace, count as missing. `complete` refuses both.
log_ratio_table <- function(x, parts, complete = FALSE, name = "x", groups = NULL) {
  table <- as_table(x, parts, groups)
  if (total_holes(table, "zeros") > 0) {
    raise_at_cells("zero", c(
      "{.arg {name}} has zeros in {parts} ({rows}), and a zero has no log-ratio.",
      i = "Use {.fn replace_rounded} for values under a limit, or {.fn replace_counts} for counts."
    ), table, hole_mask(table, "zeros"))
  }
  if (complete && sum(table$stats$part_missing, table$stats$part_zeros) > 0) {
    raise_at_cells("incomplete", c(
      "{.arg {name}} has missing values or structural zeros in {parts} ({rows}).",
      i = "Fill missing values with {.fn replace_missing}, or choose other {.arg parts}."
    ), table, is.na(table$values) | table$values == 0)
  }
  table
}

coordinate_table <- function(x, parts) {
  table <- read_table(x, parts)
  table$values <- in_memory(table$values)
  if (ncol(table$values) == 0) {
    raise_error("parts", "{.arg x} has no numeric column to take as a coordinate.")
  }
  if (any(is.infinite(table$values))) reject_infinite(table)
  table$kinds <- table$limits <- NULL
  table
}

table_clr <- function(table) cpp_clr(table$values, threads())

close_logs <- function(logs) {
  closed <- exp(logs - max(logs))
  closed / sum(closed)
}

# `parts` as it applies to a second argument, which may hold the parts and nothing else.
second_parts <- function(y, table, parts) {
  columns <- container_for(y)$column_names(y)
  if (is.null(parts)) {
    NULL
  } else if (!is.null(table$names) && all(table$names %in% columns)) {
    table$names
  } else if (NCOL(y) == NCOL(table$source) && !is.null(dim(y))) {
    parts
  }
}

# The table `other` with its parts in the order of `table`'s.
match_parts <- function(other, table, name) {
  owner <- c("`x`", paste0("`", name, "`"))
  reorder_parts(other, part_order(table$names, ncol(table$values), other, owner))
}

# The values of `other`, which has one row or as many as `table`, with as many.
recycle_rows <- function(other, table, name) {
  rows <- nrow(table$values)
  if (!nrow(other) %in% c(1, rows)) {
    raise_error("shape", c(
      "{.arg {name}} must have one row or the {rows} of {.arg x}, not {nrow(other)}.",
      i = "Rows are samples and columns are parts."
    ))
  }
  if (nrow(other) == rows) other else other[rep(1L, rows), , drop = FALSE]
}
