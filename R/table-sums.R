# The sums of a table's rows, for decisions about the whole table. A lazy table may have too many
# rows to keep a number for each, so its stats hold only summaries of them.

# The sums of the `rows` that are:
#
#   "measured"  with at least one observed part
#   "complete"  measured, with no missing part and no cell above or between limits
#   "whole"     complete, and without a zero
sums_of <- function(table, rows) {
  if (is_lazy(table)) {
    return(table$stats$extremes[[rows]])
  }
  sums <- table$stats$row_sum
  chosen <- switch(rows,
    measured = if (min(Inf, sums) > 0) TRUE else sums > 0,
    complete = complete_rows(table),
    whole = complete_rows(table) & table$stats$row_zeros == 0
  )
  if (all(chosen)) sums else sums[chosen]
}

# The `mean` and the `sd` of those sums.
mean_and_sd <- function(table, rows) {
  powers <- if (is_lazy(table)) table$stats$powers[, rows] else sum_powers(sums_of(table, rows))
  mean <- powers[2] / powers[1]
  list(mean = mean, sd = sqrt(max(0, powers[3] / powers[1] - mean^2)))
}

sum_powers <- function(sums) c(length(sums), sum(sums), sum(sums^2))

# Whether each row is complete; one TRUE if all are.
complete_rows <- function(table) {
  stats <- table$stats
  plain <- is.null(table$cells$kind) && sum(stats$part_missing) == 0 && min(Inf, stats$row_sum) > 0
  if (plain && length(stats$row_sum) > 0) {
    return(TRUE)
  }
  bounded <- rowSums(lower_bounded_mask(table) %||% matrix(0)) > 0
  stats$row_missing == 0 & stats$row_sum > 0 & !bounded
}

count_measured_rows <- function(table) table$stats[["measured"]] %||% sum(table$stats$row_sum > 0)

# A block's share of the stats of a lazy table: those of the parts, the number of `measured` rows,
# and the `extremes` and the summed `powers` of each set of sums.
condense_stats <- function(table) {
  stats <- table$stats[startsWith(names(table$stats), "part_")]
  stats$measured <- count_measured_rows(table)
  sets <- stats::setNames(nm = c("measured", "complete", "whole"))
  sums <- lapply(sets, sums_of, table = table)
  stats$extremes <- lapply(sums, extremes)
  stats$powers <- vapply(sums, sum_powers, numeric(3))
  stats
}

merge_stats <- function(a, b) {
  if (is.null(a)) {
    return(b)
  }
  Map(function(field, own, other) {
    switch(field, part_smallest = pmin, extremes = merge_extremes, `+`)(own, other)
  }, stats::setNames(nm = names(a)), a, b)
}

extremes <- function(numbers) if (length(numbers) > 2) range(numbers) else numbers

merge_extremes <- function(a, b) Map(function(own, other) extremes(c(own, other)), a, b)
