# The one validated table that every function works on. Its fields:
#
#   values     N x D matrix, integer or double; 0 is a zero of any kind and NA is missing
#   kinds      NULL, or N x D codes into `cell_kinds` if some cell is structural or MNAR
#   limits     NULL, or the N x D limits that cells state themselves (NA elsewhere)
#   names      the parts' names or NULL; `column_names` has those of all the columns
#   columns    where the parts are among the container's columns
#   row_names  labels for messages, or NULL; `rows` has the original numbers in a subset
#   groups     NULL or a factor; `group_column` names it if it came from the container
#   stats      sums, counts of holes and smallest values by row and part, from cpp_scan()
#   owned      whether `values` is our own copy, which the last step may overwrite
#   source     the user's object, and `container` the functions that read and write it
#   log_ratios whether the result will hold log-ratios, which some containers store differently
#
# With `lazy`, `values` may stay a matrix on disk, and the table then has no `stats`.
as_table <- function(x, parts = NULL, groups = NULL, lazy = FALSE) {
  table <- read_table(x, parts, groups)
  if (ncol(table$values) < 2) {
    raise_error("parts", c(
      "A composition needs at least two parts, and {.arg x} has {ncol(table$values)}.",
      i = "Rows are samples and columns are parts; {.arg parts} chooses the columns."
    ))
  }
  if (is_lazy(table) && lazy) {
    return(table)
  }
  table <- load_table(table)
  if (is.null(parts)) warn_stray_column(table)
  table
}

is_lazy <- function(table) isS4(table$values)

load_table <- function(table) {
  table$values <- in_memory(table$values)
  table$stats <- cpp_scan(table$values, threads())
  check_values(table)
  table
}

# A table without `stats`, whose values may be any numbers.
read_table <- function(x, parts = NULL, groups = NULL) {
  container <- container_for(x)
  grouping <- read_groups(x, groups, container)
  table <- container$read(x, parts, grouping$hold)
  table$source <- x
  table$container <- container
  table$names <- table$column_names[table$columns]
  table$groups <- check_groups(grouping$values, table)
  table$group_column <- grouping$columns
  table
}

# The user's object with `values` as its parts; NULL leaves them as they are.
restore_table <- function(table, values = NULL) {
  if (isTRUE(table$log_ratios)) table$kinds <- table$limits <- NULL
  table$container$write(table$source, table, values)
}

# The same for another number of columns than the table has. `values` brings its own dimnames.
reshape_table <- function(table, values) {
  reshape <- table$container$reshape
  if (is.null(reshape)) values else reshape(table$source, table, values)
}

subset_table <- function(table, rows) {
  take <- function(grid) if (NROW(grid) > 1) grid[rows, , drop = FALSE] else grid
  table$values <- table$values[rows, , drop = FALSE]
  table$kinds <- take(table$kinds)
  table$limits <- take(table$limits)
  table$given <- lapply(table$given, take)
  table$groups <- table$groups[rows]
  table$rows <- if (is.null(table$rows)) rows else table$rows[rows]
  table$owned <- FALSE
  if (!is_lazy(table)) table$stats <- cpp_scan(table$values, threads())
  table
}

# The code of every cell's kind.
table_kinds <- function(table) table$kinds %||% array(plain_kinds(table$values), dim(table$values))

# NULL if there is none.
structural_mask <- function(table) {
  if (!is.null(table$kinds)) table$kinds == kind_code("structural")
}

# The cells to replace: `kind` is "zeros" (structural ones aside) or "missing".
hole_mask <- function(table, kind) {
  if (kind == "missing") {
    return(is.na(table$values))
  }
  !is.na(table$values) & table$values == 0 & !(structural_mask(table) %||% FALSE)
}

# The same cells, counted by part.
count_holes <- function(table, kind) {
  if (kind == "missing") {
    return(table$stats$part_missing)
  }
  structural <- if (is.null(table$kinds)) 0 else colSums(structural_mask(table))
  table$stats$part_zeros - structural
}

# The number of positive cells in each row.
count_observed <- function(table) {
  ncol(table$values) - table$stats$row_zeros - table$stats$row_missing
}

# Names the rows and parts of the TRUE cells in `mask`.
raise_at_cells <- function(class, message, table, mask, .envir = parent.frame()) {
  raise_about(
    raise_error, class, message, table,
    rows = which(rowSums(mask, na.rm = TRUE) > 0), parts = which(colSums(mask, na.rm = TRUE) > 0),
    .envir = .envir
  )
}

check_values <- function(table) {
  stats <- table$stats
  if (max(0, stats$row_sum) < Inf && sum(stats$part_negative) == 0) {
    return(invisible())
  }
  if (any(is.infinite(table$values))) reject_infinite(table)
  if (sum(stats$part_negative) > 0) {
    raise_at_cells("negative", c(
      "{.arg x} has negative values in {parts} ({rows}).",
      i = "If -0.5 means below 0.5, convert the column by {.code as_part(negative = \"limit\")}.",
      i = "If a column is no part of the composition, leave it out with {.arg parts}."
    ), table, table$values < 0)
  }
  raise_about(raise_error, "infinite", c(
    "The sum of {rows} is too large to represent.",
    i = "Divide {.arg x} by a constant."
  ), table, rows = which(stats$row_sum == Inf))
}

reject_infinite <- function(table) {
  raise_at_cells("infinite", c(
    "{.arg x} has infinite values in {parts} ({rows}).",
    i = "Correct them, or set them to {.code NA}."
  ), table, is.infinite(table$values))
}

reject_structural <- function(table) {
  raise_at_cells("structural", c(
    "Structural zeros in {parts} ({rows}) have no log-ratio.",
    i = "Leave out these rows, or these columns with {.arg parts}."
  ), table, structural_mask(table))
}

check_enough_rows <- function(table, minimum) {
  if (nrow(table$values) < minimum) {
    raise_error("too_few_rows", c(
      "This needs at least {minimum} row{?s}, and {.arg x} has {nrow(table$values)}.",
      i = "Rows are samples and columns are parts."
    ))
  }
}

check_rows_observed <- function(table) {
  if (min(Inf, table$stats$row_sum) == 0) {
    raise_about(raise_error, "empty_row", c(
      "Nothing is observed in {rows}: every part is zero or missing.",
      i = "Such a row holds no ratio. Remove it from {.arg x}."
    ), table, rows = which(table$stats$row_sum == 0))
  }
}

warn_stray_column <- function(table) {
  if (ncol(table$values) < 3) {
    return(invisible())
  }
  stats <- table$stats
  for (column in cpp_closing_suspects(table$values, stats$row_sum, stats$row_missing)) {
    complete <- stats$row_missing == 0
    rest <- (stats$row_sum - table$values[, column])[complete]
    # Rows with zeros may fall short of the total, but most rows must show it.
    shown <- rest >= 0.98 * max(rest)
    total <- common_total(rest[shown], rest[shown])
    closes <- !is.na(total) && mean(shown) >= 0.5 && all(shown | stats$row_zeros[complete] > 0)
    # Rows that nearly reach a usual total with the column can meet at another one by chance.
    reached <- max(stats$row_sum) / usual_totals
    by_chance <- !total %in% usual_totals && any(reached > 0.8 & reached < 1.02)
    if (closes && !by_chance) {
      raise_about(raise_warning, "stray_column", c(
        "Without {parts} the rows would sum to {format(total, digits = 4)}.",
        i = "If it is an ID, a depth or the like, leave it out with {.arg parts}."
      ), table, parts = column)
      break
    }
  }
}
