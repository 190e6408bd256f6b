# The one validated table that every function works on. It is never changed: revise_table() makes
# another. Its fields:
#
#   cells        N x D cells (see new_cells()). Their `value` may be lazy: an S4 matrix that is read
#                block by block (see storage_of())
#   schema       the roles of the container's columns (see new_schema())
#   design       NULL for an intercept alone, or the N x p design matrix (see design_of())
#   groups       NULL or a factor
#   row_names    NULL, or the samples' labels
#   row_numbers  NULL, or in a subset the numbers that its rows had in the container
#   stats        sums, counts of unknown cells and smallest values by row and part, and the `stated`
#                limits, from scan_cells(). Lazy cells have NULL until they are read, and then
#                nothing by row (see condense_stats())
#   origin       NULL, or the user's object `x`, its `container`, the `inner` matrix of a container
#                that wraps one, and the `group_columns`
new_table <- function(cells, schema, design = NULL, groups = NULL, row_names = NULL,
                      row_numbers = NULL, origin = NULL,
                      stats = if (!isS4(cells$value)) scan_cells(cells)) {
  size <- dim(cells$value)
  rows <- c(dim(design)[1], if (!is.null(groups)) length(groups))
  if (size[2] != length(schema$parts) || any(rows != size[1])) {
    stop("Internal error: the fields of a table do not fit each other.")
  }
  list(
    cells = cells, schema = schema, design = design, groups = groups, row_names = row_names,
    row_numbers = row_numbers, stats = stats, origin = origin
  )
}

# Another table, with the fields in `...` in place of this one's. New cells are scanned anew.
revise_table <- function(table, ...) {
  changes <- list(...)
  if (!is.null(changes[["cells"]])) table$stats <- NULL
  table[names(changes)] <- changes
  do.call(new_table, table, quote = TRUE)
}

# A table of the numbers in a matrix, with no container behind it.
matrix_table <- function(values, names = colnames(values)) {
  new_table(new_cells(values), parts_schema(names, ncol(values)))
}

scan_cells <- function(cells) {
  stats <- cpp_scan(cells$value, pass_threads(cells$value))
  stats$part_structural <- if (is.null(cells$kind)) {
    0 * stats$part_zeros
  } else {
    colSums(cells$kind == kind_code("structural"))
  }
  if (!is.null(cells$upper) && is.null(cells$kind)) {
    stats$stated <- cpp_grid_at_zeros(cells$value, cells$upper, NULL)
  }
  stats
}

# The user's object as a checked table. Lazy cells are loaded, unless stays_lazy(storage). Its
# parts need one unit if they are to be used `jointly`.
as_table <- function(x, parts = NULL, groups = NULL, stays_lazy = NULL, covariates = NULL,
                     jointly = TRUE) {
  table <- read_table(x, parts, groups, covariates)
  schema <- table$schema
  if (length(schema$parts) < 2) {
    raise_error("parts", c(
      "A composition needs at least two parts, and {.arg x} has {length(schema$parts)}.",
      i = "Rows are samples and columns are parts; {.arg parts} or {.fn set_parts} chooses them."
    ))
  }
  if (jointly) warn_mixed_units(table)
  if (is.null(table$stats)) {
    if (!is.null(stays_lazy) && stays_lazy(storage_of(table))) {
      return(table)
    }
    table <- in_memory(table)
  }
  table <- check_values(with_stripped_parts(table))
  if (is.null(parts) && schema$basis != "remembered") warn_stray_column(table)
  table
}

# A matrix is read without a copy, so only its scan shows that it was made of parts.
with_stripped_parts <- function(table) {
  if (min(Inf, table$stats$part_smallest) > 1e-160 || !is.matrix(table$origin$x)) {
    return(table)
  }
  values <- table$cells$value
  columns <- lapply(seq_len(ncol(values)), function(j) values[, j])
  revise_table(table, cells = bind_cells(columns, nrow(values), part_labels(table)))
}

# A table whose values may be any numbers.
read_table <- function(x, parts = NULL, groups = NULL, covariates = NULL) {
  container <- container_for(x)
  grouping <- read_groups(x, groups, container)
  read <- container$read(
    x, list(parts = parts, groups = grouping$hold, covariates = covariates$columns)
  )
  rows <- dim(read$cells$value)[1]
  new_table(
    read$cells, read$schema,
    design = read_design(covariates, x, container, rows, read$row_names),
    groups = if (!is.null(grouping$values)) check_groups(grouping$values, rows, read$row_names),
    row_names = read$row_names,
    origin = list(
      x = x, container = container, inner = read$inner, group_columns = grouping$columns
    )
  )
}

is_lazy <- function(table) isS4(table$cells$value)

in_memory <- function(table) {
  if (!is_lazy(table)) {
    return(table)
  }
  revise_table(table, cells = new_cells(storage_of(table)$load(table$cells$value)))
}

load_table <- function(table) check_values(in_memory(table))

# The table without the user's object, to send to workers.
bare_table <- function(table) revise_table(table, origin = NULL)

design_of <- function(table) {
  table$design %||% matrix(1, nrow(table$cells$value), 1, dimnames = list(NULL, "(Intercept)"))
}

# The user's object with `values` as its parts; NULL leaves them as they are. A cell that is still
# unknown keeps its kind and the bounds that it has in `cells`.
restore_table <- function(table, values = NULL, cells = table$cells) {
  filled <- if (!is.null(values)) new_cells(values, cells$kind, cells$lower, cells$upper)
  table$origin$container$write(table$origin$x, table, filled, FALSE)
}

restore_log_ratios <- function(table, values) {
  filled <- if (!is.null(values)) new_cells(values)
  table$origin$container$write(table$origin$x, table, filled, TRUE)
}

# The same for another number of columns than the table has. `values` brings its own dimnames.
reshape_table <- function(table, values) {
  table$origin$container$reshape(table$origin$x, table, values)
}

map_cells <- function(cells, change) {
  do.call(new_cells, lapply(cells, function(field) if (!is.null(field)) change(field)))
}

subset_table <- function(table, rows) {
  take <- function(matrix) matrix[rows, , drop = FALSE]
  new_table(
    map_cells(table$cells, take), table$schema, take(table$design), table$groups[rows],
    table$row_names, if (is.null(table$row_numbers)) rows else table$row_numbers[rows], table$origin
  )
}

# `order` is as in new_schema().
select_parts <- function(table, chosen, order = NULL) {
  schema <- select_schema_parts(table$schema, chosen, order)
  if (identical(schema$parts, table$schema$parts)) {
    return(revise_table(table, schema = schema))
  }
  cells <- map_cells(table$cells, function(field) field[, chosen, drop = FALSE])
  revise_table(table, cells = cells, schema = schema)
}

# The numbers that the table's rows have in the container, and their labels or NULL.
row_numbers <- function(table) table$row_numbers %||% seq_len(nrow(table$cells$value))

row_labels <- function(table) table$row_names[row_numbers(table)]

# Names where parts have them, positions otherwise.
part_labels <- function(table) schema_labels(table$schema)

schema_labels <- function(schema) {
  labels <- schema$part_names %||% character(length(schema$parts))
  unnamed <- is.na(labels) | !nzchar(labels)
  labels[unnamed] <- schema$parts[unnamed]
  labels
}
