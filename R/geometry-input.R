# Tables for functions that take logs.

skip_advice <- "{.fn coda_clr} and {.fn coda_dist} pass over them with {.code zeros = \"skip\"}."

# A table without rounded zeros. It may have missing values and structural zeros, which give NA,
# unless it must be `complete`.
log_ratio_table <- function(x, parts, complete = FALSE, name = "x", groups = NULL) {
  table <- as_table(x, parts, groups)
  check_no_lower_bounds(table)
  if (total_holes(table, "zeros") > 0) {
    raise_at_cells("zero", c(
      "{.arg {name}} has zeros in {parts} ({rows}), and a zero has no log-ratio.",
      i = "Use {.fn replace_rounded} for values under a limit, or {.fn replace_counts} for counts.",
      i = paste("If they are true absences,", skip_advice)
    ), table, hole_mask(table, "zeros"))
  }
  if (complete) check_complete(table, name) else table
}

# The rows that are `spared` may be incomplete.
check_complete <- function(table, name = "x", spared = NULL) {
  if (sum(table$stats$part_missing, table$stats$part_zeros) > 0) {
    unknown <- is.na(table$cells$value) | table$cells$value == 0
    unknown[spared, ] <- FALSE
    if (any(unknown)) {
      cures <- cures_for(table, unknown)
      raise_at_cells("incomplete", c(
        "{.arg {name}} has {paste(names(cures), collapse = ' and ')} in {parts} ({rows}).",
        rlang::set_names(cures, "i")
      ), table, unknown)
    }
  }
  table
}

# The way out for each kind of cell in the mask `unknown`, as cli templates.
cures_for <- function(table, unknown) {
  missing <- is.na(table$cells$value[unknown])
  cures <- c(
    "missing values" = "Fill missing values with {.fn replace_missing}.",
    "structural zeros" = paste(
      "Leave out the {.arg parts} with structural zeros, or sum them with others.", skip_advice
    )
  )
  cures[c(any(missing), any(!missing))]
}

# The `result`, with a warning if the table's unknown cells have left NA in it.
warn_unknown_results <- function(result, table) {
  if (sum(table$stats$part_missing, table$stats$part_zeros) > 0 && anyNA(result)) {
    unknown <- is.na(table$cells$value) | table$cells$value == 0
    cures <- cures_for(table, unknown)
    kinds <- paste(names(cures), collapse = " and ")
    raise_about(
      raise_warning, "incomplete",
      c(
        "The result has {.code NA} in {rows}, for the {kinds} in {parts}.",
        rlang::set_names(cures, "i")
      ),
      table, rows = which(rowSums(unknown) > 0), parts = which(colSums(unknown) > 0)
    )
  }
  result
}

# For `zeros = "skip"`: a table of any cells, of which only the observed ones will count.
observed_table <- function(x, parts) {
  table <- as_table(x, parts)
  stated <- !is.na(table$cells$upper %||% NA) | (lower_bounded_mask(table) %||% FALSE)
  if (any(stated)) {
    raise_about(raise_warning, "skipped_limits", c(
      "Cells of {parts} state a limit, so they are not absent, and skipping them distorts {rows}.",
      i = "Fill them first with {.fn replace_rounded}, which keeps structural zeros."
    ), table, rows = which(rowSums(stated) > 0), parts = which(colSums(stated) > 0))
  }
  warn_empty_results(table, empty_rows(table))
}

# The centred log-ratios within each row's observed parts, and 0 for the others: the projection of
# Bren and others (2008).
observed_clr <- function(table) {
  logs <- log(table$cells$value)
  absent <- !is.finite(logs)
  logs[absent] <- NA
  clr <- unname(logs - rowMeans(logs, na.rm = TRUE))
  clr[absent] <- 0
  clr[empty_rows(table), ] <- NA
  clr
}

# A table whose rows are complete or wholly missing. The latter have NA as their result.
measured_table <- function(x, parts, name = "x") {
  table <- log_ratio_table(x, parts, name = name)
  lost <- lost_rows(table)
  check_complete(table, name, lost)
  warn_empty_results(table, lost)
}

warn_empty_results <- function(table, rows) {
  if (length(rows) > 0) {
    raise_about(
      raise_warning, "empty_row", "Nothing is measured in {rows}, so the result there is missing.",
      table, rows = rows
    )
  }
  table
}

coordinate_table <- function(x, parts) {
  table <- in_memory(read_table(x, parts))
  if (ncol(table$cells$value) == 0) {
    raise_error("parts", "{.arg x} has no numeric column to take as a coordinate.")
  }
  if (any(is.infinite(table$cells$value))) reject_infinite(table)
  revise_table(table, cells = new_cells(table$cells$value), stats = table$stats)
}

skips_zeros <- function(zeros) check_choice(zeros, c("error", "skip"), "zeros") == "skip"

table_clr <- function(table) cpp_clr(table$cells$value, threads())

close_logs <- function(logs) {
  closed <- exp(logs - max(logs))
  closed / sum(closed)
}

# The `parts` with which to read a second table `y`. It may have the columns of the first, or hold
# just the parts.
second_parts <- function(y, table, parts) {
  columns <- container_for(y)$column_names(y)
  names <- table$schema$part_names
  # A table with the same columns has the same parts.
  alike <- !is.null(parts) || setequal(columns, table$schema$names)
  if (alike && !is.null(names) && all(names %in% columns)) {
    names
  } else if (NCOL(y) == NCOL(table$origin$x) && !is.null(dim(y))) {
    parts
  }
}

# The table `other` with its parts in the order of `table`'s.
match_parts <- function(other, table, name) {
  owner <- c("`x`", paste0("`", name, "`"))
  schema <- table$schema
  reorder_parts(other, part_order(schema$part_names, length(schema$parts), other$schema, owner))
}

# The matrix `other`, repeated for each row of `table` if it has only one.
recycle_rows <- function(other, table, name) {
  rows <- nrow(table$cells$value)
  if (!nrow(other) %in% c(1, rows)) {
    raise_error("shape", c(
      "{.arg {name}} must have one row or the {rows} of {.arg x}, not {nrow(other)}.",
      i = "Rows are samples and columns are parts."
    ))
  }
  if (nrow(other) == rows) other else other[rep(1L, rows), , drop = FALSE]
}
