# The limits and the total of a table of amounts.
learn_scale <- function(fit, table, fallback_total = NA_real_) {
  limits <- learn_limits(table)
  hiding <- hiding_limits(table, limit_grid(table, limits), fit)
  total <- settle_total(table, fit$options$total, hiding)
  list(limits = limits, total = if (is.na(total)) fallback_total else total)
}

# A `delta` given without limits says how much a zero may hide better than a guessed limit does.
hiding_limits <- function(table, limits, fit) {
  if (is.null(table$given$delta)) {
    return(limits)
  }
  implied <- table$given$delta / fit$options$frac
  coalesce_grids(coalesce_grids(table$given$dl, table$limits, table), implied, table)
}

with_scale <- function(table, model, fit) {
  table$total <- model$total
  table$dl <- limit_grid(table, model$limits)
  if (fit$type != "rounded") {
    return(table)
  }
  lacking <- uncovered_parts(hiding_limits(table, table$dl, fit), table, "zeros")
  if (length(lacking) > 0) {
    raise_about(raise_error, "no_limit", c(
      "There is no detection limit for the zeros in {parts}.",
      i = "Give a positive limit in {.arg dl}, or the value to insert in {.arg delta}.",
      i = "Zeros that are true absences can be marked by {.code as_part(zeros = \"structural\")}."
    ), table, parts = lacking)
  }
  guessed <- guessed_limits(table, model$limits)
  if (length(guessed) > 0) {
    raise_about(raise_message, "limits", c(
      "Taking the smallest observed value as the detection limit of {parts}.",
      i = "Give the real limits in {.arg dl}."
    ), table, parts = guessed)
  }
  table
}
