# The Bayesian-multiplicative treatment (3.1) of the 2015 paper, and CZM.
dirichlet_method <- function(name) {
  replacement_method(
    uses = c("prior", "strength"),
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, options) {
      prior <- dirichlet_prior(name, params, table, options)
      # A zero adds nothing to its part's total, so leaving its row out only changes the divisor.
      weight <- prior$scale / (1 + table$stats$row_sum / prior$strength)
      proposal(zeros = capped_filling(prior$weights, weight, params, options))
    }
  )
}

czm_method <- function() {
  replacement_method(
    learn = learn_counts, merge = merge_counts,
    propose = function(params, table, options) {
      share <- 1 / table$stats$row_sum
      proposal(zeros = capped_filling(unseen_count(options), share, params, options))
    }
  )
}

learn_counts <- function(table, options) {
  list(
    totals = table$stats$part_sum,
    rows = nrow(table$values),
    smallest = if (options$adjust) cpp_smallest_shares(table$values, table$stats$row_sum, threads())
  )
}

merge_counts <- function(a, b) {
  smallest <- if (!is.null(a$smallest)) pmin(a$smallest, b$smallest)
  list(totals = a$totals + b$totals, rows = a$rows + b$rows, smallest = smallest)
}

# With `adjust`, an inserted proportion stays under the part's smallest observed one.
capped_filling <- function(value, factor, params, options) {
  filling(value, factor, if (options$adjust) part_grid(params$smallest), options$frac)
}

# What stands for a count of zero.
unseen_count <- function(options) options$frac * options$threshold

# The prior probabilities are the grid `weights` times the per-row `scale`. In the training rows
# under the data prior (`leave_out`), a row's own counts must first be taken from the weights.
dirichlet_prior <- function(name, params, table, options) {
  kind <- options$prior_kind %||% if (name == "gbm") "data" else "uniform"
  leave_out <- kind == "data" && table$training
  if (leave_out && params$rows == 1) {
    raise_about(raise_warning, "lone_row", c(
      "No other row informs the prior of {rows}, so the uniform prior is used.",
      i = "Ask for it with {.code prior = \"uniform\"}, or give more rows."
    ), table, rows = 1L)
    kind <- "uniform"
    leave_out <- FALSE
  }
  prior <- switch(kind,
    uniform = list(weights = matrix(1 / ncol(table$values)), scale = 1),
    given = list(weights = table$given$prior, scale = 1),
    data = data_prior(params, table, options)
  )
  prior$leave_out <- leave_out
  prior$strength <- as.vector(
    table$given$strength %||% prior_strength(name, prior, params, table, options)
  )
  prior
}

data_prior <- function(params, table, options) {
  empty <- which(params$totals == 0 & count_holes(table, "zeros") > 0)
  if (length(empty) > 0 && table$training) {
    raise_about(raise_warning, "empty_part", c(
      "No row has a count in {parts}.",
      i = "Each is kept, as if it had been seen {unseen_count(options)} times."
    ), table, parts = empty)
  }
  total <- sum(params$totals)
  others <- total - if (table$training) table$stats$row_sum else 0
  # A row that outweighs the rest by many digits would lose them in the subtraction.
  dominant <- which(others < 1e-6 * total)
  if (length(dominant) > 0 && params$rows == nrow(table$values)) {
    others[dominant] <- sum(table$stats$row_sum[-dominant])
  }
  weights <- replace(params$totals, params$totals == 0, unseen_count(options))
  list(weights = part_grid(weights), scale = 1 / others)
}

prior_strength <- function(name, prior, params, table, options) {
  parts <- ncol(table$values)
  switch(name,
    haldane = 0,
    perks = 1,
    jeffreys = parts / 2,
    laplace = as.double(parts),
    sq = sqrt(table$stats$row_sum),
    gbm = {
      mean_log <- if (prior$leave_out) {
        cpp_leave_one_out_mean_logs(table$values, params$totals, unseen_count(options), threads())
      } else {
        rowMeans(log(prior$weights))
      }
      exp(-mean_log) / prior$scale
    }
  )
}
