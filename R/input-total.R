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
# `hidden` is the most that each row's zeros may hide. It costs a pass over the table, and is
# evaluated only where the sums alone do not decide.
settle_total <- function(table, stated, hidden) {
  if (identical(stated, NA_real_)) {
    return(stated)
  }
  telling <- telling_rows(table)
  sums <- table$stats$row_sum
  if (!all(telling)) sums <- sums[telling]
  if (is.null(stated)) {
    return(common_total(sums, sums + hidden[telling], sums[table$stats$row_zeros[telling] == 0]))
  }
  missed <- sums > 1.05 * stated
  if (min(stated, sums) < 0.95 * stated) missed <- missed | sums + hidden[telling] < 0.95 * stated
  if (any(missed)) {
    raise_about(raise_error, "total", c(
      "The parts of {rows} miss the total of {stated} by more than 5%.",
      x = "The first sums to {format(sums[missed][1], digits = 6)}.",
      i = "Check the units and {.arg parts}, or use {.code total = NA} for open data."
    ), table, rows = which(rep_len(telling, length(table$stats$row_sum)))[missed])
  }
  stated
}

# Whether each row's sum says something about the total; one TRUE for all.
telling_rows <- function(table) {
  stats <- table$stats
  plain <- is.null(table$cells$kind) && sum(stats$part_missing) == 0 && min(Inf, stats$row_sum) > 0
  if (plain && length(stats$row_sum) > 0) {
    return(TRUE)
  }
  bounded <- rowSums(lower_bounded_mask(table) %||% matrix(0)) > 0
  stats$row_missing == 0 & stats$row_sum > 0 & !bounded
}

# Shares, percent, per mille and ppm; a day in hours, minutes and seconds; a week in the first two.
customary_totals <- c(1, 24, 100, 168, 1000, 1440, 10080, 86400, 1e6)

# The total of rows whose true sums lie between `sums` and `most`, or NA: a customary one within 1%,
# or any that five rows show to six digits. `whole` has the sums of the rows without a zero.
common_total <- function(sums, most, whole = sums[most == sums]) {
  top <- max(sums, 0)
  if (top == 0) {
    return(NA_real_)
  }
  # A lone row of small numbers sums to a number of hours too easily.
  totals <- if (length(sums) > 1) customary_totals else setdiff(customary_totals, c(24, 168))
  near <- totals[totals >= top / 1.01][1]
  if (isTRUE(min(sums) >= 0.99 * near)) {
    return(near)
  }
  if (min(whole, Inf) < 0.98 * top) {
    return(NA_real_)
  }
  hidden_total(sums, most, top, totals)
}

# The same where the sums alone show no customary total. `top` is the largest of them.
hidden_total <- function(sums, most, top, totals) {
  shown <- sums >= top * (1 - 5e-6)
  if (sum(shown) >= 5 && (all(shown) || min(most) >= top * (1 - 5e-6))) {
    return(stats::median(sums[shown]))
  }
  # Wide limits would reach one of so many totals by chance, so a row must show the rarer ones.
  reachable <- totals[totals %in% c(1, 100, 1e6) | totals <= top / 0.99]
  near <- reachable[reachable >= top / 1.01][1]
  if (!is.na(near) && min(most) >= 0.99 * near) near else NA_real_
}

# What the zeros of each row would hold at the `limits`, a grid.
hidden_mass <- function(table, limits) {
  if (is.null(limits) || sum(table$stats$part_zeros) == 0) {
    return(numeric(nrow(table$cells$value)))
  }
  if (nrow(limits) == 1 || length(uncovered_parts(limits, table, "zeros")) > 0) {
    limits[is.na(limits)] <- 0
  }
  zeros <- spare_structural(filling(limits), table)
  cpp_inserted_mass(table$cells$value, zeros, NULL, threads())$mass
}

# The `column` without which the rows would have a `total`, such as an ID among shares; or NULL.
stray_column <- function(values, stats) {
  suspects <- if (dim(values)[2] > 2) cpp_closing_suspects(values, stats$row_sum, stats$row_missing)
  for (column in suspects) {
    complete <- stats$row_missing == 0
    rest <- (stats$row_sum - values[, column])[complete]
    # Rows with zeros may fall short of the total, but most rows must show it.
    shown <- rest >= 0.98 * max(rest)
    total <- common_total(rest[shown], rest[shown])
    closes <- !is.na(total) && mean(shown) >= 0.5 && all(shown | stats$row_zeros[complete] > 0)
    if (closes) {
      return(list(column = column, total = total))
    }
  }
}
