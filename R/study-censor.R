#' Censor a table, and measure what replacement did to it
#'
#' `censor_below()` turns the values under a limit into rounded zeros, as a
#' less sensitive instrument would. Closed rows are closed again. A value that
#' equals the limit up to rounding error is kept.
#'
#' `coda_distortion()` compares a replaced table with the true one, by the mean
#' squared distance (msd) and the stress. With the Aitchison distance \eqn{d},
#' \deqn{\mathrm{msd} = \frac1N \sum_i d(x_i, r_i)^2, \qquad
#'   \mathrm{stress} = \frac{\sum_{i < j} (d(x_i, x_j) - d(r_i, r_j))^2}
#'   {\sum_{i < j} d(x_i, x_j)^2}.}
#' The first says how far each sample has moved, and the second how much the
#' distances between samples have changed. The time grows with the square of the
#' number of rows.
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
  table <- as_table(x, parts, jointly = FALSE)
  dl <- as_grid(dl, table, "dl")
  cells <- table$cells
  job <- new_job(NULL, table, list(dl = coalesce_grids(cells$upper, dl, table)))
  total <- settle_total(job, check_total(total), NULL)
  dl <- expand_grid(dl, table)
  below <- table$cells$value > 0 & table$cells$value < dl * (1 - 1e-12)
  below[is.na(below)] <- FALSE
  if (!any(below)) {
    return(restore_table(table))
  }
  # A column that states its limits goes on doing so.
  if (!is.null(cells$upper)) {
    stating <- below & rep(colSums(!is.na(cells$upper)) > 0, each = nrow(below))
    cells$upper[stating] <- dl[stating]
  }
  if (!is.null(cells$kind)) cells$kind[below] <- kind_code("rounded")
  restore_table(table, hide_cells(table, below, total), cells)
}

# The values with zeros in the `hidden` cells. A closed row that loses a part is closed again.
hide_cells <- function(table, hidden, total) {
  values <- replace(table$cells$value, hidden, 0)
  if (is.na(total)) {
    return(values)
  }
  changed <- rowSums(hidden) > 0
  sums <- rowSums(values, na.rm = TRUE)
  if (any(changed & sums == 0)) {
    raise_about(raise_error, "empty_row", c(
      "Every part of {rows} lies under the limit.",
      i = "{.arg dl} is in the units of {.arg x}."
    ), table, rows = which(changed & sums == 0))
  }
  # A row with a missing value or a lower bound keeps its own sum, which is short of the total.
  partial <- table$stats$row_missing > 0 | rowSums(lower_bounded_mask(table) %||% matrix(0)) > 0
  values * ifelse(changed, ifelse(partial, table$stats$row_sum, total) / sums, 1)
}

#' @rdname censor_below
#' @export
coda_distortion <- function(x, replaced, parts = NULL) {
  whole <- log_ratio_table(x, parts)
  table <- check_complete(drop_rows(whole))
  check_enough_rows(table, 1)
  distortion(table_clr(table), partner_clr(replaced, whole, parts, "replaced"))
}

# The clr of `y`, which has the rows and parts of `table`, without the rows that are empty there.
partner_clr <- function(y, table, parts, name) {
  other <- log_ratio_table(y, second_parts(y, table, parts), name = name)
  other <- match_parts(other, table, name)
  if (nrow(other$cells$value) != nrow(table$cells$value)) {
    raise_error("shape", c(
      "{.arg x} has {nrow(table$cells$value)} row{?s}, and {.arg {name}} has
       {nrow(other$cells$value)}.",
      i = "Both must hold the same samples, in the same order."
    ))
  }
  warn_row_order(row_labels(other), row_labels(table), name)
  table_clr(check_complete(subset_table(other, which(table$stats$row_sum > 0)), name))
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
