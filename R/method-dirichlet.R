# The Bayesian-multiplicative treatment (3.1) of the 2015 paper, and CZM.
dirichlet_method <- function(name) {
  replacement_method(
    uses = c("prior", "strength"),
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, setting) {
      prior <- dirichlet_prior(name, params, table, setting)
      # A zero adds nothing to its part's total, so leaving its row out only changes the divisor.
      weight <- prior$scale / (1 + table$stats$row_sum / prior$strength)
      proposal(zeros = capped_filling(prior$weights, weight, params, setting))
    }
  )
}

czm_method <- function() {
  replacement_method(
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, setting) {
      share <- 1 / table$stats$row_sum
      proposal(zeros = capped_filling(unseen_count(setting), share, params, setting))
    }
  )
}

learn_counts <- function(table, setting) {
  list(
    totals = table$stats$part_sum,
    rows = nrow(table$cells$value),
    smallest = if (isTRUE(setting$adjust)) {
      cpp_smallest_shares(table$cells$value, table$stats$row_sum, threads())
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

# The prior probabilities are the grid `weights` times the per-row `scale`. In the training rows
# under the data prior (`leave_out`), a row's own counts must first be taken from the weights.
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
  prior <- switch(kind,
    uniform = list(weights = matrix(1 / ncol(table$cells$value)), scale = 1),
    given = list(weights = setting$given$prior, scale = 1),
    data = data_prior(params, table, setting)
  )
  prior$leave_out <- leave_out
  prior$strength <- as.vector(
    setting$given$strength %||% prior_strength(name, prior, params, table, setting)
  )
  prior
}

data_prior <- function(params, table, setting) {
  empty <- which(params$totals == 0 & count_holes(table, "zeros") > 0)
  if (length(empty) > 0 && setting$training) {
    count <- unseen_count(setting)
    raise_about(raise_warning, "empty_part", c(
      "No row has a count in {parts}.",
      i = "Each is kept, as if it had been seen {count} times."
    ), table, parts = empty)
  }
  total <- sum(params$totals)
  others <- total - if (setting$training) table$stats$row_sum else 0
  # A row that outweighs the rest by many digits would lose them in the subtraction.
  dominant <- which(others < 1e-6 * total)
  if (length(dominant) > 0 && params$rows == nrow(table$cells$value)) {
    others[dominant] <- sum(table$stats$row_sum[-dominant])
  }
  weights <- replace(params$totals, params$totals == 0, unseen_count(setting))
  list(weights = part_grid(weights), scale = 1 / others)
}

prior_strength <- function(name, prior, params, table, setting) {
  parts <- ncol(table$cells$value)
  switch(name,
    haldane = 0,
    perks = 1,
    jeffreys = parts / 2,
    laplace = as.double(parts),
    sq = sqrt(table$stats$row_sum),
    gbm = {
      mean_log <- if (prior$leave_out) {
        cpp_leave_one_out_mean_logs(table$cells$value, params$totals, unseen_count(setting), threads())
      } else {
        rowMeans(log(prior$weights))
      }
      exp(-mean_log) / prior$scale
    }
  )
}
