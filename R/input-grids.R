# A grid gives a number to every cell of a table. It is a double matrix with one row or all of
# them, and one column or all of them; NA stands for "none given".

# From an argument such as `dl`: one number, one per part, or one per cell.
as_grid <- function(value, table, name) {
  if (is.null(value)) {
    return(NULL)
  }
  grid <- as_number_matrix(value, name)
  given_names <- if (length(dim(value)) == 2) colnames(value) else names(value)
  if (!is.null(given_names) && !is.null(table$names) && !identical(given_names, table$names)) {
    grid <- grid[, match_grid_names(given_names, table, name), drop = FALSE]
  } else if (is.null(given_names) && ncol(grid) == length(table$unnamed_order)) {
    # The parts were put in a fit's order, and the user wrote the grid in the new data's.
    grid <- grid[, table$unnamed_order, drop = FALSE]
  }
  check_grid_shape(grid, table, name)
}

as_number_matrix <- function(value, name) {
  if (is.data.frame(value)) value <- as.matrix(value)
  if (!(is.numeric(value) || (is.logical(value) && all(is.na(value)))) || length(dim(value)) > 2) {
    reject_argument(name, "a numeric vector or matrix", value)
  }
  grid <- matrix(as.double(value), nrow = if (is.matrix(value)) nrow(value) else 1)
  if (any(grid < 0 | grid == Inf, na.rm = TRUE)) {
    raise_error("argument", "{.arg {name}} must not hold negative or infinite values.")
  }
  replace(grid, grid == 0, NA)
}

check_grid_shape <- function(grid, table, name) {
  size <- dim(table$values)
  per_part <- ncol(grid) == size[2] && nrow(grid) %in% c(1, size[1])
  if (length(grid) != 1 && !per_part) {
    raise_error("shape", c(
      "{.arg {name}} must be one number, one per part or one per cell.",
      x = "It is {nrow(grid)} x {ncol(grid)}, and the parts of {.arg x} are {size[1]} x {size[2]}.",
      i = "Name its elements to give only some parts."
    ))
  }
  grid
}

match_grid_names <- function(given_names, table, name) {
  if (anyDuplicated(given_names) || anyDuplicated(table$names)) {
    raise_error("names", c(
      "{.arg {name}} cannot be matched to the parts by name, because some names are duplicated.",
      i = "Make the names unique, or use {.fn unname} to match by position."
    ))
  }
  unknown <- setdiff(given_names, table$column_names)
  if (length(unknown) > 0) {
    raise_error("names", c(
      "{.arg {name}} names {enumerate('column', unknown)}, which {.arg x} does not have.",
      i = "Correct the names, or use {.fn unname} to match by position."
    ), parts = unknown)
  }
  match(table$names, given_names)
}

# From an argument with one positive number, or one per row.
as_row_grid <- function(value, table, name) {
  if (is.null(value)) {
    return(NULL)
  }
  fits <- is.numeric(value) && length(value) %in% c(1, nrow(table$values))
  if (!fits || !all(is.finite(value) & value > 0)) {
    reject_argument(name, "one positive number, or one per row", value)
  }
  matrix(as.double(value), ncol = 1)
}

part_grid <- function(per_part) {
  dim(per_part) <- c(1L, length(per_part))
  per_part
}

# The grid as a full matrix, one number a cell.
expand_grid <- function(grid, table) {
  size <- dim(table$values)
  if (identical(dim(grid), size)) {
    return(grid)
  }
  full <- if (nrow(grid) == 1) rep(as.vector(grid), each = size[1]) else as.vector(grid)
  array(full, size)
}

# `grid`, with its gaps filled from `fallback`.
coalesce_grids <- function(grid, fallback, table) {
  if (is.null(grid) || is.null(fallback) || !anyNA(grid)) {
    return(grid %||% fallback)
  }
  if (nrow(grid) == 1 && nrow(fallback) == 1) {
    grid <- part_grid(rep_len(grid, ncol(table$values)))
    fallback <- rep_len(fallback, length(grid))
  } else {
    grid <- expand_grid(grid, table)
    fallback <- expand_grid(fallback, table)
  }
  gaps <- is.na(grid)
  grid[gaps] <- fallback[gaps]
  grid
}

# The parts in which a hole of this kind ("zeros" or "missing") has no number in the grid.
uncovered_parts <- function(grid, table, kind) {
  has_holes <- count_holes(table, kind) > 0
  if (is.null(grid)) {
    return(which(has_holes))
  }
  if (nrow(grid) == 1) {
    return(which(has_holes & is.na(as.vector(grid))))
  }
  which(colSums(is.na(expand_grid(grid, table)) & hole_mask(table, kind)) > 0)
}

# Adds the arguments in the list `given` to the table, each as its kind of grid.
with_given <- function(table, given) {
  for (name in names(given)) {
    if (is.null(given[[name]])) next
    read <- switch(name,
      prior = as_prior_grid,
      strength = as_row_grid,
      as_grid
    )
    table$given[[name]] <- read(given[[name]], table, name)
  }
  table
}

as_prior_grid <- function(value, table, name) {
  grid <- as_grid(value, table, name)
  if (ncol(grid) == 1) grid <- part_grid(rep(grid, ncol(table$values)))
  sums <- rowSums(grid)
  if (anyNA(sums) || any(abs(sums - 1) > 0.01)) {
    raise_error("argument", c(
      "{.arg {name}} must give every part a positive probability, and sum to 1 in each row.",
      i = "Divide weights by their sum; {.arg strength} sets how much they count."
    ))
  }
  grid / sums
}
