#' Aitchison distances
#'
#' The usual distance between compositions, for clustering, ordination or
#' PERMANOVA. It is the Euclidean distance between centred log-ratios,
#' \eqn{d(x, y) = \|\mathrm{clr}(x) - \mathrm{clr}(y)\|}, for every pair of rows.
#'
#' @section When not to use it:
#' Zeros and missing values are errors: replace them first. For true absences,
#' `zeros = "skip"` gives the distances between the rows of
#' [`coda_clr(zeros = "skip")`][coda_clr]. Two rows that have the same parts are then
#' at their Aitchison distance on those parts; other distances depend on the units.
#' A row with nothing measured has `NA` distances, with a warning. More than
#' 2^31 distances (65,536 rows, 17 GB) are refused.
#'
#' @inheritParams replace_rounded
#' @inheritParams coda_clr
#' @param y `NULL`, or a second table or composition in any container. Its parts
#'   are matched by name where both have names.
#' @returns A [`dist`][stats::dist] object, or with `y` the matrix of the rows
#'   of `x` by those of `y`.
#' @inherit replace_rounded references
#' @family geometry
#' @examples
#' coda_dist(bauxite[1:4, ])
#' coda_dist(bauxite[1:4, ], coda_mean(bauxite))
#' @export
coda_dist <- function(x, y = NULL, parts = NULL, zeros = c("error", "skip")) {
  skips <- skips_zeros(zeros)
  read <- function(x, parts, name) {
    if (skips) observed_table(x, parts) else measured_table(x, parts, name)
  }
  clr <- if (skips) observed_clr else table_clr
  table <- read(x, parts, "x")
  if (is.null(y)) {
    return(without_nan(euclidean_distances(clr(table), table$row_names), table))
  }
  report <- progress_reporter("Distances")
  other <- match_parts(read(y, second_parts(y, table, parts), "y"), table, "y")
  check_distance_count(as.double(nrow(table$cells$value)) * nrow(other$cells$value))
  distances <- cpp_cross_distances(clr(table), clr(other), report, threads())
  dimnames(distances) <- labels_for(table, other$row_names)
  without_nan(without_nan(distances, table), other)
}

# Arithmetic on NA may give NaN.
without_nan <- function(distances, table) {
  if (length(empty_rows(table)) > 0) distances[is.na(distances)] <- NA
  distances
}

euclidean_distances <- function(coordinates, labels = NULL, method = "aitchison") {
  check_distance_count(choose(nrow(coordinates), 2))
  attributes <- list(
    Size = nrow(coordinates), Labels = labels, Diag = FALSE, Upper = FALSE, method = method,
    class = "dist"
  )
  cpp_pair_distances(coordinates, attributes, progress_reporter("Distances"), threads())
}

check_distance_count <- function(count) {
  if (count > 2^31) {
    raise_error("too_large", c(
      "These distances would take {round(8 * count / 1e9)} GB.",
      i = "Give fewer rows, or work on the coordinates from {.fn coda_ilr}."
    ))
  }
}
