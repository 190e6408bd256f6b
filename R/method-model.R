# What the model-based methods share.

# The checks of the options that several of them have.
check_model_options <- function(options) {
  checks <- list(
    robust = check_flag, tol = check_positive,
    max_iter = function(value, name) min(check_count(value, name), .Machine$integer.max),
    shrinkage = function(value, name) if (!is.null(value)) check_positive(value, name),
    rank = function(value, name) if (!is.null(value)) check_count(value, name, 0),
    k = check_count
  )
  for (name in names(options)) options[name] <- list(checks[[name]](options[[name]], name))
  options
}

# A method for amounts that models the log-ratios between the parts seen in training.
#
#   fit(input, table, options)              the parameters, from a censored_input()
#   complete(input, params, table, options) a matrix with values for the holes, on their rows' scale
#   draw(input, params, table, options)     the same at random
log_ratio_method <- function(fit, complete, options, draw = NULL) {
  proposing <- function(step) {
    function(params, table, options) {
      seen <- modelled_table(table, params$seen)
      if (!identical(options$missing, "keep")) check_linked(params$block, seen)
      values <- guarding_numerics(step(censored_input(seen, options), params, seen, options))
      propose_around_unseen(values, params$seen, table, options)
    }
  }
  replacement_method(
    options = options, check = check_model_options,
    learn = function(table, options) {
      seen <- which(table$stats$part_sum > 0)
      if (length(seen) < 2) reject_unseen(table, which(table$stats$part_sum == 0))
      table <- modelled_table(table, seen)
      params <- guarding_numerics(fit(censored_input(table, options), table, options))
      # A complete row links all the parts.
      linked <- max(count_observed(table)) == length(seen)
      c(
        params,
        list(seen = seen, block = if (linked) 0L else cpp_projection_mean(table$values)$block)
      )
    },
    propose = proposing(complete), draw = if (!is.null(draw)) proposing(draw)
  )
}

modelled_table <- function(table, seen) {
  if (length(seen) < ncol(table$values)) {
    table <- select_parts(table, seen)
    check_rows_observed(table)
  }
  table
}

# The limits of the rounded zeros, as a grid that is NA for structural ones.
censoring_limits <- function(table) {
  if (is.null(table$kinds)) {
    return(table$dl)
  }
  replace(expand_grid(table$dl, table), structural_mask(table), NA)
}

# What CensoredTable needs. replace_missing() leaves zeros alone, and takes them for unknown.
censored_input <- function(table, options) {
  fills_missing <- !identical(options$missing, "keep")
  list(
    values = table$values, target = closing_targets(table), fills_missing = fills_missing,
    limit = if (is.null(options$missing)) NA_real_ else censoring_limits(table)
  )
}

# The sum of each row that was closed after it lost its zeros, and NA for the others. A row that
# still lacks a fair part of what its zeros may hide is on the scale of its limits, as in open data.
closing_targets <- function(table) {
  if (is.na(table$total)) {
    return(NA_real_)
  }
  short <- table$total - table$stats$row_sum > 0.1 * hidden_mass(table, table$dl)
  ifelse(short, NA_real_, table$total)
}

propose_around_unseen <- function(values, seen, table, options) {
  unseen <- setdiff(seq_len(ncol(table$values)), seen)
  if (length(unseen) > 0) {
    lost <- unseen[count_holes(table, "missing")[unseen] > 0]
    if (length(lost) > 0 && !identical(options$missing, "keep")) reject_unseen(table, lost)
    modelled <- values
    values <- array(0, dim(table$values))
    if (!is.null(options$missing)) {
      warn_unmodelled(table, unseen, options)
      values <- options$frac * expand_grid(table$dl, table)
      # The closing of the row will shrink these again.
      if (!is.na(table$total)) values <- values * table$stats$row_sum / table$total
    }
    values[, seen] <- modelled
  }
  proposal(zeros = filling(values), missing = filling(values), rule = "relative")
}

reject_unseen <- function(table, parts) {
  raise_about(raise_error, "empty_part", c(
    "There is no observed value to learn from in {parts}.",
    i = "Use {.code method = \"multiplicative\"}, or leave it out with {.arg parts}."
  ), table, parts = parts)
}

warn_unmodelled <- function(table, parts, options) {
  parts <- parts[count_holes(table, "zeros")[parts] > 0]
  if (length(parts) > 0) {
    raise_about(raise_warning, "empty_part", c(
      "Too little is observed in {parts} to fit a model.",
      i = "Its zeros get {options$frac} of their limit."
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
    raise_error("too_large", c(
      "A table of {nrow(table$values)} x {ncol(table$values)} with these holes is too large for
       method {.val {method}}.",
      i = "Use {.code method = \"{instead}\"}, whose time grows only in step with the table."
    ))
  }
}

# Wide tables need the shrinkage, and tall ones hardly feel it.
with_shrinkage <- function(options, table) {
  options$shrinkage <- options$shrinkage %||% (ncol(table$values) / 2)
  options
}
