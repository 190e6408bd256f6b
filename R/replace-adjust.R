# From a method's proposal to the finished rows. A plan holds the fillings and, per row, the
# `scale` and `shift` of the observed parts and the `hole_scale` of the inserted values.

new_plan <- function(table, proposal, holes) {
  plan <- list(
    zeros = if ("zeros" %in% holes) spare_structural(proposal$zeros, table),
    missing = if ("missing" %in% holes) proposal$missing
  )
  weigh_plan(plan, table, holes)
}

spare_structural <- function(filling, table) {
  if (!is.null(table$kinds) && !is.null(filling$value)) {
    filling$value <- expand_grid(as.matrix(filling$value), table)
    filling$value[structural_mask(table)] <- 0
  }
  filling
}

# Adds the inserted `mass` of each row, and makes sure that every hole has a usable value.
weigh_plan <- function(plan, table, holes) {
  weighed <- cpp_inserted_mass(table$values, plan$zeros, plan$missing, threads())
  if (weighed$filled < total_holes(table, holes) || !is.finite(max(0, weighed$mass))) {
    values <- fill_table(table, plan)
    wanted <- Reduce(`|`, lapply(holes, hole_mask, table = table))
    unusable <- wanted & !(is.finite(values) & values > 0) | wanted & weighed$mass == Inf
    raise_at_cells("numeric", c(
      "The method found no finite, positive value for {parts} ({rows}).",
      i = "Check the units of these rows and of their limits, or try another method."
    ), table, unusable)
  }
  plan$mass <- weighed$mass
  plan$capped <- weighed$capped
  plan
}

total_holes <- function(table, holes) {
  count <- 0
  for (kind in holes) count <- count + sum(count_holes(table, kind))
  count
}

fill_table <- function(table, plan, in_place = FALSE) {
  cpp_fill_holes(
    plan$values %||% table$values, plan$zeros, plan$missing, plan$scale, plan$shift,
    plan$hole_scale, isTRUE(plan$clr), in_place, threads()
  )
}

# For amounts: rounded zeros and missing values, in closed or open rows.
plan_amounts <- function(table, proposal, holes) {
  plan <- new_plan(table, proposal, holes)
  relative <- proposal$rule == "relative"
  if (is.na(table$total)) {
    return(if (relative) hold_under_limits(plan, 1, table, holes) else plan)
  }
  observed <- table$stats$row_sum
  # A row that keeps a missing part, or has nothing to replace, keeps its sum.
  keeps_sum <- plan$mass == 0
  if (!"missing" %in% holes && sum(table$stats$part_missing) > 0) {
    keeps_sum <- keeps_sum | table$stats$row_missing > 0
  }
  target <- rep.int(table$total, length(observed))
  target[keeps_sum] <- observed[keeps_sum]
  if (relative) {
    closing <- target / (observed + plan$mass)
    held <- hold_under_limits(plan, closing, table, holes)
    # Written as a gain over `closing`, since target - mass cancels when the holes dominate.
    held$scale <- closing + pmax(0, plan$mass * closing - held$mass) / observed
    return(held)
  }
  check_room(plan$mass, target, table, holes)
  switch(proposal$rule,
    multiplicative = plan$scale <- (target - plan$mass) / observed,
    simple = plan$scale <- plan$hole_scale <- target / (observed + plan$mass),
    additive = {
      plan$scale <- target / observed
      plan$shift <- plan$mass / count_observed(table)
      check_shift(plan, table)
    }
  )
  plan
}

hold_under_limits <- function(plan, closing, table, holes) {
  for (kind in holes) {
    if (!is.null(plan[[kind]])) plan[[kind]]$factor <- (plan[[kind]]$factor %||% 1) * closing
  }
  if (!is.null(plan$zeros)) {
    plan$zeros$cap <- table$dl * (1 - 1e-9)
    plan$zeros$cap_fraction <- 1
  }
  weigh_plan(plan, table, holes)
}

check_room <- function(mass, target, table, holes) {
  if (any(mass >= target)) {
    full <- which(mass >= target)
    raise_about(raise_error, "limits", c(
      "The values to insert in {rows} leave no room for the observed parts.",
      x = "In the first they sum to {signif(mass[full[1]], 4)}, of {signif(target[full[1]], 4)}.",
      i = if ("zeros" %in% holes) "Limits ({.arg dl}, {.arg delta}) are in the units of {.arg x}.",
      i = if ("missing" %in% holes) "A {.arg value} is in the units of {.arg x}.",
      i = "If the rows have no fixed total, use {.code total = NA}."
    ), table, rows = full)
  }
}

check_shift <- function(plan, table) {
  exhausts <- function(values) values > 0 & values * plan$scale <= plan$shift
  at_risk <- which(table$stats$part_smallest <= max(plan$shift / plan$scale) * (1 + 1e-9))
  if (any(vapply(at_risk, function(j) any(exhausts(table$values[, j]), na.rm = TRUE), NA))) {
    raise_at_cells("additive", c(
      "The additive rule would make {parts} zero or negative in {rows}.",
      i = "Use a smaller {.arg delta}, or {.code method = \"multiplicative\"}."
    ), table, exhausts(table$values))
  }
}

# For counts, whose proposals are proportions. NULL proposes nothing, and only changes the scale.
plan_counts <- function(table, proposal, output) {
  trials <- table$stats$row_sum
  plan <- if (is.null(proposal)) list(mass = 0) else new_plan(table, proposal, "zeros")
  # Where (3.1) would turn negative, the row takes the simple rule.
  closes <- plan$mass >= 1 | (proposal$rule %||% "multiplicative") != "multiplicative"
  closing <- 1 / (1 + plan$mass[closes])
  kept <- replace(1 - plan$mass, closes, closing)
  hole_scale <- replace(rep(1, length(kept)), closes, closing)
  if (identical(proposal$rule, "multiplicative") && any(closes)) {
    plan$rescued <- which(closes)
    raise_about(raise_warning, "rescued", c(
      "The proportions to insert in {rows} sum to 1 or more.",
      i = "They were inserted and the rows closed again (the simple rule).",
      i = "Such rows have few counts for their zeros: their log-ratios are mostly prior."
    ), table, rows = plan$rescued)
  }
  if (output == "counts") {
    plan$hole_scale <- hole_scale * trials / kept
  } else {
    plan$scale <- kept / trials
    plan$hole_scale <- hole_scale
    plan$clr <- output == "clr"
  }
  plan
}

# For counts of which every cell was drawn anew, as `logs`. As counts, a row keeps its sum.
plan_redrawn <- function(table, logs, output) {
  list(
    values = cpp_closed_exp(replace(logs, is.na(logs), -Inf), threads()),
    scale = if (output == "counts") table$stats$row_sum, clr = output == "clr"
  )
}
