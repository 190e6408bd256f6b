# Reads the two tables of an audit, and decides what kind of data they hold.

# The treated parts as a matrix in the order of the table's. Log-ratios become proportions.
read_treated <- function(treated, table) {
  names <- table$schema$part_names
  treated <- with_treated_assay(treated)
  theirs <- container_for(treated)$column_names(treated)
  by_name <- !is.null(names) && !is.null(theirs) && !identical(theirs, table$schema$names)
  whole <- (if (is.null(theirs)) ncol(treated) else length(theirs)) %||% length(treated)
  if (by_name && !all(names %in% theirs)) reject_other_table(table)
  chosen <- if (by_name) names else if (whole == length(table$schema$role)) table$schema$parts
  after <- in_memory(read_table(treated, chosen))
  values <- after$cells$value
  if (!identical(dim(values), dim(table$cells$value))) reject_other_table(table)
  if (by_name) values <- values[, match(names, after$schema$part_names), drop = FALSE]
  unname(as_amounts(values[matching_rows(table, after), , drop = FALSE]))
}

with_treated_assay <- function(treated) {
  assays <- if (is_s4(treated, "SummarizedExperiment")) assay_names(treated)
  if ("clr" %in% assays && !"replaced" %in% assays) with_assay(treated, "clr") else treated
}

matching_rows <- function(table, after) {
  ours <- row_labels(table)
  theirs <- row_labels(after)
  shuffled <- !is.null(ours) && !anyDuplicated(ours) && setequal(ours, theirs)
  if (shuffled) match(ours, theirs) else seq_len(nrow(after$cells$value))
}

reject_other_table <- function(table) {
  size <- dim(table$cells$value)
  raise_error("shape", c(
    "{.arg treated} must have the {quantity(size[1], 'row')} and {quantity(size[2], 'part')} of
     {.arg x}.",
    i = "If you lumped parts or left out rows first, give that table as {.arg x}."
  ))
}

as_amounts <- function(values) {
  if (!any(values < 0 | values == Inf, na.rm = TRUE)) {
    return(values)
  }
  if (any(is.infinite(values)) || any(abs(rowMeans(values)) > 1e-6, na.rm = TRUE)) {
    raise_error("negative", c(
      "{.arg treated} has negative or infinite values, and is no table of centred log-ratios.",
      i = "Give the table as the replacement returned it."
    ))
  }
  values <- exp(values)
  values / rowSums(values)
}

# The guess of the argument `counts`. Counts have no limits and no missing cells. Whole numbers are
# taken for counts unless their sums or their names show them to be percentages or chemistry.
holds_counts <- function(table, after = NULL) {
  cells <- table$cells
  sums <- table$stats$row_sum[table$stats$row_missing == 0]
  missing <- sum(table$stats$row_missing > 0) > length(lost_rows(table))
  if (any(missing, length(sums) == 0, !is.na(cells$upper), !is.na(cells$lower))) {
    return(FALSE)
  }
  whole <- !cpp_has_fractions(cells$value, threads())
  # Only a method for counts turns rows with other sums into proportions.
  as_shares <- !is.null(after) && all(abs(rowSums(after) - 1) < 1e-6, na.rm = TRUE)
  if (as_shares && (whole || max(sums) > 101)) {
    return(TRUE)
  }
  names <- part_labels(table)
  whole && (mean(name_traits(names)$taxon) > 0.5 || !(looks_closed(table) || looks_chemical(names)))
}

# Whether the complete rows are near a customary total, which their zeros may keep them short of.
looks_closed <- function(table) {
  sums <- sums_of(table, "complete")
  near <- vapply(customary_totals, function(total) mean(abs(sums / total - 1) <= 0.02), 0)
  length(sums) > 0 && max(near) >= 0.9
}

# Whether the treated rows have a total that the table's rows only fell short of, for want of their
# unknown cells. Bounds are then shares of that total, however the observed parts were scaled.
closed_on_same_scale <- function(table, after) {
  sums <- rowSums(after)
  share <- max(table$stats$row_sum) / common_total(sums[!is.na(sums)])
  isTRUE(share > 0.2 && share <= 1.01)
}
