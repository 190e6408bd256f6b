# Keeping inserted values inside their bounds, and open rows under `max_total`.

check_max_total <- function(max_total) {
  if (is.null(max_total) || identical(max_total, Inf)) {
    return(max_total)
  }
  if (!is_number(max_total) || max_total <= 0) {
    reject_argument("max_total", "one positive number, Inf or NULL", max_total)
  }
  as.double(max_total)
}

# What open rows may hold, or NULL for anything: the `total` of a row or NULL, the `ceiling` of each
# part's cells as a grid, and whether the parts' `unit` set them. Where some parts overlap, `apart`
# has the `parts` that do not, and the `total` that holds for these.
learn_bound <- function(job) {
  given <- job$fit$options[["max_total"]]
  if (identical(given, Inf)) {
    return(NULL)
  }
  if (is.null(given)) bound_of_units(job) else list(total = given, ceiling = matrix(given))
}

bound_of_units <- function(job) {
  table <- job$table
  units <- part_units(table$schema)
  wholes <- if (any(nzchar(units))) with_portions(
    recalling("wholes", units, unit_total), units, job
  )
  if (all(is.na(wholes))) {
    return(NULL)
  }
  # Values that pass the whole on average have been converted since their name was written.
  wholes[is.na(wholes) | table$stats$part_sum > wholes * count_values(table)] <- Inf
  bound <- list(total = NULL, ceiling = part_grid(wholes), unit = units[is.finite(wholes)][1])
  known <- which(is.finite(wholes))
  whole <- unique(wholes[known])
  if (length(whole) == 1) {
    if (all(is.finite(wholes)) && !parts_overlap(job, whole)) {
      bound$total <- whole
    } else if (!is_lazy(table)) {
      bound$apart <- list(parts = parts_apart(table, known, whole), total = whole)
    }
  }
  bound
}

# Food tables say "g" for grams in 100 g. The numbers must bear that out: no cell holds more, and
# the parts of some row come to a good share of it.
with_portions <- function(wholes, units, job) {
  weighed <- which(unit_basis(units) %in% "portion")
  if (length(weighed) == 0 || is_lazy(job$table)) {
    return(wholes)
  }
  portions <- replace(wholes, weighed, 1e5 / unit_size(units[weighed]))
  shares <- job$table$cells$value / rep(portions, each = nrow(job$table$cells$value))
  fits <- max(0, shares[, weighed], na.rm = TRUE) <= 1 + sum_tolerance
  if (fits && max(0, rowSums(shares, na.rm = TRUE)) > 0.5) portions else wholes
}

# By how much of the whole the rounded amounts of a row may pass it.
sum_tolerance <- 0.01

# The major ones of these `parts` that do not overlap, the largest first: each joins if the rows
# still fit.
parts_apart <- function(table, parts, whole) {
  apart <- integer()
  sums <- 0
  for (j in parts[order(-table$stats$part_sum[parts])]) {
    part <- table$cells$value[, j]
    part[is.na(part)] <- 0
    if (max(part) > 0.1 * whole && mean(sums + part > whole * (1 + sum_tolerance)) < 0.05) {
      apart <- c(apart, j)
      sums <- sums + part
    }
  }
  sort(apart)
}

# The bound, with what the parts that do not overlap leave for each other as their ceiling.
bound_for_rows <- function(bound, table) {
  apart <- bound[["apart"]]
  if (length(apart$parts) > 0) {
    measured <- rowSums(table$cells$value[, apart$parts, drop = FALSE], na.rm = TRUE)
    bound$apart$room <- matrix(pmax(apart$total - measured, rounding_slack * apart$total), ncol = 1)
    bound$ceiling <- expand_grid(bound$ceiling, table)
    bound$ceiling[, apart$parts] <- bound$apart$room
  }
  bound
}

parts_overlap <- function(job, whole) {
  most <- whole * (1 + sum_tolerance)
  if (max(0, sums_of(job$table, "measured")) <= most) {
    return(FALSE)
  }
  over <- sum(unlist(map_blocks(job, count_rows_over, most, label = "Reading")))
  share <- over / count_measured_rows(job$table)
  overlap <- (over >= 3 && share >= 0.1) || (over >= 2 && share >= 0.5)
  if (overlap && total_holes(job$table, fit_holes(job$fit)) > 0) {
    shown <- plain_numbers(whole)
    raise_about(raise_message, "overlap", c(
      "The measured parts of {over} rows already sum to more than {shown}, so some parts overlap.",
      i = "Only the major parts that do not overlap are held to a sum of {shown}, and the others
           each on its own.",
      i = "Choose {.arg parts} that do not overlap, or set {.arg max_total}."
    ), job$table)
  }
  overlap
}

count_rows_over <- function(job, most) sum(job$table$stats$row_sum > most)

# What `most` leaves for the unknown cells of each row, as a grid; NULL without it.
room_under <- function(most, table) {
  if (!is.null(most)) {
    room <- most - table$stats$row_sum
    # The margin keeps rounding error from carrying a sum past the bound.
    matrix(ifelse(room > 1e-9 * most, room - 1e-13 * most, 0), ncol = 1)
  }
}

# A closed row that lacks its cells above a limit shows how much they hold. One that was closed
# without them does not, and keeps half of what their limits leave for its observed parts.
closed_room <- function(table, setting) {
  floors <- rowSums(setting$lower, na.rm = TRUE)
  gap <- setting$total - table$stats$row_sum
  room <- ifelse(gap > floors, gap, (setting$total + floors) / 2)
  matrix(replace(room, floors == 0, Inf), ncol = 1)
}

# The plan, with every inserted value inside its bounds and every row inside the grid `room`.
confine_plan <- function(plan, table, setting, holes, room = setting$room) {
  ceiling <- setting$bound$ceiling
  binds <- !is.null(ceiling) && any(plan$mass > pmin(room %||% Inf, min(ceiling)))
  if (!binds && is.null(setting$lower)) {
    return(plan)
  }
  confined <- cpp_confine(table$cells$value, fill_table(table, plan), list(
    lower = setting$lower, upper = setting$dl, ceiling = ceiling, room = room,
    least = setting$least, slack = rounding_slack * matrix(setting$bound[["total"]] %||% Inf)
  ))
  if (!is.null(ceiling)) report_confined(confined, table, setting$bound)
  inserted <- filling(confine_apart(confined$values, table, setting))
  held <- weigh_plan(
    list(zeros = if ("zeros" %in% holes) inserted, missing = if ("missing" %in% holes) inserted),
    table, holes
  )
  held$capped <- plan$capped
  held
}

confine_apart <- function(values, table, setting) {
  apart <- setting$bound[["apart"]]
  if (length(apart$parts) > 1) {
    take <- function(grid) if (!is.null(grid)) expand_grid(grid, table)[, apart$parts, drop = FALSE]
    bounds <- list(
      lower = take(setting$lower), upper = take(setting$dl), ceiling = NULL, room = apart$room,
      least = NULL, slack = NULL
    )
    values[, apart$parts] <- cpp_confine(take(table$cells$value), take(values), bounds)$values
  }
  values
}

report_confined <- function(confined, table, bound) {
  most <- plain_numbers(bound$total %||% NA)
  if (length(confined$full) > 0) {
    raise_about(raise_warning, "no_room", c(
      "What is known of {rows} leaves no room under the total of {most}.",
      i = "The unknown cells there get next to nothing, and the measured ones stay.",
      i = "Check these rows, or give another {.arg max_total}; {.code Inf} turns it off."
    ), table, rows = confined$full)
  }
  if (length(confined$lowered) > 0 && !is.null(bound[["unit"]])) {
    raise_about(raise_message, "max_total", c(
      "Lowered inserted values in {rows}, which would have been more than the unit allows.",
      i = "{.arg max_total} sets the most that a row may hold; {.code Inf} turns it off."
    ), table, rows = confined$lowered)
  }
}

# Where nothing else bounds the rows, the largest sum of measured parts. Only complete rows show
# that it is the sum of a whole row.
learn_largest <- function(job, bound) {
  unbounded <- is.null(bound) && is.null(job$fit$options[["max_total"]])
  fills <- unbounded && "missing" %in% fit_holes(job$fit)
  if (fills && length(sums_of(job$table, "complete")) > 0) max(sums_of(job$table, "measured"))
}

warn_overfilled <- function(plan, table, setting) {
  largest <- setting[["largest"]]
  if (isTRUE(largest > 0)) {
    sums <- table$stats$row_sum + plan$mass
    far <- sums > 1.5 * pmax(largest, table$stats$row_sum + row_floors(table) / 0.65)
    over <- which(far & table$stats$row_missing > 0)
    if (length(over) > 0) {
      raise_about(raise_warning, "overfilled", c(
        "The filled values take {rows} far past the sum of every measured row.",
        x = "One sums to {signif(max(sums[over]), 3)}, and no measured one to more than
             {signif(largest, 3)}.",
        i = "If rows have a whole, such as 100 g, give it in {.arg max_total}; {.code Inf} says that
             they have none."
      ), table, rows = over)
    }
  }
}
