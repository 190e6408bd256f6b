# How compare_methods() hides known values. Each function takes a table, the `share` to hide and
# the `turn`, from 0 to 1, among the repeats, and returns the table with more holes.

hiding_for <- function(type) {
  switch(type,
    rounded = raise_limits,
    counts = thin_counts,
    missing = mask_cells
  )
}

with_values <- function(table, values) {
  table$values <- values
  table$stats <- cpp_scan(values, threads())
  table
}

# The cells in `hidden`, except the largest of each row that would lose them all.
sparing_rows <- function(hidden, values) {
  hidden[is.na(hidden)] <- FALSE
  values[is.na(values)] <- 0
  lost <- which(rowSums(values > 0 & !hidden) == 0)
  hidden[cbind(lost, max.col(values[lost, , drop = FALSE], "first"))] <- FALSE
  hidden
}

raise_limits <- function(table, share, turn) {
  chosen <- which(count_holes(table, "zeros") > 0)
  if (length(chosen) == 0) chosen <- -which.max(table$stats$part_sum)
  raised <- numeric(ncol(table$values))
  raised[chosen] <- apply(table$values[, chosen, drop = FALSE], 2, function(part) {
    observed <- part[which(part > 0)]
    level <- min(0.9, share * (0.5 + turn))
    if (length(observed) > 1) stats::quantile(observed, level, names = FALSE) * (1 + 1e-9) else 0
  })
  raised <- expand_grid(part_grid(raised), table)
  hidden <- sparing_rows(table$values > 0 & table$values < raised, table$values)
  table$limits <- pmax(expand_grid(table$dl, table), raised, na.rm = TRUE)
  table$limits[table$limits == 0] <- NA
  table$given$dl <- NULL
  # A row that was not closed after its zeros is not closed after these either.
  values <- hide_cells(table, hidden, 0)
  open <- rep_len(is.na(closing_targets(table)), nrow(values))
  values[open, ] <- replace(table$values, hidden, 0)[open, ]
  with_values(table, values)
}

thin_counts <- function(table, share, turn) {
  values <- table$values
  values[] <- stats::rbinom(length(values), round(values), 1 - share)
  emptied <- rowSums(values) == 0
  values[emptied, ] <- table$values[emptied, ]
  with_values(table, values)
}

mask_cells <- function(table, share, turn) {
  masked <- table$values > 0 & stats::runif(length(table$values)) < share
  masked <- sparing_rows(masked, table$values)
  # A part must stay observed somewhere.
  masked[, colSums(table$values > 0 & !masked, na.rm = TRUE) == 0] <- FALSE
  with_values(table, replace(table$values, masked, NA))
}
