#' Censor a table, and measure what replacement did to it
#'
#' `censor_below()` turns the values under a limit into rounded zeros, as a
#' less sensitive instrument would. Closed rows are closed again. A value that
#' equals the limit up to rounding error is kept.
#'
#' `coda_distortion()` compares a replaced table with the true one, by the 2003
#' paper's (8) and (9). With the Aitchison distance \eqn{d},
#' \deqn{\mathrm{msd} = \frac1N \sum_i d(x_i, r_i)^2, \qquad
#'   \mathrm{stress} = \frac{\sum_{i < j} (d(x_i, x_j) - d(r_i, r_j))^2}
#'   {\sum_{i < j} d(x_i, x_j)^2}.}
#' Its memory is linear in the rows, and its time quadratic.
#'
#' @section When not to use it:
#' Distortion needs the true table. Without one, use [study_sensitivity()] or
#' [compare_methods()].
#'
#' @inheritParams replace_rounded
#' @param dl Numeric limits in the units of `x`: one number, one per part
#'   (matched by name if named) or a matrix with one per cell. 0 or `NA` censors
#'   nothing.
#' @param replaced A table with the rows and parts of `x`, in any container.
#' @returns `censor_below()` returns `x` in its own class. `coda_distortion()`
#'   returns `c(msd = , stress = )`; stress is `NA` if no two rows of `x` differ.
#' @inherit replace_rounded references
#' @family studies
#' @examples
#' censored <- censor_below(bauxite, 0.01)
#' colSums(censored == 0)
#' coda_distortion(bauxite, replace_rounded(censored, dl = 0.01))
#' @export
censor_below <- function(x, dl, total = NULL, parts = NULL) {
  if (missing(dl) || is.null(dl)) reject_argument("dl", "a numeric vector or matrix", NULL)
  table <- as_table(x, parts)
  check_rows_observed(table)
  dl <- as_grid(dl, table, "dl")
  table$total <- settle_total(table, check_total(total), coalesce_grids(table$limits, dl, table))
  dl <- expand_grid(dl, table)
  below <- table$values > 0 & table$values < dl * (1 - 1e-12)
  below[is.na(below)] <- FALSE
  if (!any(below)) {
    return(restore_table(table))
  }
  # A column that states its limits goes on doing so.
  if (!is.null(table$limits)) {
    stating <- below & rep(colSums(!is.na(table$limits)) > 0, each = nrow(below))
    table$limits[stating] <- dl[stating]
  }
  restore_table(table, hide_cells(table, below, 0))
}

# The values with `hole` in the `hidden` cells. A closed row that loses a part is closed again.
hide_cells <- function(table, hidden, hole) {
  values <- replace(table$values, hidden, hole)
  sums <- rowSums(values, na.rm = TRUE)
  if (any(sums == 0)) {
    raise_about(raise_error, "empty_row", c(
      "Every part of {rows} lies under the limit.",
      i = "{.arg dl} is in the units of {.arg x}."
    ), table, rows = which(sums == 0))
  }
  if (is.na(table$total)) {
    return(values)
  }
  target <- ifelse(table$stats$row_missing > 0, table$stats$row_sum, table$total)
  values * ifelse(rowSums(hidden) > 0, target / sums, 1)
}

#' @rdname censor_below
#' @export
coda_distortion <- function(x, replaced, parts = NULL) {
  table <- log_ratio_table(x, parts, complete = TRUE)
  check_enough_rows(table, 1)
  distortion(table_clr(table), partner_clr(replaced, table, parts, "replaced"))
}

# The clr of a complete table with the same rows and parts.
partner_clr <- function(y, table, parts, name) {
  other <- complete_partner(y, table, parts, name)
  if (nrow(other$values) != nrow(table$values)) {
    raise_error("shape", c(
      "{.arg x} has {nrow(table$values)} row{?s}, and {.arg {name}} has {nrow(other$values)}.",
      i = "Both must hold the same samples, in the same order."
    ))
  }
  table_clr(other)
}

# Both arguments are clr tables.
distortion <- function(truth, replaced) {
  squared <- rowSums((truth - replaced)^2)
  # A pair of unchanged rows adds nothing to the stress.
  order <- order(squared == 0)
  change <- cpp_squared_distance_change(
    truth[order, , drop = FALSE], replaced[order, , drop = FALSE], sum(squared > 0),
    progress_reporter("Stress"), threads()
  )
  spread <- nrow(truth) * sum(sweep(truth, 2, colMeans(truth))^2)
  c(msd = mean(squared), stress = if (spread > 0) change / spread else NA_real_)
}
