#' What is known of each coordinate
#'
#' Holes leave a balance known, bounded or unknown, by the rules of the 2008
#' paper's section 5.1. [plot_coordinates()] draws the same.
#'
#' | The balance's own parts have | State |
#' |---|---|
#' | no hole | `"known"` |
#' | rounded zeros in the numerator only | `"bounded above"` |
#' | rounded zeros in the denominator only | `"bounded below"` |
#' | rounded zeros in both, a missing value or a structural zero | `"unknown"` |
#'
#' @section When not to use it:
#' A bound is no estimate. For values to analyse, use [replace_rounded()].
#'
#' @inheritParams coda_clr
#' @inheritParams replace_rounded
#' @returns A data frame with a row for each sample and coordinate: `row`,
#'   `coordinate`, `state`, and `value`, which is the coordinate, its bound (with
#'   the rounded zeros at their limits) or `NA`.
#' @inherit coda_mean references
#' @family geometry
#' @examples
#' states <- coordinate_states(assay, coda_basis(assay, "missingness"))
#' table(states$coordinate, states$state)
#' @export
coordinate_states <- function(x, basis = NULL, dl = NULL, parts = NULL) {
  table <- bounded_table(x, dl, parts)
  basis <- basis_for(basis %||% pivot_basis(ncol(table$values)), table)
  zeros <- hole_mask(table, "zeros")
  value <- cpp_balances(table$at_limits, basis, threads())
  code <- 1 + (zeros %*% (basis > 0) > 0) + 2 * (zeros %*% (basis < 0) > 0)
  code[is.na(value)] <- 4
  names <- colnames(basis) %||% balance_names(ncol(basis))
  data.frame(
    row = as.vector(row(value)), coordinate = names[col(value)],
    state = c("known", "bounded above", "bounded below", "unknown")[code],
    value = as.vector(replace(value, code == 4, NA))
  )
}

# A table with `at_limits`: its values with each rounded zero as large as it can be, on the scale
# of its row's observed parts.
bounded_table <- function(x, dl, parts, groups = NULL) {
  job <- verb_job("rounded", x, list(dl = dl, parts = parts, groups = groups))
  table <- with_scale(job$table, learn_scale(job$fit, job$table), job$fit)
  room <- table$total - hidden_mass(table, table$dl)
  # A limit is a share of the whole, which in a closed row includes what the zeros hide.
  closed <- !is.na(room) & room > 0 & table$stats$row_missing == 0
  limits <- expand_grid(table$dl, table) * ifelse(closed, table$stats$row_sum / room, 1)
  zeros <- hole_mask(table, "zeros")
  table$at_limits <- replace(table$values, zeros, limits[zeros])
  table
}
