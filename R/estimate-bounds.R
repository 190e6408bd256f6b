# What tests and summaries know of the cells that were not measured.

# The `lower` and `upper` bound of each cell that is known only by its bounds, as matrices that are
# NA elsewhere. A zero without a limit is NA too if its part was never measured.
bounds_of_zeros <- function(table, dl, groups = NULL) {
  request <- request_for("rounded", list(max_total = Inf))
  job <- new_job(request$fit, table, as_grids(list(dl = dl), table))
  zero <- hole_mask(table, "zeros")
  if (!is.null(table$cells$kind)) check_lower_bounds(table)
  upper <- replace(expand_grid(stated_limits(job) %||% matrix(NA_real_), table), !zero, NA)
  unstated <- zero & is.na(upper)
  if (any(unstated)) upper[unstated] <- guess_limits(job, unstated, groups)[unstated]
  lower <- replace(upper, !is.na(upper), 0)
  bounded <- lower_bounded_mask(table)
  if (!is.null(bounded)) lower[bounded] <- table$cells$lower[bounded]
  list(lower = unname(lower), upper = unname(upper))
}

# Groups may come from different laboratories, so each shows its own limit where it can.
guess_limits <- function(job, unstated, groups) {
  table <- job$table
  asked <- is.character(job$given[["dl"]])
  by_row <- asked || is.null(job$given[["dl"]]) && ncol(unstated) > 1 &&
    isTRUE(quietly(find_treatment("rounded")$learn(job, NULL))$limits$by_row)
  if (!asked) {
    whose <- if (by_row) "each row's" else if (nlevels(groups) > 1) "each group's" else "the"
    raise_about(raise_message, "limits", c(
      "Taking {whose} smallest observed value as the detection limit of {parts}.",
      i = "Give the real limits in {.arg dl}, or mark true absences by
           {.code as_part(zeros = \"structural\")}."
    ), table, parts = which(colSums(unstated) > 0))
  }
  limits <- expand_grid(
    if (by_row) row_limits(table) else part_grid(table$stats$part_smallest), table
  )
  if (!by_row) limits <- smallest_by_group(limits, table, groups)
  replace(limits, limits == Inf | limits == 0, NA)
}

smallest_by_group <- function(limits, table, groups) {
  for (rows in if (nlevels(groups) > 1) split(seq_along(groups), groups, drop = TRUE)) {
    own <- subset_table(table, rows)$stats$part_smallest
    limits[rows, own < Inf] <- rep(own[own < Inf], each = length(rows))
  }
  limits
}
