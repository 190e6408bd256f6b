# `groups` is the name of a column, a vector, or NULL for the container's own grouping. Returns its
# `values`, the `columns` that these came from, and all the columns that `hold` groups. Such a
# result, given the class "grouping", may stand for `groups`.
read_groups <- function(x, groups, container) {
  if (inherits(groups, "grouping")) {
    return(groups)
  }
  own <- container$grouping(x)
  if (is.null(groups)) {
    if (length(own) == 0) {
      return(NULL)
    }
  } else if (!names_columns(groups, x, container)) {
    return(list(values = plain_variable(groups), hold = own))
  }
  columns <- as.vector(groups %||% own)
  variables <- lapply(columns, function(name) plain_variable(container$variable(x, name)))
  if (any(vapply(variables, is.null, NA))) {
    raise_error("groups", c(
      "The table lacks {enumerate('column', columns)}, by which the fit is grouped.",
      i = "Add it, or give the groups of the new rows in {.arg groups}."
    ))
  }
  values <- if (length(columns) == 1) variables[[1]] else do.call(paste, c(variables, sep = " / "))
  list(values = values, columns = columns, hold = union(columns, own))
}

names_columns <- function(groups, x, container) {
  inherits(groups, "group_columns") ||
    (is.character(groups) && length(groups) == 1 && !is.null(container$variable(x, groups)))
}

group_columns <- function(names) structure(names, class = "group_columns")

note_groups_ignored <- function(table) {
  if (!is.null(table$groups)) {
    raise_message("groups_ignored", c(
      "The groups of {.arg x} are ignored: this result is for all its rows together.",
      i = "Use {.fn dplyr::group_map} for one result a group."
    ))
  }
}

check_groups <- function(groups, rows, row_names) {
  if (!is.atomic(groups) || length(groups) != rows) {
    expected <- paste0("the name of a column, or a vector with one element a row (", rows, ")")
    reject_argument("groups", expected, groups)
  }
  if (anyNA(groups)) {
    lacking <- which(is.na(groups))
    raise_error("groups", c(
      "{.arg groups} is missing for {name_rows(lacking, row_names)}.",
      i = "Give every row a group."
    ), rows = lacking)
  }
  warn_row_order(names(groups), row_names, "groups")
  factor(groups, exclude = NULL)
}
