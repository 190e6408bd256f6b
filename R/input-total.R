# Closed data have a number as their total, open data NA. NULL asks for a decision. Rows that keep
# their own sums ("row") are open until their values are inserted.
check_total <- function(total) {
  if (is.null(total) || identical(total, "row")) {
    return(total)
  }
  if (is.atomic(total) && length(total) == 1 && is.na(total)) {
    return(NA_real_)
  }
  if (!is_number(total) || total <= 0) {
    reject_argument("total", "one positive number, \"row\", NA (open data) or NULL", total)
  }
  as.double(total)
}

# The total of a job's rows: `stated` once it is checked against them, or else what they show.
# `learnt` is from learn_limits(). What the zeros may hide costs a pass over the table, and is
# computed only where the sums alone do not decide.
settle_total <- function(job, stated, learnt) {
  if (identical(stated, NA_real_) || is.character(stated)) {
    return(NA_real_)
  }
  sums <- sums_of(job$table, "complete")
  if (is.null(stated)) {
    return(common_total(
      sums, hidden_in_job(job, learnt)$reach, sums_of(job$table, "whole"),
      function(least) unlist(map_blocks(job, complete_sums_from, least, label = "Reading"))
    ))
  }
  short <- function(sums) min(stated, sums) < 0.95 * stated
  if (max(stated, sums) > 1.05 * stated || short(sums) && short(hidden_in_job(job, learnt)$reach)) {
    map_blocks(job, check_row_totals, stated, learnt, label = "Reading")
  }
  stated
}

complete_sums_from <- function(job, least) {
  sums <- sums_of(job$table, "complete")
  sums[sums >= least]
}

check_row_totals <- function(job, stated, learnt) {
  table <- job$table
  sums <- sums_of(table, "complete")
  missed <- sums > 1.05 * stated | hidden_in_job(job, learnt)$reach < 0.95 * stated
  if (any(missed)) {
    raise_about(raise_error, "total", c(
      "The parts of {rows} miss the total of {stated} by more than 5%.",
      x = "The first sums to {format(sums[missed][1], digits = 6)}.",
      i = "Check the units and {.arg parts}. For open data, say {.code total = NA}.",
      i = if (mean(missed) < 0.5) "To keep each row's own sum, say {.code total = \"row\"}."
    ), table, rows = seq_along(table$stats$row_sum)[complete_rows(table)][missed])
  }
}

# A few short days make a table of full ones open, and then filled days pass their length.
note_short_rows <- function(table) {
  if (is_lazy(table) || total_holes(table, "zeros") == 0) {
    return(invisible())
  }
  sums <- sums_of(table, "complete")
  top <- max(sums, 0)
  total <- customary_totals[customary_totals <= 1.001 * top & customary_totals >= top / 1.1][1]
  other <- if (!is.na(total)) abs(sums / total - 1) > 1e-3
  if (any(other) && sum(!other) >= max(2, sum(other))) {
    raise_about(raise_message, "short_rows", c(
      "Most rows sum to {plain_numbers(total)}, but not {rows}, so the data are taken as open.",
      i = "To keep each row's own sum, say {.code total = \"row\"}."
    ), table, rows = seq_along(table$stats$row_sum)[complete_rows(table)][other])
  }
}

# Shares, percent, per mille and ppm; a day in hours, minutes and seconds; a week in the first two.
customary_totals <- c(1, 24, 100, 168, 1000, 1440, 10080, 86400, 1e6)

# The total of rows whose true sums lie between `sums` and `most`, or NA: a customary one within 1%,
# or any that five rows show to six digits. `whole` has the sums of the rows without a zero. Only
# the extremes of these three matter; sums_from() gives every sum that is at least its argument.
common_total <- function(sums, most = sums, whole = sums,
                         sums_from = function(least) sums[sums >= least]) {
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
  hidden_total(sums, most, totals, sums_from)
}

# The same where the sums alone show no customary total.
hidden_total <- function(sums, most, totals, sums_from) {
  top <- max(sums)
  least <- top * (1 - 5e-6)
  shown <- if (min(sums) >= least || min(most) >= least) sums_from(least)
  if (length(shown) >= 5) {
    return(stats::median(shown))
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
    total <- common_total(rest[shown])
    closes <- !is.na(total) && mean(shown) >= 0.5 && all(shown | stats$row_zeros[complete] > 0)
    if (closes) {
      return(list(column = column, total = total))
    }
  }
}
