# Closed data have a number as their total, open data NA. NULL asks for a decision.
check_total <- function(total) {
  if (is.null(total)) {
    return(NULL)
  }
  if (is.atomic(total) && length(total) == 1 && is.na(total)) {
    return(NA_real_)
  }
  if (!is_number(total) || total <= 0) {
    reject_argument("total", "one positive number, NA (open data) or NULL", total)
  }
  as.double(total)
}

# The table's total: `stated` once it is checked against the rows, or else what the rows show.
# `limits` is a grid of the most that each zero may hide.
settle_total <- function(table, stated, limits) {
  if (identical(stated, NA_real_)) {
    return(stated)
  }
  stats <- table$stats
  complete <- if (sum(stats$part_missing) > 0) which(stats$row_missing == 0)
  of_complete <- function(per_row) if (is.null(complete)) per_row else per_row[complete]
  sums <- of_complete(stats$row_sum)
  # Lazy, because it costs a pass over the table and closed rows do without it.
  delayedAssign("most", sums + of_complete(hidden_mass(table, limits)))
  if (is.null(stated)) {
    return(common_total(sums, most))
  }
  missed <- sums > 1.05 * stated
  if (min(stated, sums) < 0.95 * stated) missed <- missed | most < 0.95 * stated
  if (any(missed)) {
    raise_about(raise_error, "total", c(
      "The parts of {rows} miss the total of {stated} by more than 5%.",
      x = "The first sums to {format(sums[missed][1], digits = 6)}.",
      i = "Check the units and {.arg parts}, or use {.code total = NA} for open data."
    ), table, rows = of_complete(seq_along(stats$row_sum))[missed])
  }
  stated
}

usual_totals <- c(1, 100, 1e6)

# The constant within 1% of every row, whose true sum lies between `sums` and `most`; or NA.
common_total <- function(sums, most) {
  if (length(sums) == 0) {
    return(NA_real_)
  }
  lowest <- max(sums) / 1.01
  usual <- usual_totals[usual_totals >= lowest]
  highest <- min(sums) / 0.99
  if (length(usual) == 0 || usual[1] > highest) highest <- min(most) / 0.99
  if (length(usual) > 0 && usual[1] <= highest) {
    return(usual[1])
  }
  if (length(sums) < 5 || lowest > highest) {
    return(NA_real_)
  }
  # Rows that hide nothing show the constant itself; the others only bound it from below.
  exact <- sums[most == sums]
  min(max(if (length(exact) > 0) stats::median(exact) else max(sums), lowest), highest)
}

hidden_mass <- function(table, limits) {
  if (is.null(limits) || sum(table$stats$part_zeros) == 0) {
    return(numeric(nrow(table$values)))
  }
  if (is_lazy(table)) {
    return(table$stats$row_hidden %||% hidden_mass_in_blocks(table, limits))
  }
  if (anyNA(limits)) limits[is.na(limits)] <- 0
  cpp_inserted_mass(table$values, spare_structural(filling(limits), table), NULL, threads())$mass
}
