# What the model-based methods share.

# The check of every option that a model may have.
check_model_options <- function(options) {
  checks <- list(
    robust = check_flag, screen = check_flag, tol = check_positive,
    max_iter = function(value, name) min(check_count(value, name), .Machine$integer.max),
    shrinkage = function(value, name) if (!is.null(value)) check_positive(value, name),
    rank = function(value, name) if (!is.null(value)) check_count(value, name, 0),
    absolute = function(value, name) if (!is.null(value)) check_flag(value, name),
    components = function(value, name) if (!is.null(value)) check_count(value, name),
    mixtures = check_count, k = check_count
  )
  for (name in names(options)) options[name] <- list(checks[[name]](options[[name]], name))
  options
}

# A method for amounts that models the log-ratios between the parts seen in training.
#
#   fit(input, table, setting)              the parameters, from a censored_input()
#   complete(input, params, table, setting) a matrix with the unknown cells, on their rows' scale
#   draw(input, params, table, setting)     the same at random
#
# `...` goes to replacement_method().
log_ratio_method <- function(fit, complete, options, draw = NULL, ...) {
  proposing <- function(step, random = FALSE) {
    function(params, table, setting) {
      known <- known_cells(table, setting)
      table <- with_cells(table, known$at, known$value)
      screened <- without_gross(table, setting, params[["gross"]])
      seen <- modelled_table(screened$table, params$seen)
      own <- modelled_setting(screened$setting, params$seen)
      own <- floor_absences(own, params[["absent"]], seen)
      if (fills_missing(setting)) check_linked(params$block, seen)
      values <- guarding_numerics(step(censored_input(seen, own), params, seen, own))
      if (random && is_training_table(params, seen)) values <- vary_tails(values, seen, own)
      values <- hold_near_limits(values, params[["smallest"]], seen, own)
      values <- around_unseen(values, params$seen, table, setting)
      if (length(known$at) > 0) values[known$at] <- known$value
      rule <- if (is.null(setting[["remainder"]])) "relative" else "conditioned"
      proposal(zeros = filling(values), missing = filling(values), rule = rule)
    }
  }
  replacement_method(
    options = c(options, screen = TRUE), check = check_model_options, ...,
    learn = function(table, setting) learn_log_ratios(fit, table, setting),
    propose = proposing(complete), draw = if (!is.null(draw)) proposing(draw, random = TRUE)
  )
}

# Beside the model's own parameters: the parts that were `seen`, and for these the `block` of
# linked parts that each is in, its `smallest` value, and which ones look `absent`; and
# the `gross` cells that it has learnt without.
learn_log_ratios <- function(fit, table, setting) {
  known <- known_cells(table, setting)
  table <- with_cells(table, known$at, known$value)
  gross <- if (isTRUE(setting[["screen"]])) screen_cells(table, setting)
  screened <- without_gross(table, setting, gross)
  table <- screened$table
  setting <- screened$setting
  seen <- which(table$stats$part_sum > 0)
  if (length(seen) < 2) reject_unseen(table, which(table$stats$part_sum == 0))
  table <- modelled_table(table, seen)
  setting <- modelled_setting(setting, seen)
  absent <- find_absences(table, setting)
  setting <- floor_absences(setting, absent, table)
  params <- guarding_numerics(fit(censored_input(table, setting), table, setting))
  # A complete row links all the parts.
  linked <- max(count_observed(table)) == length(seen)
  c(params, list(
    seen = seen, block = if (linked) 0L else solve_projection_mean(table)$block,
    smallest = table$stats$part_smallest, absent = absent, gross = gross
  ))
}

# No table shows the shape of a part under its limit, and real ones differ from any model there. So
# in each draw, the logs of a part's non-detects lie deeper or less deep under their limits by one
# factor.
vary_tails <- function(values, table, setting, spread = 0.35) {
  below <- if (fills_zeros(setting)) which(below_limit_mask(table))
  if (!is.null(setting[["lower"]])) {
    below <- setdiff(below, which(expand_grid(setting$lower, table) > 0))
  }
  if (length(below) > 0) {
    limits <- expand_grid(setting$dl, table)[below]
    factors <- exp(spread * stats::rnorm(ncol(values)) - spread^2 / 2)
    # The parts take their factors in an order that the data decide.
    factors <- factors[rank(table$stats$part_sum, ties.method = "first")][col(values)[below]]
    values[below] <- values[below] * pmin(1, values[below] / limits)^(factors - 1)
  }
  values
}

# The lost cells that are alone under an exact total, and so as good as measured: where they are
# `at`, and their `value`.
known_cells <- function(table, setting) {
  remainder <- setting[["remainder"]]
  if (is.null(remainder) || remainder$sd > 0) {
    return(NULL)
  }
  alone <- table$stats$row_missing == 1 & !is.na(remainder$value)
  if (fills_zeros(setting)) alone <- alone & rowSums(hole_mask(table, "zeros")) == 0
  at <- which(is.na(table$cells$value) & alone)
  list(at = at, value = remainder$value[(at - 1) %% length(alone) + 1])
}

with_cells <- function(table, at, value) {
  if (length(at) == 0) {
    return(table)
  }
  cells <- table$cells
  cells$value[at] <- value
  revise_table(table, cells = cells)
}

modelled_table <- function(table, seen) {
  if (length(seen) < ncol(table$cells$value)) {
    table <- select_parts(table, seen)
    check_rows_observed(table)
  }
  table
}

modelled_setting <- function(setting, seen) {
  take <- function(grid) if (NCOL(grid) > length(seen)) grid[, seen, drop = FALSE] else grid
  setting[["dl"]] <- take(setting[["dl"]])
  setting[["lower"]] <- take(setting[["lower"]])
  if (!is.null(setting$bound)) setting$bound$ceiling <- take(setting$bound$ceiling)
  setting
}

# The limits of the rounded zeros, as a grid that is NA for structural ones.
censoring_limits <- function(table, setting) {
  structural <- structural_mask(table)
  if (is.null(structural)) setting$dl else replace(expand_grid(setting$dl, table), structural, NA)
}

# What the core needs to know of the cells. Zeros that are not to be filled have no limit, and so
# count as missing.
bounded_input <- function(table, setting) {
  list(
    values = table$cells$value, design = table$design, lower = setting$lower,
    limit = if (fills_zeros(setting)) censoring_limits(table, setting) else NA_real_,
    fills_missing = fills_missing(setting)
  )
}

# The same for a model of whole rows, which a total, a remainder or a room binds together.
censored_input <- function(table, setting) {
  input <- bounded_input(table, setting)
  input$design <- design_of(table)
  target <- closing_targets(table, setting)
  remainder <- setting[["remainder"]]
  if (!is.null(remainder)) {
    target <- ifelse(is.na(remainder$value), target, NA_real_)
    input$remainder <- remainder$value
    # A row that passes its total shows that its own error is at least that large.
    input$remainder_sd <- pmax(remainder$sd, -remainder$value)
  }
  c(input, list(target = target, room = setting$room, ceiling = setting$bound$ceiling))
}

# The sum of each row that was closed after it lost its zeros, and NA for the others. A row that
# still lacks a fair part of what its zeros may hide is on the scale of its limits, as in open data.
closing_targets <- function(table, setting) {
  if (is.na(setting$total)) {
    return(NA_real_)
  }
  limits <- setting$dl
  # Of a cell above a limit, only that limit is known to be hidden.
  above <- if (!is.null(setting$lower)) which(limits == Inf)
  if (length(above) > 0) limits[above] <- setting$lower[above]
  short <- setting$total - table$stats$row_sum > 0.1 * hidden_mass(table, limits)
  ifelse(short, NA_real_, setting$total)
}

# The `values` of the parts that were `seen`, with a constant for the zeros of the others.
around_unseen <- function(values, seen, table, setting) {
  unseen <- setdiff(seq_len(ncol(table$cells$value)), seen)
  if (length(unseen) > 0) {
    lost <- unseen[count_holes(table, "missing")[unseen] > 0]
    if (length(lost) > 0 && fills_missing(setting)) reject_unseen(table, lost)
    modelled <- values
    values <- array(0, dim(table$cells$value))
    if (fills_zeros(setting)) {
      warn_unmodelled(table, unseen)
      values <- expand_grid(constant_for_zeros(table, setting)$value, table)
      # The closing of the row will shrink these again.
      if (!is.na(setting$total)) {
        closes <- is.na(setting[["remainder"]]$value %||% NA)
        values <- values * (table$stats$row_sum / setting$total)^closes
      }
    }
    values[, seen] <- modelled
  }
  values
}

reject_unseen <- function(table, parts) {
  raise_about(raise_error, "empty_part", c(
    "There is no observed value to learn from in {parts}.",
    i = "Use {.code method = \"multiplicative\"}, or leave it out with {.arg parts}."
  ), table, parts = parts)
}

warn_unmodelled <- function(table, parts) {
  parts <- parts[count_holes(table, "zeros")[parts] > 0]
  if (length(parts) > 0) {
    raise_about(raise_warning, "empty_part", c(
      "Too little is observed in {parts} to fit a model.",
      i = "Its cells get what {.code method = \"multiplicative\"} would insert."
    ), table, parts = parts)
  }
}

# The core throws std::range_error where a matrix cannot be factored.
guarding_numerics <- function(code) {
  withCallingHandlers(code, `std::range_error` = function(condition) {
    raise_error("numeric", c(
      "The model could not be fitted, because its log-ratios span too many orders of magnitude.",
      i = "Check the units of parts and limits, or use {.code method = \"multiplicative\"}."
    ))
  })
}

# `work` counts the arithmetic operations of one iteration.
check_work <- function(work, table, method, instead, most = 1e10) {
  if (work > most) {
    size <- dim(table$cells$value)
    raise_error("too_large", c(
      "A table of {size[1]} x {size[2]} with these unknown cells is too large for method
       {.val {method}}.",
      i = "Use {.code method = \"{instead}\"}, whose time grows only in step with the table."
    ))
  }
}

# Wide tables need the shrinkage, and tall ones hardly feel it.
with_shrinkage <- function(setting, table) {
  setting$shrinkage <- setting$shrinkage %||% (ncol(table$cells$value) / 2)
  setting
}
