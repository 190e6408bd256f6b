# Which columns a step's selectors choose.

# nolint start: object_name_linter. It does not know the generics of other packages.
#' @exportS3Method recipes::.get_data_types
.get_data_types.coda_part <- function(x) c("double", "numeric")
# nolint end

with_selection <- function(step, training, info) {
  # recipes has no type for 64-bit integers, in which data.table reads large counts.
  large <- names(training)[vapply(training, inherits, NA, "integer64")]
  info$type[info$variable %in% large] <- list(c("integer", "numeric"))
  step$columns <- unname(recipes::recipes_eval_select(step$terms, training, info))
  warn_unselected(step, training, info)
  step$trained <- TRUE
  step
}

# A selector of numbers passes over text with non-detects. Selecting once more, with numbers in
# their place, shows whether it did.
warn_unselected <- function(step, training, info) {
  others <- setdiff(names(training), step$columns)
  limited <- others[vapply(as.list(training)[others], states_limits, NA)]
  if (length(limited) == 0) {
    return(invisible())
  }
  training[limited] <- list(double(nrow(training)))
  info$type[info$variable %in% limited] <- list(c("double", "numeric"))
  skipped <- intersect(limited, recipes::recipes_eval_select(step$terms, training, info))
  if (length(skipped) > 0) {
    raise_warning("unselected", c(
      "The step leaves out {enumerate('column', skipped)}: with limits such as {.val <0.5}, a
       column is no number to this selector.",
      i = "Select the parts by name, or convert them with {.fn as_part} and select
           {.fn all_numeric_predictors}."
    ), parts = skipped)
  }
}
