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

# Whether a column is numbers and nothing more.
is_plain_number <- function(column) is.numeric(column) && !is_part(column)

# Plain doubles or a part.
bindable_column <- function(column, rows, label) {
  check_part_column(column, label, rows)
  if (is_plain_number(column)) {
    return(bare_doubles(column))
  }
  cells <- vector_cells(column, column = label)
  rows <- which(nzchar(cells$unit))
  if (length(rows) > 0) {
    raise_error("cell", c(
      "A unit is written in {name_cells(rows, label)}, such as
       {.val {as.character(column)[rows[1]]}}.",
      i = "Once all parts are in one unit, {.fn as_part} drops it from a column.",
      i = "If the column is not a part, give {.arg parts}."
    ), rows = rows, parts = label)
  }
  new_part(cells)
}

check_part_column <- function(column, label, rows = length(column)) {
  if (length(dim(column)) > 1 || length(column) != rows || !may_be_part(column)) {
    raise_error("parts", c(
      "Column {label} is {.cls {class(column)[1]}}, and cannot be a part.",
      i = "Parts hold numbers, or text such as {.val <0.5}."
    ), parts = label)
  }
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

# The cells of a column of either type, with all four fields.
cells_of_column <- function(column) {
  column <- cpp_revive_part(column)
  if (is_part(column)) {
    return(part_cells(column))
  }
  none <- rep(NA_real_, length(column))
  new_cells(as.double(column), plain_kinds(column), none, none)
}

# Plain numbers if they lose nothing. Zeros that were `marked` as non-detects would lose that.
column_of_cells <- function(cells, marked = FALSE) {
  plain <- kind_code(c("observed", "missing", if (!marked) "rounded"))
  if (all(cells$kind %in% plain) && all(is.na(cells$upper))) {
    return(cells$value)
  }
  lower <- if (!all(is.na(cells$lower))) cells$lower
  new_part(new_cells(cells$value, cells$kind, lower, cells$upper))
}

# Changes the cells of a column by `change(cells, ...)`.
change_column <- function(column, change, ...) {
  column_of_cells(change(cells_of_column(column), ...), is_part(column))
}

# A <coda_part>, or text that reads as one and has both values and limits.
states_limits <- function(column) {
  if (is_part(column) || !(is.character(column) || is.factor(column))) {
    return(is_part(column))
  }
  cells <- parse_cells(unique(column))
  # A bare 0 is left out, since factors with levels such as 0 and 1 are common.
  stated <- cells$word | !is.na(cells$lower) | !is.na(cells$upper)
  !anyNA(cells$kind) && any(stated & !is.na(cells$value)) && kind_code("observed") %in% cells$kind
}
