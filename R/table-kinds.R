# Which cells of a table are of which kind.

# The code of every cell's kind.
table_kinds <- function(table) {
  table$cells$kind %||% array(plain_kinds(table$cells$value), dim(table$cells$value))
}

# NULL if there is none.
structural_mask <- function(table) {
  if (sum(table$stats$part_structural) > 0) table$cells$kind == kind_code("structural")
}

# The cells above a limit or between two; NULL if there is none.
lower_bounded_mask <- function(table) {
  kind <- table$cells$kind
  if (!is.null(kind) && max(0L, kind) >= kind_code("above")) kind >= kind_code("above")
}

# The cells to replace: `kind` is "missing", or "zeros" for all that are known by their bounds.
hole_mask <- function(table, kind) {
  values <- table$cells$value
  if (kind == "missing") {
    return(is.na(values))
  }
  !is.na(values) & values == 0 & !(structural_mask(table) %||% FALSE)
}

# The same cells, counted by part.
count_holes <- function(table, kind) {
  stats <- table$stats
  if (kind == "missing") stats$part_missing else stats$part_zeros - stats$part_structural
}

total_holes <- function(table, holes) {
  stats <- table$stats
  zeros <- if (any(holes == "zeros")) sum(stats$part_zeros) - sum(stats$part_structural) else 0
  if (any(holes == "missing")) zeros + sum(stats$part_missing) else zeros
}

# The non-detects, without the cells above a limit or between two.
below_limit_mask <- function(table) {
  hole_mask(table, "zeros") & !(lower_bounded_mask(table) %||% FALSE)
}

# The number of positive cells in each row.
count_observed <- function(table) {
  length(table$schema$parts) - table$stats$row_zeros - table$stats$row_missing
}

# The same in each part.
count_values <- function(table) {
  nrow(table$cells$value) - table$stats$part_zeros - table$stats$part_missing
}

# The rows in which nothing is observed.
empty_rows <- function(table) {
  if (min(Inf, table$stats$row_sum) == 0) which(table$stats$row_sum == 0) else integer()
}

# The rows in which every part is missing.
lost_rows <- function(table) which(table$stats$row_missing == length(table$schema$parts))
