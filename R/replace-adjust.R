# From a method's proposal to the finished rows. A plan holds the fillings and, per row, the
# `scale` and `shift` of the observed parts and the `inserted_scale` of the inserted values.

new_plan <- function(table, proposal, holes) {
  plan <- list(
    zeros = if (any(holes == "zeros")) spare_structural(proposal$zeros, table),
    missing = if (any(holes == "missing")) proposal$missing
  )
  weigh_plan(plan, table, holes)
}

spare_structural <- function(filling, table) {
  if (sum(table$stats$part_structural) > 0 && !is.null(filling$value)) {
    filling$value <- expand_grid(as.matrix(filling$value), table)
    filling$value[structural_mask(table)] <- 0
  }
  filling
}

# Adds the inserted `mass` of each row, and makes sure that every hole has a usable value.
weigh_plan <- function(plan, table, holes) {
  cells <- table$cells$value
  weighed <- cpp_inserted_mass(cells, plan$zeros, plan$missing, pass_threads(cells))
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

fill_table <- function(table, plan, in_place = FALSE) {
  values <- plan$values %||% table$cells$value
  cpp_fill_table(
    values, plan$zeros, plan$missing, plan$scale, plan$shift, plan$inserted_scale,
    isTRUE(plan$clr), in_place, pass_threads(values)
  )
}

# For amounts: rounded zeros and missing values, in closed or open rows.
plan_amounts <- function(table, proposal, setting, holes) {
  if (is.null(proposal)) {
    return(NULL)
  }
  plan <- new_plan(table, proposal, holes)
  rule <- proposal$rule
  if (is.na(setting$total)) {
    if (is_relative(rule)) plan <- hold_under_limits(plan, 1, table, setting, holes)
    plan <- confine_plan(plan, table, setting, holes)
    warn_overfilled(plan, table, setting)
    if (!setting$own_totals) {
      return(plan)
    }
    # A row with an unknown that no limit caps has no sum of its own to keep.
    staying <- !rep_len(complete_rows(table), length(plan$mass))
    setting$total <- table$stats$row_sum
    return(close_other_rows(plan, staying, rule, table, setting, holes))
  }
  staying <- !is.na(setting$remainder$value)
  if (!any(staying)) {
    return(close_plan(plan, rule, table, setting, holes))
  }
  closed <- close_other_rows(plan, staying, rule, table, setting, holes)
  share_remainders(closed, rule, table, setting)
}

is_relative <- function(rule) rule == "relative" || rule == "conditioned"

# As close_plan(), but the rows that are `staying` get their values as proposed, and nothing more.
close_other_rows <- function(plan, staying, rule, table, setting, holes) {
  mass <- plan$mass
  plan$mass[staying] <- 0
  if (!is.null(setting$reserved)) setting$reserved[staying] <- 0
  if (!is.null(setting$lower)) setting$lower[staying, ] <- NA
  if (all(is.na(setting$lower))) setting$lower <- NULL
  closed <- close_plan(plan, rule, table, setting, holes)
  closed$mass[staying] <- mass[staying]
  closed
}

close_plan <- function(plan, rule, table, setting, holes) {
  target <- row_targets(plan, table, setting$total, holes)
  reserving <- which(setting$reserved > 0)
  target[reserving] <- table$stats$row_sum[reserving] + plan$mass[reserving]
  closed <- if (is_relative(rule) || closing_passes_limits(rule, plan, target, table, setting)) {
    close_relative(plan, target, table, setting, holes)
  } else {
    make_room(plan, rule, target, table, setting, holes)
  }
  if (length(reserving) > 0) closed <- leave_reserved_room(closed, target, setting)
  if (is.null(setting$lower)) closed else close_bounded_rows(closed, table, setting, holes)
}

# The simple rule scales a row that falls short of its total up, and the inserted values with it.
closing_passes_limits <- function(rule, plan, target, table, setting) {
  rule == "simple" && is.null(setting$given[["delta"]]) &&
    any(setting$frac * target > (table$stats$row_sum + plan$mass) * (1 + 1e-9))
}

# A row that keeps a cell above a limit or between two is not closed, since that cell holds the
# rest. It shrinks only if its `sums` would leave the cell less than its lower bound.
leave_reserved_room <- function(plan, sums, setting) {
  room <- (setting$total - setting$reserved) * (1 - 1e-9)
  shrink <- ifelse(setting$reserved > 0 & plan$mass > 0 & room > 0, pmin(1, room / sums), 1)
  plan$scale <- plan$scale * shrink
  plan$inserted_scale <- (plan$inserted_scale %||% 1) * shrink
  plan
}

# A row that keeps a missing part, or has nothing to replace, keeps its sum.
row_targets <- function(plan, table, total, holes) {
  observed <- table$stats$row_sum
  keeps_sum <- plan$mass == 0
  unknown <- keeps_unknown(table, holes)
  if (any(unknown)) keeps_sum <- keeps_sum | unknown
  keeps_sum <- which(keeps_sum)
  target <- rep_len(total, length(observed))
  target[keeps_sum] <- observed[keeps_sum]
  target
}

keeps_unknown <- function(table, holes) {
  stays <- sum(table$stats$part_missing) > 0 && !"missing" %in% holes
  if (stays) table$stats$row_missing > 0 else FALSE
}

close_relative <- function(plan, target, table, setting, holes) {
  observed <- table$stats$row_sum
  closing <- target / (observed + plan$mass)
  held <- hold_under_limits(plan, closing, table, setting, holes)
  # Written as a gain over `closing`, since target - mass cancels when the unknown cells dominate.
  held$scale <- closing + pmax(0, plan$mass * closing - held$mass) / observed
  held
}

make_room <- function(plan, rule, target, table, setting, holes) {
  observed <- table$stats$row_sum
  mass <- plan$mass
  # close_bounded_rows() adjusts the rows that have a lower bound.
  if (!is.null(setting$lower)) {
    bounded <- rowSums(!is.na(setting$lower)) > 0
    mass[bounded] <- 0
    target[bounded] <- observed[bounded]
  }
  check_room(mass, target, table, holes)
  additive <- rule == "additive"
  parts <- if (additive) count_observed(table)
  plan <- c(plan, cpp_adjust_amounts(rule, observed, mass, target, parts))
  if (additive) check_shift(plan, table)
  plan
}

# Closing a row could take a cell under its lower bound. So such a row's values go in as they are,
# inside their bounds, and the observed parts make room. If a part stays missing, they need not.
close_bounded_rows <- function(plan, table, setting, holes) {
  bounded <- rowSums(!is.na(setting$lower)) > 0
  inserted <- plan[setdiff(names(plan), c("scale", "shift", "inserted_scale"))]
  held <- confine_plan(inserted, table, setting, holes, closed_room(table, setting))
  closes <- bounded & !keeps_unknown(table, holes)
  check_room(held$mass * closes, rep(setting$total, length(closes)), table, holes)
  own_scale <- ifelse(closes, (setting$total - held$mass) / table$stats$row_sum, 1)
  held$scale <- ifelse(bounded, own_scale, plan$scale)
  held[c("shift", "inserted_scale")] <- plan[c("shift", "inserted_scale")]
  held
}

hold_under_limits <- function(plan, closing, table, setting, holes) {
  for (kind in holes) {
    if (!is.null(plan[[kind]])) plan[[kind]]$factor <- (plan[[kind]]$factor %||% 1) * closing
  }
  if (!is.null(plan$zeros)) {
    plan$zeros$cap <- setting$dl * (1 - 1e-9)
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
      i = "If the rows have no fixed total, replace or fit with {.code total = NA}."
    ), table, rows = full)
  }
}

check_shift <- function(plan, table) {
  exhausts <- function(values) values > 0 & values * plan$scale <= plan$shift
  at_risk <- which(table$stats$part_smallest <= max(plan$shift / plan$scale) * (1 + 1e-9))
  if (any(vapply(at_risk, function(j) any(exhausts(table$cells$value[, j]), na.rm = TRUE), NA))) {
    raise_at_cells("additive", c(
      "The additive rule would make {parts} zero or negative in {rows}.",
      i = "Use a smaller {.arg delta}, or {.code method = \"multiplicative\"}."
    ), table, exhausts(table$cells$value))
  }
}
