current_format_version <- 1L

# Migrations from older formats belong here.
check_format_version <- function(version, what) {
  if (!is_number(version) || version > current_format_version) {
    raise_error("format_version", c(
      "This {what} is in a format that this version of codazero does not know.",
      i = "Update the package to open it."
    ))
  }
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
#' @param newdata A table in any container that the verbs take. Its columns are
#'   matched to the fit's parts by name, or by position if either has no names.
#'   Other columns ride along.
#' @param ... For `predict()`: numeric `dl`, `delta`, `value`, `prior` or
#'   `strength` for the new rows, as in the verb. One that was given per cell or
#'   per row must be given again, except `dl`: new zeros take the limit that all
#'   the part's zeros had in training, or else its smallest training value.
#' @param groups For a fit with groups: a string naming a column, or a vector
#'   with one element a row. By default the column that the fit used.
#' @returns `predict()` returns `newdata` in its own class, treated. `summary()`
#'   returns a list that prints as a report. It holds the counts `zeros`,
#'   `missing`, `replaced`, `capped`, `structural` and `mnar`, the `rescued`
#'   rows, the `total` (`NA` for open data), `converged`, and the data frame
#'   `parts`.
#' @name codazero_fit
#' @examples
#' fit <- fit_counts(microbes[1:30, ], method = "sq")
#' fit
#' summary(fit)
#' predict(fit, microbes[31:33, ])[, 1:5]
NULL

#' @rdname codazero_fit
#' @export
predict.codazero_fit <- function(object, newdata, ..., groups = NULL) {
  if (missing(newdata)) {
    raise_error("argument", "{.arg newdata} is needed, because a fit does not hold its table.")
  }
  aligned <- align_to_fit(object, newdata, list(...), groups)
  aligned$restore(apply_fit(object, aligned$table)$values)
}

# New data as a `table` with the fit's parts in the fit's order and its arguments attached, and a
# function to `restore` treated values to the new data's own shape.
align_to_fit <- function(fit, newdata, given, groups) {
  check_format_version(fit$format_version, "fit")
  original <- read_new_table(fit, newdata, groups, rlang::exec(streams, fit, !!!unname(given)))
  original$log_ratios <- identical(fit$options$output, "clr")
  order <- part_order(fit$parts, fit$part_count, original, c("the fit", "the new data"))
  table <- reorder_parts(original, order)
  if (fit$type == "counts" && !is_lazy(table)) check_counts(table, fit$options$output)
  list(
    table = with_fit_arguments(table, fit, given),
    restore = function(values) {
      if (is.unsorted(order)) values <- values[, order(order), drop = FALSE]
      restore_table(original, values)
    }
  )
}

read_new_table <- function(fit, newdata, groups, lazy) {
  if (!fit$grouped && !is.null(groups)) {
    raise_error("groups", "This fit has no groups, so {.arg groups} cannot be used.")
  }
  if (fit$type == "counts") newdata <- raw_counts(newdata)
  if (is.null(groups) && !is.null(fit$group_column)) groups <- group_columns(fit$group_column)
  by_name <- !is.null(fit$parts) && !is.null(container_for(newdata)$column_names(newdata))
  table <- as_table(newdata, if (by_name) fit$parts, groups, lazy)
  if (fit$grouped) check_known_groups(table, names(fit$models)) else table$groups <- NULL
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

with_fit_arguments <- function(table, fit, given) {
  accepted <- c(if (fit$type == "rounded") "dl", names(fit$given), fit$needs)
  defaults <- stats::setNames(vector("list", length(accepted)), accepted)
  given <- check_options(given, defaults[unique(accepted)], "This fit")
  lacking <- fit$needs[vapply(given[fit$needs], is.null, NA)]
  if (length(lacking) > 0) {
    raise_error("argument", c(
      "{.arg {lacking}} varied by row in the training table.",
      i = "Give {.arg {lacking}} for the new rows too."
    ))
  }
  table$given <- fit$given
  if (is.null(given[["dl"]])) {
    table$has_dl <- !is.null(fit$given[["dl"]])
  } else {
    table$given$dl <- NULL
    table <- with_limits(table, given[["dl"]])
  }
  with_given(table, given[names(given) != "dl"])
}
