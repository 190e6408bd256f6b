# A value that was lost from a closed row takes what the row has left.

takes_remainder <- function(job) {
  isTRUE(job$fit$options[["remainder"]]) && "missing" %in% fit_holes(job$fit) &&
    is.null(job$given[["value"]])
}

# What the complete rows say of a `total` as a measurement: its `value` and `sd`, and whether it is
# `exact` but for rounding. NULL without such rows.
learn_precision <- function(table, total) {
  rows <- Find(function(rows) length(sums_of(table, rows)) > 0, c("whole", "complete"))
  if (is.null(rows)) {
    return(NULL)
  }
  if (max(abs(sums_of(table, rows) / total - 1)) < 1e-6) {
    return(exact_total(total))
  }
  sums <- mean_and_sd(table, rows)
  bias <- abs(sums$mean - total)
  error <- sqrt(bias^2 + sums$sd^2)
  # Rounding errors are small, and fall on both sides of the total.
  if (error < 2e-4 * total || error < 2e-3 * total && bias < sums$sd) {
    return(exact_total(total, error))
  }
  # A few analyses that agree do not show that the next one will.
  list(value = sums$mean, sd = max(sums$sd, 5e-3 * total), exact = FALSE)
}

exact_total <- function(total, sd = 0) list(value = total, sd = sd, exact = TRUE)

# What a row that is full may still take in, as a share of the whole: a sum of 100.05 is rounding.
rounding_slack <- 5e-4

# The rows whose measured parts are amounts in their own right, and never shares of a smaller whole.
keeps_amounts <- function(table) {
  units <- part_units(table$schema)
  weighed <- any(nzchar(units)) && all(is_unit_of_mass(units[nzchar(units)]))
  weighed | count_observed(table) == 1
}

is_unit_of_mass <- function(units) {
  unit_basis(units) %in% c("mass", "portion") & !unit_spelling(units) %in% c("%", "permil")
}

# The `remainder` of a setting (see method.R), or NULL. It also tells whether the total is `exact`,
# the `slack` of a full row, and each row's `floors`.
find_remainders <- function(table, model) {
  precision <- model$precision
  if (is.null(precision) || sum(table$stats$part_missing) == 0) {
    return(NULL)
  }
  floors <- row_floors(table)
  spare <- precision$value - table$stats$row_sum - floors
  lost <- table$stats$row_missing > 0 & table$stats$row_sum > 0
  full <- lost & precision$exact & spare <= 3 * precision$sd + 1e-9 * precision$value
  closed <- closed_without_lost(table, which(full & !keeps_amounts(table)), spare, model)
  if (precision$sd == 0) spare[full] <- rounding_slack * precision$value
  spare[closed] <- NA
  list(
    value = ifelse(lost, spare + floors, NA_real_), sd = precision$sd, exact = precision$exact,
    slack = max(precision$sd, rounding_slack * precision$value), floors = floors
  )
}

# The sum of each row's lower bounds.
row_floors <- function(table) {
  lower <- table$cells$lower
  if (is.null(lower)) numeric(nrow(table$cells$value)) else rowSums(lower, na.rm = TRUE)
}

# Those of the `full` rows whose lost parts cannot hide in the rounding of the total, which it says.
closed_without_lost <- function(table, full, spare, model) {
  noise <- 3 * model$precision$sd
  if (noise > 0) {
    smallest <- replace(model$limits$value, is.na(model$limits$value), 0)
    least <- is.na(table$cells$value[full, , drop = FALSE]) %*% smallest / 2
    full <- full[least > spare[full] + noise]
  }
  if (length(full) > 0) {
    raise_about(raise_message, "closed_without", c(
      "The measured parts of {rows} reach the total without the missing ones.",
      i = "They are taken for shares of a smaller whole, and scaled down to make room.",
      i = "If they must stay as they are, say {.code total = NA}."
    ), table, rows = full)
  }
  full
}

# The finished `plan`, with the inserted values of the rows that have a remainder made to fit it.
# They stand there as they were proposed.
share_remainders <- function(plan, rule, table, setting) {
  sums <- remainder_sums(setting, plan$mass, conditioned = rule == "conditioned")
  bounds <- list(sum = matrix(sums, ncol = 1), lower = setting$lower, upper = setting$dl)
  values <- cpp_share_remainders(table$cells$value, fill_table(table, plan), bounds)
  list(values = values, mass = plan$mass, capped = plan$capped)
}

# What the inserted values of each row are to sum to.
remainder_sums <- function(setting, mass, conditioned) {
  remainder <- setting$remainder
  sd <- remainder$sd
  floors <- remainder$floors
  spare <- remainder$value - floors
  proposed <- pmax(mass - floors, 1e-9 * floors)
  likely <- if (conditioned) proposed else weigh_against_total(proposed, spare, sd)
  sums <- pmin(pmax(likely, pmin(proposed, remainder$slack)), pmax(spare + 2 * sd, remainder$slack))
  known <- which(remainder$exact & spare > 3 * sd)
  sums[known] <- spare[known]
  # A cell with a lower bound that is not filled holds the rest, so some must be left for it.
  kept <- which(setting$reserved > 0)
  replace(sums + floors, kept, pmin(mass, pmax(0.65 * spare, remainder$slack))[kept])
}

# The mean of what a method proposed and what the total leaves, each weighted by its precision. A
# proposal is taken to be good to a half, of itself or of what the total surely leaves.
weigh_against_total <- function(proposed, spare, sd) {
  doubt <- (pmax(proposed, spare - 4 * sd) / 2)^2
  (spare * doubt + proposed * sd^2) / (doubt + sd^2)
}
