# How compare_methods() hides known values. Each way takes a table, its `setting` and the `share` to
# hide, and returns the table with more cells hidden. `turn` runs from 0 to 1 over the repeats, so
# that raise_limits(), which is not random, tries another limit each time.

hiding_for <- function(type) {
  switch(type,
    rounded = raise_limits,
    counts = thin_counts,
    missing = mask_cells
  )
}

with_values <- function(table, values, upper = table$cells$upper) {
  cells <- table$cells
  changed <- which(cells$value > 0 & !(values > 0 & !is.na(values)))
  if (!is.null(cells$kind)) cells$kind[changed] <- plain_kinds(values[changed])
  revise_table(table, cells = new_cells(values, cells$kind, cells$lower, upper))
}

# The cells in `hidden`, except the largest of each row that would lose them all.
sparing_rows <- function(hidden, values) {
  hidden[is.na(hidden)] <- FALSE
  values[is.na(values)] <- 0
  lost <- which(rowSums(values > 0 & !hidden) == 0)
  hidden[cbind(lost, max.col(values[lost, , drop = FALSE], "first"))] <- FALSE
  hidden
}

# A row that was closed after it lost its zeros has larger values than it really had, and its limits
# apply to the real ones. This is the factor that shrinks each row back, to leave room for its zeros
# at their limits.
limit_scale <- function(table, setting) {
  closed <- !is.na(closing_targets(table, setting))
  limits <- replace(expand_grid(setting$dl, table), !below_limit_mask(table), 0)
  kept <- pmax(0.1, 1 - rowSums(limits) / setting$total)
  replace(kept, !rep_len(closed, length(kept)), 1)
}

raise_limits <- function(table, setting, share, turn) {
  amounts <- table$cells$value * limit_scale(table, setting)
  chosen <- which(colSums(below_limit_mask(table)) > 0)
  if (length(chosen) == 0) chosen <- -which.max(table$stats$part_sum)
  raised <- numeric(ncol(table$cells$value))
  raised[chosen] <- apply(amounts[, chosen, drop = FALSE], 2, function(part) {
    observed <- part[which(part > 0)]
    level <- min(0.9, share * (0.5 + turn))
    if (length(observed) > 1) stats::quantile(observed, level, names = FALSE) * (1 + 1e-9) else 0
  })
  raised <- expand_grid(part_grid(raised), table)
  # A cell above a limit or between two keeps its bounds.
  raised[lower_bounded_mask(table)] <- 0
  hidden <- sparing_rows(amounts > 0 & amounts < raised, amounts)
  upper <- pmax(expand_grid(setting$dl, table), raised, na.rm = TRUE)
  upper[upper %in% c(0, Inf)] <- NA
  # A row is closed again only if it had been closed after its original zeros.
  values <- hide_cells(table, hidden, setting$total)
  open <- rep_len(is.na(closing_targets(table, setting)), nrow(values))
  values[open, ] <- replace(table$cells$value, hidden, 0)[open, ]
  with_values(table, values, upper)
}

thin_counts <- function(table, setting, share, turn) {
  values <- table$cells$value
  values[] <- stats::rbinom(length(values), round(values), 1 - share)
  emptied <- rowSums(values) == 0
  values[emptied, ] <- table$cells$value[emptied, ]
  with_values(table, values)
}

mask_cells <- function(table, setting, share, turn) {
  masked <- table$cells$value > 0 & stats::runif(length(table$cells$value)) < share
  masked <- sparing_rows(masked, table$cells$value)
  # A part must stay observed somewhere.
  masked[, colSums(table$cells$value > 0 & !masked, na.rm = TRUE) == 0] <- FALSE
  # A closed row is closed again, or what it lacks would give the hidden values away.
  with_values(table, replace(hide_cells(table, masked, setting$total), masked, NA))
}
