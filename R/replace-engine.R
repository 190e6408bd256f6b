# The path that all three verbs and their fits share: learn a model for each group, ask the
# method for a proposal, adjust the rows.

# A fit that has learnt nothing yet. `given` lists the verb's arguments that only some methods use.
new_fit <- function(type, method, options, settings, given) {
  spec <- find_method(type, method)
  delayedAssign("owner", paste0("Method \"", method, "\""))
  used <- given[lengths(given) > 0]
  if (length(used) > 0) check_options(used[!names(used) %in% spec$uses], list(), owner)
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

# The `fit` and the `table`, in memory, that a verb would work on, from a list of its arguments.
verb_job <- function(type, x, arguments) {
  makers <- switch(type,
    rounded = c(replace_rounded, rounded_job),
    counts = c(replace_counts, counts_job),
    missing = c(replace_missing, missing_job)
  )
  defaults <- formals(makers[[1]])
  defaults <- lapply(defaults[setdiff(names(defaults), c("x", "..."))], eval)
  own <- rlang::names2(arguments) %in% names(defaults)
  defaults[names(arguments)[own]] <- arguments[own]
  job <- rlang::exec(makers[[2]], x = x, options = arguments[!own], !!!defaults)
  if (is_lazy(job$table)) job$table <- check_rows(load_table(job$table), job$fit)
  job
}

check_rows <- function(table, fit) {
  if (fit$type == "counts") check_counts(table, fit$options$output)
  check_rows_observed(table)
  table
}

# Learns from `table` and treats it. Returns the `fit` and, with `write`, the `values`, which are
# NULL if nothing changes. Without `write` the fit is what the user is after.
train <- function(fit, table, write) {
  if (is_lazy(table)) {
    return(train_in_blocks(fit, table, write))
  }
  check_rows_observed(table)
  method <- find_method(fit$type, fit$method)
  table$training <- TRUE
  delayedAssign("shared_total", total_of_groups(fit, table))
  steps <- over_groups(table, write, function(piece, level) {
    model <- list()
    if (fit$type != "counts") {
      model <- learn_scale(fit, piece, shared_total)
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

# A small group may not show a total that the whole table does.
total_of_groups <- function(fit, table) {
  if (is.null(table$groups)) NA_real_ else learn_scale(fit, table)$total
}

# Treats rows with what `fit` has learnt. `step` is the method's "propose", "draw" or "redraw".
# Returns the `values`, or without `write` a report for each group in `models`.
apply_fit <- function(fit, table, step = "propose", write = TRUE) {
  if (is_lazy(table)) {
    return(apply_in_blocks(fit, table, write))
  }
  check_rows_observed(table)
  propose <- find_method(fit$type, fit$method)[[step]]
  table$training <- isTRUE(table$training)
  over_groups(table, write, function(piece, level) {
    model <- fit$models[[if (is.null(level)) 1 else match(level, names(fit$models))]]
    if (step == "redraw") {
      return(list(plan = plan_redrawn(piece, propose(model$params, piece), fit$options$output)))
    }
    if (fit$type != "counts") {
      piece <- with_scale(piece, model, fit)
      if (!piece$training) settle_total(piece, model$total, hiding_limits(piece, piece$dl, fit))
    }
    plan <- plan_table(fit, model, piece, propose)
    list(plan = plan, model = if (!write) report_plan(plan, piece, fit, model))
  })
}

# Calls step(piece, level) on each group, for a `plan` and a `model`.
over_groups <- function(table, write, step) {
  if (is.null(table$groups)) {
    done <- step(table, NULL)
    changes <- write && !is.null(done$plan)
    values <- if (changes) fill_table(table, done$plan, isTRUE(table$owned))
    return(list(models = list(done$model), values = values))
  }
  own_pool <- is.null(table$pool)
  if (own_pool) table$pool <- new_pool()
  members <- split(seq_len(nrow(table$values)), table$groups, drop = TRUE)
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
  if (own_pool) raise_pooled(table$pool)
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

warn_unconverged <- function(params, table, fit) {
  if (isFALSE(params$converged)) {
    raise_about(raise_warning, "convergence", c(
      "Method {.val {fit$method}} did not converge.",
      i = "The inserted values are valid, but further iterations would change them.",
      i = if (!is.null(fit$options$max_iter)) "Raise {.arg max_iter} or {.arg tol}."
    ), table)
  }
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
