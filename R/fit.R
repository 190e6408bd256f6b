current_format_version <- 3L

# A fit that has learnt nothing yet. `given` lists the arguments that only some methods use.
#
#   format_version     of this layout
#   type, method       the names of its treatment and its method
#   options            the method's `options`, and the `settings` of the replace function
#
# finish_fit() adds:
#
#   models             by group: what the treatment learnt, the method's `params` and a `report`
#   schema             the parts, with their units and `order`. `parts` and `part_count` repeat it
#   grouped            are there groups? `group_column` names the columns that held them
#   covariates         NULL, or what read_design() learnt
#   given              the grids that apply to any row. `needs` names those that varied by row
new_fit <- function(type, method, options, settings, given) {
  spec <- find_method(type, method)
  owner <- function() paste0("Method \"", method, "\"")
  for (name in names(given)) {
    unused <- length(given[[name]]) > 0 && !name %in% spec$uses
    if (unused) check_options(given[name], list(), owner())
  }
  list(
    format_version = current_format_version, type = type, method = method,
    options = c(spec$check(check_options(options, spec$options, owner())), settings)
  )
}

check_format_version <- function(version, what) {
  if (!is_number(version) || version > current_format_version) {
    raise_error("format_version", c(
      "This {what} is in a format that this version of codazero does not know.",
      i = "Update the package to open it."
    ))
  }
}

# A saved fit in the current format. Format 1 had no schema, and packed some methods' parameters.
open_fit <- function(fit) {
  check_format_version(fit$format_version, "fit")
  if (fit$format_version == 1) {
    migrate <- find_method(fit$type, fit$method)$migrate
    fit$models <- lapply(fit$models, function(model) {
      if (!is.null(model$params)) model$params <- migrate(model$params)
      model
    })
    fit$schema <- parts_schema(fit$parts, fit$part_count)
  }
  fit$format_version <- current_format_version
  fit
}

#' Use a fitted replacement
#'
#' [fit_rounded()], [fit_counts()] and [fit_missing()] return a
#' `<codazero_fit>`: what a method learnt from a table, as plain R data that
#' [saveRDS()] can keep. `predict()` treats new rows with it, and learns nothing
#' from them, so each row's result is independent of the others. `summary()`
#' tells what the fit did to its training table.
#'
#' @param object,x A `<codazero_fit>`.
#' @param newdata A table in any [container][codazero_containers]. Its columns are
#'   matched to the fit's parts by name, or by position if either has no names.
#'   Other columns come back as they are.
#' @param ... For `predict()`: numeric `dl`, `delta`, `value`, `prior` or
#'   `strength` for the new rows, as in training. One that was given per cell or
#'   per row must be given again, except `dl`: new zeros take the limit that all
#'   the part's zeros had in training, or else its smallest training value.
#'   Unnamed numbers follow the order of the new table's columns, unless the fit
#'   was given `parts` in an order of their own, which then holds.
#' @param groups For a fit with groups: a string naming a column, or a vector
#'   with one element a row. By default the column that the fit used.
#' @param covariates For a fit with covariates: a data frame with a row for each
#'   new sample. By default they are taken from the new table, by name.
#' @returns `predict()` returns `newdata` in its own class, treated. `summary()`
#'   returns a list that prints as a report. It holds the counts `zeros`,
#'   `missing`, `replaced`, `capped` (inserted values that were lowered to their
#'   limit), `structural`, `mnar` (missing not at random), `above` and `between`.
#'   It also has the `total` (`NA` for open data), `converged`, the data frame
#'   `parts`, and in `rescued` the rows of counts whose inserted proportions summed
#'   to 1 or more and were scaled down to fit.
#' @name codazero_fit
#' @examples
#' fit <- fit_counts(microbes[1:30, ], method = "sq")
#' fit
#' summary(fit)
#' predict(fit, microbes[31:33, ])[, 1:5]
NULL

#' @rdname codazero_fit
#' @export
predict.codazero_fit <- function(object, newdata, ..., groups = NULL, covariates = NULL) {
  if (missing(newdata)) {
    raise_error("argument", "{.arg newdata} is needed, because a fit does not hold its table.")
  }
  aligned <- align_to_fit(open_fit(object), newdata, list(...), groups, covariates)
  aligned$restore(apply_fit(aligned$job, overwrite = holds_own_copy(aligned$job$table)))
}

# New data as a `job` with the fit's parts in the fit's order, and a function to `restore` treated
# values to the new data's own shape.
align_to_fit <- function(fit, newdata, given, groups, covariates) {
  treatment <- find_treatment(fit$type)
  original <- read_new_table(fit, treatment$source(newdata), given, groups, covariates)
  order <- part_order(fit$parts, fit$part_count, original$schema, c("the fit", "the new data"))
  table <- select_parts(original, order, fit$schema$order %||% order)
  check_same_units(fit$schema, table$schema)
  if (!is_lazy(table)) table <- treatment$check(table, fit$options)
  list(
    job = new_job(fit, table, fit_grids(fit, given, table)),
    restore = function(values) {
      if (is.unsorted(order)) values <- values[, order(order), drop = FALSE]
      treatment$restore(original, values, fit$options)
    }
  )
}

check_fit_takes <- function(fit, groups, covariates) {
  if (!fit$grouped && !is.null(groups)) {
    raise_error("groups", "This fit has no groups, so {.arg groups} cannot be used.")
  }
  if (is.null(fit$covariates) && !is.null(covariates)) {
    raise_error("covariates", "This fit has no covariates, so {.arg covariates} cannot be used.")
  }
}

read_new_table <- function(fit, newdata, given, groups, covariates) {
  check_fit_takes(fit, groups, covariates)
  if (is.null(groups) && !is.null(fit$group_column)) groups <- group_columns(fit$group_column)
  by_name <- !is.null(fit$parts) && !is.null(container_for(newdata)$column_names(newdata))
  table <- as_table(
    newdata, if (by_name) fit$parts, groups,
    function(storage) works_in_blocks(fit, given, storage, write = TRUE),
    as_covariates(covariates, fit$covariates), jointly = find_method(fit$type, fit$method)$joint
  )
  if (!fit$grouped) {
    return(if (is.null(table$groups)) table else revise_table(table, groups = NULL))
  }
  check_known_groups(table, names(fit$models))
  table
}

check_known_groups <- function(table, known) {
  if (is.null(table$groups)) {
    raise_error("groups", "This fit has groups, so the new rows need {.arg groups} too.")
  }
  unknown <- setdiff(levels(table$groups), known)
  if (length(unknown) > 0) {
    raise_about(raise_error, "groups", c(
      "The fit has not seen {enumerate('group', unknown)} ({rows}).",
      i = "It knows {enumerate('group', known)}."
    ), table, rows = which(table$groups %in% unknown))
  }
}

# The grids for new rows: those that are `given` now, and otherwise the fit's.
fit_grids <- function(fit, given, table) {
  accepted <- unique(c(find_treatment(fit$type)$arguments, names(fit$given), fit$needs))
  defaults <- stats::setNames(vector("list", length(accepted)), accepted)
  given <- check_options(given, defaults, "This fit")
  lacking <- fit$needs[vapply(given[fit$needs], is.null, NA)]
  if (length(lacking) > 0) {
    raise_error("argument", c(
      "{.arg {lacking}} varied by row in the training table.",
      i = "Give {.arg {lacking}} for the new rows too."
    ))
  }
  utils::modifyList(as.list(fit$given), as_grids(given, table))
}
