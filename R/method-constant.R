# The rules of Martin-Fernandez and others (2003), which insert a constant for a rounded zero or a
# missing value. With `aitchison_value`, the constant depends on the row's number of zeros.
constant_method <- function(rule, aitchison_value = FALSE) {
  replacement_method(
    joint = FALSE,
    uses = c("delta", "value"), merge = merge_geometric_means,
    learn = function(table, setting) {
      if (fills_missing(setting)) learn_geometric_means(table) else list()
    },
    propose = function(params, table, setting) {
      closed <- !is.na(setting$total) || setting$own_totals
      factor <- if (aitchison_value && closed) aitchison_factor(table, setting)
      warn_misplaced_constants(table, setting)
      proposal(
        zeros = constant_for_zeros(table, setting, factor),
        missing = if (fills_missing(setting)) constant_for_missing(params, table, setting),
        rule = rule
      )
    }
  )
}

missing_constant_method <- function() {
  replacement_method(
    joint = FALSE,
    uses = "value", merge = merge_geometric_means,
    learn = function(table, setting) learn_geometric_means(table),
    propose = function(params, table, setting) {
      proposal(missing = constant_for_missing(params, table, setting))
    }
  )
}

# `delta`, or `frac` of the limit, times the per-row `factor`. A cell above a limit gets the limit
# over `frac`, and one between two limits their geometric mean.
constant_for_zeros <- function(table, setting, factor = NULL) {
  delta <- setting$given[["delta"]]
  # As a factor, `frac` costs no copy of limits that differ by cell.
  if (is.null(delta) && is.null(setting$lower) && dim(setting$dl)[1] > 1) {
    return(filling(setting$dl, setting$frac * (factor %||% 1)))
  }
  value <- if (!is.null(setting$dl)) setting$frac * setting$dl
  if (!is.null(delta)) value <- coalesce_grids(delta, value, table)
  if (is.null(setting$lower)) {
    return(filling(value, factor))
  }
  value <- expand_grid(value, table) * (factor %||% 1)
  bounded <- which(!is.na(setting$lower))
  value[bounded] <- constant_between(setting$lower[bounded], setting$dl[bounded], setting$frac)
  filling(value)
}

constant_between <- function(lower, upper, frac) {
  ifelse(upper == Inf, lower / frac, sqrt(lower) * sqrt(upper))
}

# (Z + 1)(D - Z) / D^2, where D counts the parts that the row will have.
aitchison_factor <- function(table, setting) {
  zeros <- table$stats$row_zeros
  if (sum(table$stats$part_structural) > 0) zeros <- zeros - rowSums(structural_mask(table))
  parts <- count_observed(table) + zeros
  if (fills_missing(setting)) parts <- parts + table$stats$row_missing
  (zeros + 1) * (parts - zeros) / parts^2
}

learn_geometric_means <- function(table) {
  list(geometric_mean = exp(cpp_mean_logs(table$cells$value)), observed = count_values(table))
}

merge_geometric_means <- function(a, b) {
  if (length(a) == 0) {
    return(a)
  }
  log_sum <- function(one) ifelse(one$observed > 0, one$observed * log(one$geometric_mean), 0)
  observed <- a$observed + b$observed
  list(geometric_mean = exp((log_sum(a) + log_sum(b)) / observed), observed = observed)
}

constant_for_missing <- function(params, table, setting) {
  value <- coalesce_grids(setting$given$value, part_grid(params$geometric_mean), table)
  unknown <- uncovered_parts(value, table, "missing")
  if (length(unknown) > 0) {
    raise_about(raise_error, "empty_part", c(
      "There is no observed value to learn from in {parts}.",
      i = "Give what to insert in {.arg value}, or leave it out with {.arg parts}."
    ), table, parts = unknown)
  }
  filling(value)
}
