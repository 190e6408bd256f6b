# The Bayesian-multiplicative and the count zero multiplicative (CZM) treatments. Their formulas are
# in src/core/replace/.
dirichlet_method <- function(name) {
  replacement_method(
    uses = c("prior", "strength"),
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, setting) {
      prior <- dirichlet_prior(name, params, table, setting)
      counts <- table$cells$value
      zeros <- cpp_bayesian_zeros(counts, table$stats$row_sum, prior, pass_threads(counts))
      proposal(zeros = capped_filling(zeros$value, zeros$factor, params, setting))
    }
  )
}

czm_method <- function() {
  replacement_method(
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, setting) {
      inserted <- cpp_czm_proportions(table$stats$row_sum, unseen_count(setting))
      proposal(zeros = capped_filling(1, inserted, params, setting))
    }
  )
}

learn_counts <- function(table, setting) {
  counts <- table$cells$value
  list(
    totals = table$stats$part_sum,
    rows = dim(counts)[1],
    smallest = if (isTRUE(setting$adjust)) {
      cpp_smallest_shares(counts, table$stats$row_sum, pass_threads(counts))
    }
  )
}

merge_counts <- function(a, b) {
  smallest <- if (!is.null(a$smallest)) pmin(a$smallest, b$smallest)
  list(totals = a$totals + b$totals, rows = a$rows + b$rows, smallest = smallest)
}

# With `adjust`, an inserted proportion stays under the part's smallest observed one.
capped_filling <- function(value, factor, params, setting) {
  filling(value, factor, if (isTRUE(setting$adjust)) part_grid(params$smallest), setting$frac)
}

# What stands for a count of zero.
unseen_count <- function(setting) setting$frac * setting$threshold

# The choice of prior, for the core. Without `weights` it comes from the parts' `totals`, which in
# the training rows (`leave_out`) hold a row's own counts too. Without a `strength`, the method's
# `rule` gives one.
dirichlet_prior <- function(name, params, table, setting) {
  kind <- setting$prior_kind %||% if (name == "gbm") "data" else "uniform"
  leave_out <- kind == "data" && setting$training
  if (leave_out && params$rows == 1) {
    raise_about(raise_warning, "lone_row", c(
      "No other row informs the prior of {rows}, so the uniform prior is used.",
      i = "Ask for it with {.code prior = \"uniform\"}, or give more rows."
    ), table, rows = 1L)
    kind <- "uniform"
    leave_out <- FALSE
  }
  if (leave_out) warn_empty_parts(params, table, setting)
  size <- dim(table$cells$value)
  list(
    rule = name, strength = setting$given$strength,
    weights = switch(kind, uniform = 1 / size[2], given = setting$given$prior),
    totals = params$totals, leave_out = leave_out, all_rows = params$rows == size[1],
    unseen = unseen_count(setting)
  )
}

warn_empty_parts <- function(params, table, setting) {
  empty <- params$totals == 0 & count_holes(table, "zeros") > 0
  if (any(empty)) {
    count <- unseen_count(setting)
    raise_about(raise_warning, "empty_part", c(
      "No row has a count in {parts}.",
      i = "Each is kept, as if it had been seen {count} times."
    ), table, parts = which(empty))
  }
}
