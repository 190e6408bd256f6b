# Between the columns of a data frame and the cells of a table.

# The cells of a list of columns with so many `rows`. `labels` name the columns in errors.
bind_cells <- function(columns, rows, labels) {
  cells <- cpp_bind_cells(columns, rows)
  # Positions, of the columns that must first be converted or refused.
  while (is.integer(cells)) {
    columns[cells] <- Map(bindable_column, columns[cells], rows, labels[cells] %||% cells)
    cells <- cpp_bind_cells(columns, rows)
  }
  cells
}

# Plain doubles or a part.
bindable_column <- function(column, rows, label) {
  if (length(dim(column)) > 1 || length(column) != rows || !may_be_part(column)) {
    raise_error("parts", c(
      "Column {label} is {.cls {class(column)[1]}}, and cannot be a part.",
      i = "Parts hold numbers, or text such as {.val <0.5}."
    ), parts = label)
  }
  if (is.numeric(column) && !is_part(column)) {
    return(bare_doubles(column))
  }
  cells <- vector_cells(column, column = label)
  rows <- which(nzchar(cells$unit))
  if (length(rows) > 0) {
    raise_error("cell", c(
      "A unit is written in {name_cells(rows, label)}, such as
       {.val {as.character(column)[rows[1]]}}.",
      i = "Once all parts are in one unit, {.fn as_part} drops it from a column.",
      i = "If the column is no part, give {.arg parts}."
    ), rows = rows, parts = label)
  }
  new_part(cells)
}

may_be_part <- function(x) {
  is.numeric(x) || is.character(x) || is.factor(x) || is.complex(x) ||
    (is.logical(x) && all(is.na(x)))
}

# The bits of an integer64 are no double's, and only its own package converts them.
bare_doubles <- function(x) {
  if (inherits(x, "integer64")) check_installed("bit64", "for 64-bit integers")
  as.vector(unclass(as.double(x)))
}

# A list with a column for each of the table's: plain numbers, unless a cell is left that they could
# not carry. The `value` of a cell that has been filled is positive, and its kind and bounds then no
# longer apply.
split_cells <- function(cells) cpp_split_cells(cells)

# Whether a column has a cell that is known only by its bounds, such as "<0.5" or "n.d.".
has_bounded_cells <- function(column) {
  if (is_part(column) || is.complex(column)) {
    column_role(column) == "cells" && cpp_has_bounded_cells(current_part(column))
  } else {
    (is.character(column) || is.factor(column)) && cpp_has_bounded_cells(column)
  }
}

# What a column that is not plain numbers holds: "cells", "digits" (whole numbers as text, which
# may be labels) or "other".
column_role <- function(column) {
  if (length(dim(column)) > 1) {
    "other"
  } else if (is_part(column)) {
    "cells"
  } else if (is.character(column) || is.factor(column)) {
    c("other", "digits", "cells")[cpp_text_role(column)]
  } else if (is.complex(column) && any(Re(column) == 0 | Im(column) == 0, na.rm = TRUE)) {
    # A part of format 1 that has lost its class.
    "cells"
  } else {
    "other"
  }
}

read_columns <- function(columns, rows, table) {
  cells <- bind_cells(columns, rows, table$column_names[table$columns] %||% table$columns)
  table$owned <- TRUE
  table$values <- cells$value
  table$limits <- cells$upper
  table$kinds <- cells$kind
  table
}

write_cells <- function(values, kinds, limits) {
  if (!is.null(limits)) limits <- rep_len(limits, length(values))
  split_cells(new_cells(values, kinds, upper = limits))[[1]]
}
