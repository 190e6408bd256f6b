# The one path of every replacement, fit, prediction and draw: for each block and group of rows,
# learn a model if there is none, ask the method for a proposal, and adjust the rows.

# What belongs to one pass through the engine:
#
#   step       the method's function to call: "propose", "draw" or "redraw"
#   write      are the treated values wanted? If not, each model gets a `report`
#   training   are these the rows that the models learn from?
#   overwrite  are the table's values our own copy, which nobody will need afterwards?
new_run <- function(step = "propose", write = TRUE, training = TRUE, overwrite = FALSE) {
  list(step = step, write = write, training = training, overwrite = overwrite)
}

# Learns from a job's rows and treats them. Returns the `models`, one a group, and the `values`,
# which are NULL if nothing changes, and the `table` with its stats.
train <- function(job, run = new_run()) {
  if (!is_lazy(job$table)) {
    return(run_job(job, run))
  }
  local_workers(job$table)
  # One block cannot learn for the others, so they are all read first.
  pooling(run_job(learn_from_blocks(job), run))
}

# The values of new rows, treated with what the job's fit has learnt.
apply_fit <- function(job, step = "propose", overwrite = FALSE) {
  run_job(job, new_run(step, training = FALSE, overwrite = overwrite))$values
}

run_job <- function(job, run) {
  models <- job$fit$models
  values <- writing_blocks(if (run$write) job$table, function(write) {
    for_each_block(job, treat_block, run, label = "Replacing", consume = function(done, number) {
      if (run$write) write(number, done$values) else models <<- add_reports(models, done$models)
    })
  })
  list(models = models, values = values, table = job$table)
}

# The models, with the reports of further rows added to their own.
add_reports <- function(models, further) {
  if (is.null(models)) {
    return(further)
  }
  at <- if (is.null(names(models))) 1 else match(names(further), names(models))
  for (i in seq_along(at)) {
    models[[at[i]]]$report <- merge_reports(models[[at[i]]]$report, further[[i]]$report)
  }
  models
}

treat_block <- function(job, run) {
  models <- job$fit$models
  if (is.null(job$table$groups)) {
    done <- treat_group(job, models[[1]], run)
    return(list(values = done$values, models = list(done$model)))
  }
  delayedAssign("whole", quietly(find_treatment(job$fit$type)$learn(job, NULL)))
  members <- group_members(job$table)
  places <- match(names(members), names(models))
  treat_pieces(job, members, run, function(piece, i, run) {
    treat_group(piece, models[[places[i]]], run, whole)
  })
}

# The rows of each group. A table without groups is one.
group_members <- function(table) {
  rows <- seq_len(nrow(table$cells$value))
  if (is.null(table$groups)) list(rows) else split(rows, table$groups, drop = TRUE)
}

# Calls treat(piece, i, run) on each set of rows in `members`, and puts their values together.
treat_pieces <- function(job, members, run, treat) {
  models <- stats::setNames(vector("list", length(members)), names(members))
  values <- NULL
  run$overwrite <- TRUE
  report <- progress_reporter("Groups")
  pooling(for (i in seq_along(members)) {
    done <- treat(subset_job(job, members[[i]]), i, run)
    models[i] <- list(done$model)
    if (!is.null(done$values)) {
      if (is.null(values)) values <- job$table$cells$value + 0
      values[members[[i]], ] <- done$values
    }
    if (i %% 20 == 0) report(i / length(members))
  })
  list(models = models, values = values)
}

# Rows in which nothing is observed hold no ratio, so no method sees them.
treat_group <- function(job, model, run, whole = NULL) {
  treatment <- find_treatment(job$fit$type)
  learns <- is.null(model)
  if (learns) model <- treatment$learn(job, whole)
  empty <- empty_rows(job$table)
  if (length(empty) == 0) {
    return(treat_rows(job, treatment, model, run, learns))
  }
  members <- list(empty, seq_along(job$table$stats$row_sum)[-empty])
  done <- treat_pieces(job, members, run, function(piece, i, run) {
    if (i == 1) {
      carry_out(treatment$plan_empty(piece, model), piece, model, run)
    } else {
      treat_rows(piece, treatment, model, run, learns)
    }
  })
  model <- done$models[[2]]
  model$report <- merge_reports(done$models[[1]]$report, model$report)
  list(model = model, values = done$values)
}

treat_rows <- function(job, treatment, model, run, learns) {
  table <- job$table
  method <- find_method(job$fit$type, job$fit$method)
  setting <- treatment$setting(job, model, run$training)
  # A draw is meant to reach the tails.
  if (run$step != "propose") setting$largest <- NULL
  holes <- treatment$holes(setting)
  fills <- total_holes(table, holes) > 0
  if (learns && (fills || !run$write)) model$params <- learn_params(job, setting)
  if (is.null(model$params) && (fills || run$step == "redraw")) {
    raise_error("empty_fit", c(
      "This fit was made from a table with no rows, and has learnt nothing.",
      i = "Fit again on some rows."
    ))
  }
  plan <- if (run$step == "redraw") {
    plan_redrawn(table, method$redraw(model$params, table, setting), setting$output)
  } else {
    proposed <- if (fills) method[[run$step]](model$params, table, setting)
    treatment$plan(table, proposed, setting, holes)
  }
  carry_out(plan, job, model, run)
}

# NULL for a table without rows.
learn_params <- function(job, setting) {
  if (dim(job$table$cells$value)[1] == 0) {
    return(NULL)
  }
  if (!is.null(job$table$design)) check_design(job$table$design)
  method <- job$fit$method
  params <- find_method(job$fit$type, method)$learn(job$table, setting)
  if (!all(params[["converged"]])) {
    raise_about(raise_warning, "convergence", c(
      "Method {.val {method}} did not converge.",
      i = "The inserted values are valid, but further iterations would change them.",
      i = if (!is.null(setting$max_iter)) "Raise {.arg max_iter} or {.arg tol}."
    ), job$table)
  }
  params
}

carry_out <- function(plan, job, model, run) {
  force(plan)
  if (!run$write) model$report <- report_plan(plan, job, model)
  values <- if (run$write && !is.null(plan)) fill_table(job$table, plan, run$overwrite)
  list(model = model, values = values)
}

# The values after treatment by a fit that has learnt nothing yet.
treated_values <- function(job) train(job)$values %||% job$table$cells$value
