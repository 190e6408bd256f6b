# The path that all three verbs and their fits share: learn a model for each group, ask the
# method for a proposal, adjust the rows.

# A fit that has learnt nothing yet. `given` lists the verb's arguments that only some methods use.
new_fit <- function(type, method, options, settings, given) {
  spec <- find_method(type, method)
  owner <- paste0("Method \"", method, "\"")
  used <- given[!vapply(given, is.null, NA)]
  check_options(used[!names(used) %in% spec$uses], list(), owner)
  list(
    format_version = current_format_version, type = type, method = method,
    options = c(spec$check(check_options(options, spec$options, owner)), settings)
  )
}

# The kinds of hole that a fit fills.
fit_holes <- function(fit) {
  switch(fit$type,
    rounded = if (fit$options$missing == "replace") c("zeros", "missing") else "zeros",
    counts = "zeros",
    missing = "missing"
  )
}

# Learns from `table` and treats it. Returns the `fit` and, with `write`, the `values`, which are
# NULL if nothing changes. Without `write` the fit is what the user is after.
train <- function(fit, table, write) {
  check_rows_observed(table)
  method <- find_method(fit$type, fit$method)
  table$training <- TRUE
  # A small group may not show a total that the whole table does.
  delayedAssign("shared_total", if (is.null(table$groups)) NA_real_ else learn_scale(fit, table)$total)
  steps <- over_groups(table, write, function(piece, level) {
    model <- list()
    if (fit$type != "counts") {
      model <- learn_scale(fit, piece)
      if (is.na(model$total)) model$total <- shared_total
      piece <- with_scale(piece, model, fit)
    }
    if (nrow(piece$values) > 0 && (!write || total_holes(piece, fit_holes(fit)) > 0)) {
      model$params <- method$learn(piece, fit$options)
      warn_unconverged(model$params, piece, fit)
    }
    plan <- plan_table(fit, model, piece, method$propose)
    if (!write) model$report <- report_plan(plan, piece, fit, model)
    list(plan = plan, model = model)
  })
  fit$models <- steps$models
  list(fit = fit, values = steps$values)
}

# Treats new rows with what `fit` has learnt. `step` is the method's "propose" or "draw".
apply_fit <- function(fit, table, step = "propose") {
  check_rows_observed(table)
  propose <- find_method(fit$type, fit$method)[[step]]
  table$training <- isTRUE(table$training)
  over_groups(table, TRUE, function(piece, level) {
    model <- fit$models[[if (is.null(level)) 1 else match(level, names(fit$models))]]
    if (fit$type != "counts") {
      piece <- with_scale(piece, model, fit)
      settle_total(piece, model$total, hiding_limits(piece, piece$dl, fit))
    }
    list(plan = plan_table(fit, model, piece, propose))
  })$values
}

# Calls step(piece, level) on each group, for a `plan` and a `model`.
over_groups <- function(table, write, step) {
  if (is.null(table$groups)) {
    done <- step(table, NULL)
    changes <- write && !is.null(done$plan)
    values <- if (changes) fill_table(table, done$plan, isTRUE(table$owned))
    return(list(models = list(done$model), values = values))
  }
  table$pool <- new.env(parent = emptyenv())
  members <- split(seq_len(nrow(table$values)), table$groups)
  models <- stats::setNames(vector("list", length(members)), names(members))
  values <- NULL
  report <- progress_reporter("Groups")
  for (i in seq_along(members)) {
    piece <- subset_table(table, members[[i]])
    done <- step(piece, names(members)[i])
    models[i] <- list(done$model)
    if (write && !is.null(done$plan)) {
      if (is.null(values)) values <- table$values + 0
      values[members[[i]], ] <- fill_table(piece, done$plan)
    }
    if (i %% 20 == 0) report(i / length(members))
  }
  raise_pooled(table$pool)
  list(models = models, values = values)
}

# NULL if the table stays as it is.
plan_table <- function(fit, model, table, propose) {
  holes <- fit_holes(fit)
  proposed <- NULL
  if (total_holes(table, holes) > 0) {
    if (is.null(model$params)) {
      raise_error("empty_fit", c(
        "This fit was made from a table with no rows, and has learnt nothing.",
        i = "Fit again on some rows."
      ))
    }
    proposed <- propose(model$params, table, fit$options)
  }
  if (fit$type == "counts") {
    rescales <- fit$options$output != "counts" && nrow(table$values) > 0
    if (!is.null(proposed) || rescales) plan_counts(table, proposed, fit$options$output)
  } else if (!is.null(proposed)) {
    plan_amounts(table, proposed, holes)
  }
}

# The limits and the total of a table of amounts.
learn_scale <- function(fit, table) {
  limits <- learn_limits(table)
  hiding <- hiding_limits(table, limit_grid(table, limits), fit)
  list(limits = limits, total = settle_total(table, fit$options$total, hiding))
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

warn_unconverged <- function(params, table, fit) {
  if (isFALSE(params$converged)) {
    raise_about(raise_warning, "convergence", c(
      "Method {.val {fit$method}} did not converge.",
      i = "The inserted values are valid, but further iterations would change them.",
      i = if (!is.null(fit$options$max_iter)) "Raise {.arg max_iter} or {.arg tol}."
    ), table)
  }
}

# What summary() tells of one group.
report_plan <- function(plan, table, fit, model) {
  holes <- fit_holes(fit)
  count_kind <- function(kind) sum(table$kinds == kind_code(kind))
  list(
    rows = nrow(table$values),
    zeros = count_holes(table, "zeros"),
    missing = count_holes(table, "missing"),
    rows_changed = sum(plan$mass > 0),
    capped = plan$capped %||% 0,
    rescued = if (is.null(table$rows)) plan$rescued else table$rows[plan$rescued],
    structural = count_kind("structural"),
    mnar = count_kind("mnar"),
    guessed = if (fit$type == "rounded") guessed_limits(table, model$limits),
    holes = holes
  )
}

# The two endings of a verb.
finish_replace <- function(job) {
  restore_table(job$table, train(job$fit, job$table, write = TRUE)$values)
}

finish_fit <- function(job) {
  table <- job$table
  fit <- train(job$fit, table, write = FALSE)$fit
  fit$parts <- table$names
  fit$part_count <- ncol(table$values)
  fit$grouped <- !is.null(table$groups)
  fit$group_column <- table$group_column
  # Arguments that vary by row belong to the training table, and predict() asks for them anew.
  by_row <- vapply(table$given, NROW, 0) > 1
  fit$given <- table$given[!by_row]
  fit$needs <- names(table$given)[by_row]
  structure(fit, class = "codazero_fit")
}
