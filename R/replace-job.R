# The work that the engine is given:
#
#   fit    the method and its options, with or without the `models` that it has learnt
#   table  the rows to treat
#   given  grids for those rows, by name: `dl`, `delta`, `value`, `prior` and `strength`
new_job <- function(fit, table, given = list()) list(fit = fit, table = table, given = given)

subset_job <- function(job, rows) {
  take <- function(grid) if (NROW(grid) > 1) grid[rows, , drop = FALSE] else grid
  new_job(job$fit, subset_table(job$table, rows), lapply(job$given, take))
}

# The job without the rows in which nothing is observed.
measured_job <- function(job) {
  empty <- empty_rows(job$table)
  if (length(empty) == 0) job else subset_job(job, seq_along(job$table$stats$row_sum)[-empty])
}

# The same, with a message that names those rows.
drop_empty_rows <- function(job) {
  note_rows_left_out(job$table, empty_rows(job$table), "nothing is measured")
  measured_job(job)
}

# The checked arguments of a replace function, before any table is read:
#
#   fit            a new_fit()
#   given          the arguments that become grids
#   parts, groups  as the user gave them
#   covariates     NULL, or as_covariates()
new_request <- function(fit, given, parts, groups, covariates) {
  force(fit)
  if (!is.null(covariates)) covariates <- as_covariates(covariates)
  list(fit = fit, given = given, parts = parts, groups = groups, covariates = covariates)
}

# The request of a replace function that is called with a list of `arguments`.
request_for <- function(type, arguments) {
  functions <- find_treatment(type)$functions
  defaults <- formals(functions$replace)
  defaults <- lapply(defaults[setdiff(names(defaults), c("x", "..."))], eval)
  own <- rlang::names2(arguments) %in% names(defaults)
  defaults[names(arguments)[own]] <- arguments[own]
  rlang::exec(functions$request, options = arguments[!own], !!!defaults)
}

# Reads `x` for a request. Without `write`, no table will be made of the result.
read_job <- function(request, x, write) {
  fit <- request$fit
  treatment <- find_treatment(fit$type)
  table <- as_table(
    treatment$source(x), request$parts, request$groups,
    function(storage) works_in_blocks(fit, request$given, storage, write), request$covariates,
    jointly = find_method(fit$type, fit$method)$joint
  )
  if (!is_lazy(table)) table <- treatment$check(table, fit$options)
  new_job(fit, table, as_grids(request$given, table))
}

# The job, in memory, that a replace function would do with a list of its arguments.
job_for <- function(type, x, arguments) load_job(read_job(request_for(type, arguments), x, TRUE))

load_job <- function(job) {
  if (!is_lazy(job$table)) {
    return(job)
  }
  table <- find_treatment(job$fit$type)$check(load_table(job$table), job$fit$options)
  new_job(job$fit, table, job$given)
}

# The two endings of a job.
finish_replace <- function(job) {
  if (!is.null(job$table$groups)) warn_fitted_groups(job$table)
  done <- train(job, new_run(overwrite = holds_own_copy(job$table)))
  treatment <- find_treatment(job$fit$type)
  treatment$advise(done$table)
  treatment$restore(job$table, done$values, job$fit$options)
}

finish_fit <- function(job) {
  table <- job$table
  warn_fitted_groups(table)
  fit <- job$fit
  done <- train(job, new_run(write = FALSE))
  find_treatment(fit$type)$advise(done$table)
  fit$models <- done$models
  fit$parts <- table$schema$part_names
  fit$part_count <- length(table$schema$parts)
  fit$schema <- parts_schema(fit$parts, fit$part_count, part_units(table$schema))
  fit$schema["order"] <- list(table$schema$order)
  fit$grouped <- !is.null(table$groups)
  fit$group_column <- table$origin$group_columns
  fit$covariates <- attr(table$design, "learnt")
  # Arguments that vary by row belong to the training table, and predict() asks for them anew.
  by_row <- vapply(job$given, NROW, 0) > 1
  fit$given <- job$given[!by_row]
  fit$needs <- setdiff(names(job$given)[by_row], "dl")
  structure(fit, class = "codazero_fit")
}

warn_fitted_groups <- function(table) {
  if (nlevels(table$groups) > 1) {
    raise_warning("fitted_groups", c(
      "Each group is fitted on its own, so these groups must not then be compared.",
      i = "Their inserted values differ even where the groups do not, which a test takes for real.",
      i = "To compare them, replace without {.arg groups} (after {.fn dplyr::ungroup}), or use
           {.fn draw_replacements} with {.arg covariates}."
    ))
  }
}
