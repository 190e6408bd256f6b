# What a table tells of each part's detection limit: the one that all its rounded zeros state, or
# failing that its smallest observed value, which is a guess.
learn_limits <- function(table) {
  limits <- table$stats$part_smallest
  limits[limits == Inf] <- NA
  guessed <- rep(TRUE, length(limits))
  if (!is.null(table$limits)) {
    zeros <- hole_mask(table, "zeros")
    for (j in seq_along(limits)) {
      stated <- table$limits[, j]
      stated <- unique(if (any(zeros[, j])) stated[zeros[, j]] else stated)
      if (length(stated) == 1 && !is.na(stated)) {
        limits[j] <- stated
        guessed[j] <- FALSE
      }
    }
  }
  list(value = limits, guessed = guessed)
}

# The grid of limits: `dl` first, then what the cells state, then, without `dl`, what was learnt.
limit_grid <- function(table, learnt) {
  stated <- coalesce_grids(table$given$dl, table$limits, table)
  if (isTRUE(table$has_dl)) stated else coalesce_grids(stated, part_grid(learnt$value), table)
}

# The parts in which some zero takes a guessed limit.
guessed_limits <- function(table, learnt) {
  if (isTRUE(table$has_dl) || !is.null(table$given$delta)) {
    return(integer())
  }
  parts <- uncovered_parts(table$limits, table, "zeros")
  parts[learnt$guessed[parts]]
}

# Limits per cell join those that the cells state, so that a fit learns from both alike.
with_limits <- function(table, dl) {
  dl <- as_grid(dl, table, "dl")
  table$has_dl <- !is.null(dl)
  if (NROW(dl) > 1) {
    table$limits <- coalesce_grids(dl, table$limits, table)
  } else {
    table$given$dl <- dl
  }
  table
}
