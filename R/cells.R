cell_kinds <- c("observed", "rounded", "structural", "missing", "mnar", "above", "between")

kind_labels <- c(
  "observed", "zero", "structural zero", "missing", "missing not at random", "above a limit",
  "between limits"
)

kind_code <- function(kind) match(kind, cell_kinds)

# The cells of a column (vectors) or of a table (matrices). All fields have one shape:
#
#   value  the number of an observed cell; 0 for a structural zero and for a cell that is known
#          only by its bounds (rounded, above, between); NA for a missing one
#   kind   integer codes into `cell_kinds`; NULL if plain_kinds(value) gives them
#   lower  the lower bound of a cell above a limit or between two, and NA elsewhere; NULL if none
#   upper  the upper bound that a rounded or between cell states, and NA elsewhere; NULL if none
new_cells <- function(value, kind = NULL, lower = NULL, upper = NULL) {
  cells <- list(value = value, kind = kind, lower = lower, upper = upper)
  sizes <- c(length(kind), length(lower), length(upper))
  fits <- if (is.null(kind)) is.null(lower) else is.integer(kind)
  if (!fits || any(sizes != 0 & sizes != length(value))) {
    stop("Internal error: the fields of cells do not fit each other.")
  }
  cells
}

# The kinds that bare numbers have.
plain_kinds <- function(values) {
  kind <- rep(kind_code("observed"), length(values))
  kind[values == 0] <- kind_code("rounded")
  kind[is.na(values)] <- kind_code("missing")
  kind
}
