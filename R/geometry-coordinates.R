#' Log-ratio coordinates
#'
#' The centred (clr), additive (alr) and isometric (ilr) log-ratio
#' transformations, and their inverses, which return rows closed to 1.
#'
#' | Function | Coordinate |
#' |---|---|
#' | `coda_clr()` | \eqn{\log x_j - \mathrm{mean}_k \log x_k}, one for each part |
#' | `coda_alr()` | \eqn{\log(x_j / x_{ref})}, named after the numerator |
#' | `coda_ilr()` | \eqn{\log(x) V}, for a basis \eqn{V} from [coda_basis()] |
#'
#' For \eqn{D} parts, the default basis gives pivot coordinates:
#' \eqn{\sqrt{(D - j) / (D - j + 1)}}
#' times the log-ratio of part \eqn{j} to the geometric mean of the parts after
#' it. They need no matrix, so any number of parts will do.
#'
#' A coordinate is `NA` only if one of its own parts is missing or a structural
#' zero. Every part enters every clr coordinate, so there the whole row is `NA`.
#' A warning names such rows.
#'
#' @section True absences:
#' With `zeros = "skip"`, the mean in `coda_clr()` runs over each row's observed
#' parts, and a part that is zero or missing gets 0. This is the projection of Bren
#' and others (2008), and it keeps every ratio between observed parts. A 0 is the
#' level of the row's geometric mean, not a low value: compare which parts are
#' present apart from this, as [coda_test()] does.
#'
#' @section When not to use it:
#' A zero that stands for a small amount is an error: treat it first
#' with [replace_rounded()] or [replace_counts()]. Distances between alr coordinates
#' depend on `ref`; use clr or ilr coordinates for those.
#'
#' @inheritParams replace_rounded
#' @param x A vector (one sample), matrix, data frame or other
#'   [container][codazero_containers] of parts, or of coordinates for the inverses.
#'   Other columns come back as they are.
#' @param ref String or integer: the part in the denominator, by default the
#'   last. For the inverse, a position among all D parts, or a name, which goes
#'   last unless `names` places it.
#' @param basis Numeric matrix, as from [coda_basis()], with a row for each part
#'   (matched by name if named) and orthonormal columns that sum to zero. `NULL`
#'   sets each part against all those after it (pivot coordinates).
#' @param names Character: the names of the D parts. By default those that
#'   `basis` or the alr coordinates have.
#' @param zeros String: `"error"` refuses zeros that are not marked as structural;
#'   `"skip"` works on each row's observed parts.
#' @returns `x` in its own class, with the new columns in place of the old.
#' @inherit coda_mean references
#' @family geometry
#' @examples
#' coda_clr(c(sand = 0.7, silt = 0.2, clay = 0.1))
#' head(coda_alr(bauxite, ref = "Al2O3"))
#'
#' basis <- coda_basis(bauxite, "variation")
#' balances <- coda_ilr(bauxite, basis)
#' head(coda_ilr_inv(balances, basis))
#' @export
coda_clr <- function(x, parts = NULL, zeros = c("error", "skip")) {
  if (skips_zeros(zeros)) {
    table <- observed_table(x, parts)
    return(restore_log_ratios(table, observed_clr(table)))
  }
  table <- log_ratio_table(x, parts)
  restore_log_ratios(table, warn_unknown_results(table_clr(table), table))
}

#' @rdname coda_clr
#' @export
coda_alr <- function(x, ref = NULL, parts = NULL) {
  table <- log_ratio_table(x, parts)
  ref <- reference_position(ref, table$schema$part_names, length(table$schema$parts))
  values <- cpp_alr(table$cells$value, ref, threads())
  dimnames(values) <- labels_for(table, table$schema$part_names[-ref])
  reshape_table(table, warn_unknown_results(values, table))
}

#' @rdname coda_clr
#' @export
coda_ilr <- function(x, basis = NULL, parts = NULL) {
  table <- log_ratio_table(x, parts)
  values <- if (is.null(basis)) {
    cpp_pivot_coordinates(table$cells$value, threads())
  } else {
    cpp_balances(table$cells$value, basis_for(basis, table), threads())
  }
  dimnames(values) <- labels_for(table, colnames(basis) %||% balance_names(ncol(values)))
  reshape_table(table, warn_unknown_results(values, table))
}

#' @rdname coda_clr
#' @export
coda_clr_inv <- function(x, parts = NULL) {
  table <- coordinate_table(x, parts)
  restore_table(table, cpp_closed_exp(table$cells$value, threads()))
}

#' @rdname coda_clr
#' @export
coda_alr_inv <- function(x, ref = NULL, names = NULL, parts = NULL) {
  table <- coordinate_table(x, parts)
  count <- ncol(table$cells$value) + 1
  if (is.null(names) && is.character(ref)) {
    names <- c(table$schema$part_names %||% character(count - 1), ref[1])
  }
  ref <- reference_position(ref, check_part_names(names, count), count)
  own <- table$schema$part_names
  if (is.null(names) && !is.null(own)) names <- append(own, "ref", ref - 1)
  logs <- matrix(0, nrow(table$cells$value), count)
  logs[, -ref] <- table$cells$value
  reshape_closed(table, logs, names)
}

#' @rdname coda_clr
#' @export
coda_ilr_inv <- function(x, basis = NULL, names = NULL, parts = NULL) {
  table <- coordinate_table(x, parts)
  if (!is.null(basis) && ncol(check_basis(basis)) != ncol(table$cells$value)) {
    raise_error("shape", c(
      "{.arg basis} has {ncol(basis)} column{?s}, and {.arg x} has {ncol(table$cells$value)}.",
      i = "Use the basis that made them; {.arg parts} chooses the columns."
    ))
  }
  values <- table$cells$value
  logs <- if (is.null(basis)) cpp_pivot_to_clr(values) else values %*% t(basis)
  # Closing the parts that happen to be known would pass them off as shares of the whole.
  if (anyNA(logs)) logs[rowSums(is.na(logs)) > 0, ] <- NA
  reshape_closed(table, logs, check_part_names(names, ncol(logs)) %||% rownames(basis))
}

reshape_closed <- function(table, logs, names) {
  values <- cpp_closed_exp(logs, threads())
  dimnames(values) <- labels_for(table, names)
  reshape_table(table, values)
}

labels_for <- function(table, columns) {
  if (!is.null(table$row_names) || !is.null(columns)) list(table$row_names, columns)
}

check_part_names <- function(names, count) {
  if (!is.null(names) && (!is.character(names) || length(names) != count)) {
    reject_argument("names", paste(count, "strings, one for each part"), names)
  }
  names
}

reference_position <- function(ref, names, count) {
  position <- if (is.character(ref)) which(names %in% ref) else plain_variable(ref) %||% count
  if (!is_number(position) || !position %in% seq_len(count)) {
    reject_argument("ref", paste("the name or position of one of the", count, "parts"), ref)
  }
  position
}
