# The rules of the 2003 paper, which insert a constant: (6), (5) and (3) for rounded zeros, and
# (10) for missing values.
constant_method <- function(rule, aitchison_value = FALSE) {
  replacement_method(
    uses = c("delta", "value"), merge = merge_geometric_means,
    learn = function(table, options) {
      if (options$missing == "replace") learn_geometric_means(table) else list()
    },
    propose = function(params, table, options) {
      of_limits <- if (!is.null(table$dl)) options$frac * table$dl
      delta <- coalesce_grids(table$given$delta, of_limits, table)
      factor <- if (aitchison_value && !is.na(table$total)) aitchison_factor(table, options)
      proposal(
        zeros = filling(delta, factor),
        missing = if (options$missing == "replace") constant_for_missing(params, table),
        rule = rule
      )
    }
  )
}

missing_constant_method <- function() {
  replacement_method(
    uses = "value", merge = merge_geometric_means,
    learn = function(table, options) learn_geometric_means(table),
    propose = function(params, table, options) {
      proposal(missing = constant_for_missing(params, table))
    }
  )
}

# (Z + 1)(D - Z) / D^2, where D counts the parts that the row will have.
aitchison_factor <- function(table, options) {
  zeros <- table$stats$row_zeros
  if (!is.null(table$kinds)) zeros <- zeros - rowSums(structural_mask(table))
  parts <- count_observed(table) + zeros
  if (options$missing == "replace") parts <- parts + table$stats$row_missing
  (zeros + 1) * (parts - zeros) / parts^2
}

learn_geometric_means <- function(table) {
  observed <- nrow(table$values) - table$stats$part_zeros - table$stats$part_missing
  list(geometric_mean = exp(cpp_mean_logs(table$values)), observed = observed)
}

merge_geometric_means <- function(a, b) {
  if (length(a) == 0) {
    return(a)
  }
  log_sum <- function(one) ifelse(one$observed > 0, one$observed * log(one$geometric_mean), 0)
  observed <- a$observed + b$observed
  list(geometric_mean = exp((log_sum(a) + log_sum(b)) / observed), observed = observed)
}

constant_for_missing <- function(params, table) {
  value <- coalesce_grids(table$given$value, part_grid(params$geometric_mean), table)
  unknown <- uncovered_parts(value, table, "missing")
  if (length(unknown) > 0) {
    raise_about(raise_error, "empty_part", c(
      "There is no observed value to learn from in {parts}.",
      i = "Give what to insert in {.arg value}, or leave it out with {.arg parts}."
    ), table, parts = unknown)
  }
  filling(value)
}
