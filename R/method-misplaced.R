# A constant that does not suit its part: it lies above most measured values, or stands for limits
# so unequal that it splits the table.

warn_misplaced_constants <- function(table, setting) {
  if (may_guess_limits(setting) && setting$training && isTRUE(nrow(setting$dl) == 1)) {
    absent <- unlimited_absences(table, c(setting$dl))
    warn_absences(table, absent, "They get a value not far under the smallest measured one.")
  }
  found <- misplaced_constants(table, setting)
  remedy <- "{.code method = \"em\"} or {.code \"lognormal\"} goes by the measured values."
  if (length(found$high) > 0) {
    raise_about(raise_warning, "high_constant", c(
      "The value inserted in {parts} lies above most of what was measured there.",
      i = paste("Check the limit. If it is right,", remedy)
    ), table, parts = found$high)
  }
  if (length(found$split) > 0) {
    raise_about(raise_warning, "split_limits", c(
      "The limits of {parts} differ so much between rows that a constant splits the table by them.",
      i = "Under the higher limits it lies far above what the other rows show.",
      i = remedy
    ), table, parts = found$split)
  }
}

# The parts whose constant is too `high`, and those that it would `split`.
misplaced_constants <- function(table, setting) {
  delta <- setting$given[["delta"]]
  limits <- setting$dl
  if (!is.null(delta)) limits <- coalesce_grids(delta / setting$frac, limits, table)
  # A limit that is each row's smallest value says nothing about a part.
  if (is.null(limits) || setting$limits_by_row) {
    return(NULL)
  }
  by_cell <- dim(limits)[1] > 1
  span <- if (by_cell) grid_at_zeros(limits, table, TRUE) else list(most = c(limits))
  highest <- setting$frac * span$most
  has_zeros <- count_holes(table, "zeros") > 0
  if (!is.null(setting[["typical"]])) {
    return(list(high = which(has_zeros & highest > setting$typical)))
  }
  # Most parts have nothing under their constant, and need no closer look.
  suspects <- which(has_zeros & highest > pmin.int(table$stats$part_smallest, span$least %||% Inf))
  if (length(suspects) == 0) {
    return(NULL)
  }
  highest <- rep_len(highest, length(has_zeros))
  rows <- spaced_rows(table)
  verdicts <- vapply(suspects, function(j) {
    values <- table$cells$value[rows, j]
    measured <- values[which(values > 0)]
    below <- rows[which(values == 0 & is_rounded(table, rows, j))]
    split <- by_cell && splits_by_limit(measured, grid_cells(limits, below, j), setting$frac)
    c(high = lies_above_most(highest[j], measured), split = split)
  }, c(high = NA, split = NA))
  split <- verdicts["split", ]
  list(high = suspects[verdicts["high", ] & !split], split = suspects[split])
}

is_rounded <- function(table, rows, j) {
  if (is.null(table$cells$kind)) TRUE else table$cells$kind[rows, j] == kind_code("rounded")
}

# Enough rows to judge a part's distribution, at a cost that does not grow with the table.
spaced_rows <- function(table, most = 2000) {
  rows <- nrow(table$cells$value)
  # Steps of the golden ratio fall in with no pattern of batches.
  if (rows <= most) seq_len(rows) else floor((seq_len(most) * 0.6180339887) %% 1 * rows) + 1
}

lies_above_most <- function(value, measured) length(measured) >= 3 && mean(measured < value) > 0.5

# Whether the values `inserted` under the higher `limits` of a part lie well above what the other
# rows show of that range, in enough rows to form a cluster.
splits_by_limit <- function(measured, limits, frac, inserted = frac * limits) {
  known <- c(measured, limits)
  ranked <- order(known)
  logs <- log(c(measured, frac * limits))[ranked]
  # The cells that are known to lie under each limit, and their mean log.
  under <- findInterval(limits * (1 - 1e-9), known[ranked])
  expected <- c(NA, cumsum(logs))[under + 1] / under
  judged <- which(under >= 3)
  least <- max(log(2), if (length(judged) > 0) stats::sd(logs[seq_len(max(under))]) / 2)
  high <- judged[log(frac * limits[judged]) - expected[judged] > least]
  length(high) >= max(3, 0.1 * length(known)) && mean(log(inserted[high]) - expected[high]) > least
}
