# What happened to each cell:
#
#   table                   the table before the treatment
#   values                  the treated table, with each row on the scale that it had before
#   observed, missing       masks of the cells before the treatment
#   replaced, left          masks of the unknown cells that now have a value, and that have none
#   below                   mask of the replaced cells that were zeros or under a limit
#   outrank, tiny, outside  masks of the doubtful cells (see ?audit_replacement)
#   limits, moved           for amounts: the stated limits or NA, and the factors by which measured
#                           cells have changed, where they should not have, or NA
#   suspects                for amounts, the wrong cells (see suspect_cells())
#   closed, ratios_kept     whether the rows have a fixed total, and kept their observed ratios
compare_cells <- function(table, after, counts, dl) {
  before <- unname(table$cells$value)
  observed <- !is.na(before) & before > 0
  zeros <- unname(hole_mask(table, "zeros"))
  filled <- !is.na(after) & after > 0
  scale <- table$stats$row_sum / rowSums(after * observed, na.rm = TRUE)
  values <- after * replace(scale, !is.finite(scale) | scale == 0, 1)
  closed <- counts || looks_closed(table)
  cells <- list(
    table = table, values = values, observed = observed,
    replaced = (zeros | is.na(before)) & filled,
    left = (zeros | is.na(before)) & !filled, missing = is.na(before), closed = closed,
    below = zeros & filled & !(lower_bounded_mask(table) %||% FALSE),
    ratios_kept = all(abs(values / before - 1)[observed] < 1e-6, na.rm = TRUE)
  )
  c(cells, if (counts) doubtful_counts(cells) else doubtful_amounts(cells, table, after, dl))
}

smallest_in_rows <- function(cells) cpp_row_minima(cells$values * cells$observed)

doubtful_counts <- function(cells) {
  seen <- pmax(1, smallest_in_rows(cells), na.rm = TRUE)
  list(
    outrank = cells$below & cells$values > seen * (1 + 1e-9),
    tiny = cells$below & cells$values < 1e-3, outside = FALSE
  )
}

doubtful_amounts <- function(cells, table, after, dl) {
  size <- dim(after)
  given <- as_limit_grid(dl, table, "dl")
  if (is.character(given)) given <- row_limits(table)
  stated <- coalesce_grids(given, table$cells$upper, table) %||% matrix(NA_real_)
  upper <- expand_grid(with_own_bounds(stated, table), table)
  in_part <- array(rep(table$stats$part_smallest, each = size[1]), size)
  in_row <- if (cells$closed) smallest_in_rows(cells)
  values <- cells$values
  # In closed data the observed parts shrink to make room, which the scale must not undo.
  closing <- if (cells$closed) pmin(1, table$stats$row_sum / rowSums(values, na.rm = TRUE)) else 1
  lower <- table$cells$lower %||% 0
  beyond <- function(low, high) low > upper * (1 + 1e-6) | high < lower * (1 - 1e-6)
  outside <- beyond(values * closing, values)
  if (closed_on_same_scale(table, after)) outside <- outside & beyond(after, after)
  limit <- ifelse(is.na(upper), pmin(in_part, in_row %||% Inf), upper)
  flag <- function(mask, among) among & !is.na(mask) & mask
  list(
    outrank = flag(is.na(upper) & values * closing > pmax(in_part, in_row %||% 0), cells$below),
    tiny = flag(is.finite(limit) & values < limit / 100, cells$below),
    outside = flag(outside, cells$replaced), limits = upper,
    suspects = suspect_cells(table, given, 0.9), moved = moved_amounts(cells, after)
  )
}

moved_amounts <- function(cells, after) {
  table <- cells$table
  before <- replace(unname(table$cells$value), !cells$observed, NA)
  factors <- after / before / common_scale(cells, after)
  # Where rows have scales of their own, only ratios can be compared.
  if (all(is.na(factors))) factors <- cells$values / before
  sums <- table$stats$row_sum
  had_room <- table$stats$row_missing > 0 & sums < 0.99 * max(0, sums_of(table, "complete"))
  needed <- rowSums(cells$values * cells$below, na.rm = TRUE) / sums
  # Closing a row of 101 to 100 changes no finding.
  slack <- if (cells$closed) max(0, abs(sums_of(table, "whole") / stats::median(sums) - 1)) else 0
  allowed <- needed + ifelse(had_room, 0.01, 0.05) + min(slack, 0.02)
  replace(factors, abs(factors - 1) <= allowed, NA)
}

# The factor between the units of the two tables, from the rows with the fewest replaced cells; NA
# if those differ in it.
common_scale <- function(cells, after) {
  factors <- rowSums(after * cells$observed, na.rm = TRUE) / cells$table$stats$row_sum
  lost <- rowSums(cells$replaced & cells$missing)
  factors <- factors[is.finite(factors) & lost == 0]
  if (length(factors) == 0) {
    # Rows that were closed to 1 from percentages have changed their unit, and no others.
    return(if (max(0, after, na.rm = TRUE) > 1) 1 else NA_real_)
  }
  scale <- stats::median(factors)
  if (abs(scale - 1) < 0.05) scale <- 1
  spread <- stats::quantile(abs(factors / scale - 1), 0.75, names = FALSE)
  if (spread < (if (cells$closed) 0.05 else 1e-6)) scale else NA_real_
}
