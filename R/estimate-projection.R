#' Centre and covariance, with or without holes
#'
#' The compositional mean, the clr covariance matrix and the total variance. On
#' complete data they are the ordinary estimators. A row with holes contributes
#' the log-ratios between the parts that it has, and nothing is replaced.
#'
#' @section The projection estimators:
#' A set of \eqn{k} observed parts with indicator \eqn{o} has the projector
#' \eqn{P = \mathrm{diag}(o) - o o' / k}. The clr mean \eqn{m} solves
#' \deqn{\sum_i P_i m = \sum_i P_i \log x_i,}
#' and the clr covariance \eqn{S} solves
#' \deqn{\sum_{i < j} P_{ij} S P_{ij} = \frac12 \sum_{i < j} P_{ij} d d' P_{ij},}
#' where \eqn{d = \log x_i - \log x_j} and \eqn{P_{ij}} projects on the parts
#' that both rows have. Both are unbiased when values are missing at random. The
#' paper prints the second without the half, which doubles it.
#'
#' Parts that are never observed together leave some log-ratios undetermined. A
#' warning names them, and the Moore-Penrose solution is returned.
#'
#' The time for \eqn{S} grows with the square of the number of distinct patterns
#' of holes, and with the square of the number of parts. Tables that would take
#' more than a few minutes or gigabytes (some 10,000 patterns of 50 parts, or
#' over 5,000 parts) are refused.
#'
#' @section The robust estimator:
#' `robust = TRUE` gives the reweighted minimum covariance determinant estimate
#' of [robustbase::covMcd()] on ilr coordinates, which up to half of the rows
#' cannot pull away. It is fitted on the complete rows, with a message if there
#' are others, and needs twice as many of them as parts (at least 6 rows, at
#' most 200 parts). It depends on neither the basis nor the order of rows and
#' parts, and leaves the random stream as it was.
#'
#' @section When not to use it:
#' Rounded zeros are not missing at random: leaving them out overstates their
#' parts. Replace them first, with [replace_rounded()] or [replace_counts()].
#'
#' @inheritParams replace_rounded
#' @param ... Must be empty.
#' @param robust Logical: use the robust estimator?
#' @param zeros String: what plain zeros are. Either way they are left out like
#'   `NA`; `"rounded"` warns that this is biased, and `"structural"` says that it
#'   is meant.
#' @param nearest Logical. With holes, \eqn{S} can have negative eigenvalues,
#'   which raises a warning. `TRUE` sets them to zero, giving the nearest valid
#'   covariance matrix.
#' @returns `coda_mean()`: a named vector that sums to 1. `coda_var()`: the
#'   D x D clr covariance matrix, with divisor n - 1. `coda_totvar()`: its trace.
#' @references Bren, M., Tolosana-Delgado, R. and van den Boogaart, K. G. (2008).
#'   News from "compositions", the R package. *Proceedings of CoDaWork'08*.
#' @seealso [coda_variation()]
#' @examples
#' x <- rbind(
#'   c(10, 20, 30, 40), c(NA, 25, 25, 50), c(5, NA, 45, 50),
#'   c(20, 10, NA, 70), c(15, 30, 35, 20), c(8, 12, 60, NA)
#' )
#' coda_mean(x)
#' coda_var(x)
#' coda_totvar(x)
#' @export
coda_mean <- function(x, ..., robust = FALSE, zeros = c("rounded", "structural"), parts = NULL) {
  check_no_dots(...)
  table <- estimation_table(x, parts, zeros, minimum = 1)
  close_logs(estimate_moments(table, "mean", robust)$mean)
}

#' @rdname coda_mean
#' @export
coda_var <- function(x, ..., robust = FALSE, zeros = c("rounded", "structural"), nearest = FALSE,
                     parts = NULL) {
  check_no_dots(...)
  table <- estimation_table(x, parts, zeros, minimum = 2)
  estimate_moments(table, "var", robust, nearest)$var
}

#' @rdname coda_mean
#' @export
coda_totvar <- function(x, ...) {
  sum(diag(coda_var(x, ...)))
}

estimation_table <- function(x, parts, zeros, minimum) {
  zeros <- check_choice(zeros, c("rounded", "structural"), "zeros")
  table <- drop_rows(as_table(x, parts))
  check_enough_rows(table, minimum)
  note_groups_ignored(table)
  warn_zeros_ignored(table, zeros)
  table
}

warn_zeros_ignored <- function(table, zeros) {
  # A cell that states a limit is a rounded zero whatever `zeros` says.
  rounded <- if (zeros == "rounded") {
    count_holes(table, "zeros")
  } else if (!is.null(table$cells$upper)) {
    colSums(!is.na(table$cells$upper))
  }
  if (any(rounded > 0)) {
    raise_about(raise_warning, "zeros_ignored", c(
      "Zeros in {parts} are left out like missing values, which is biased for rounded zeros.",
      i = "Replace them first with {.fn replace_rounded} or {.fn replace_counts}.",
      i = if (zeros == "rounded") "If they are true absences, say {.code zeros = \"structural\"}."
    ), table, parts = which(rounded > 0))
  }
}

# The clr `mean` and `var` of a table, as far as they are `wanted`.
estimate_moments <- function(table, wanted, robust = FALSE, nearest = FALSE) {
  check_flag(nearest, "nearest")
  if (check_flag(robust, "robust")) {
    return(robust_moments(table))
  }
  list(
    # The variance's warning covers the mean's: it names every part that the mean leaves open.
    mean = if ("mean" %in% wanted) projection_mean(table, warn = !"var" %in% wanted),
    var = if ("var" %in% wanted) projection_variance(table, nearest)
  )
}

projection_mean <- function(table, warn = TRUE) {
  estimate <- cpp_projection_mean(table$cells$value)
  warn_unsolved(estimate)
  apart <- which(outside_main_block(estimate$block))
  if (warn && length(apart) > 0) {
    raise_about(raise_warning, "undetermined", c(
      "No row links {parts} to the other parts, so their log-ratios are not determined.",
      i = "The result is arbitrary there. Choose linked columns with {.arg parts}."
    ), table, parts = apart)
  }
  stats::setNames(estimate$clr, table$schema$part_names)
}

# The parts outside the largest block of linked parts; all of them if no block is largest.
outside_main_block <- function(block) {
  sizes <- tabulate(block + 1L)
  sum(sizes == max(sizes)) > 1 | block + 1L != which.max(sizes)
}

projection_variance <- function(table, nearest) {
  parts <- ncol(table$cells$value)
  most <- most_patterns(parts)
  estimate <- cpp_projection_variance(table$cells$value, most, progress_reporter("Variance"), threads())
  if (is.null(estimate$clr)) {
    raise_error("too_large", c(
      "A table of {parts} parts with {estimate$patterns} pattern{?s} of holes is too large for the
       projection variance.",
      i = "Choose fewer {.arg parts}, or fill the holes first with {.fn replace_missing}."
    ))
  }
  warn_unsolved(estimate)
  open <- estimate$together < 2
  diag(open) <- FALSE
  if (any(open)) {
    raise_about(raise_warning, "undetermined", c(
      "Some pairs among {parts} are observed together in fewer than two rows.",
      i = "The variances of their log-ratios are not determined, and the result is arbitrary there."
    ), table, parts = which(colSums(open) > 0))
  }
  has_holes <- any(estimate$together < nrow(table$cells$value))
  variance <- estimate$clr
  # An arbitrary matrix has had its warning already.
  if (has_holes && (nearest || !any(open))) variance <- settle_indefinite(variance, nearest)
  if (!is.null(table$schema$part_names)) dimnames(variance) <- list(table$schema$part_names, table$schema$part_names)
  variance
}

# Bounds the work, which is about D^2 for each pair of patterns, and the memory for their
# intersections, of which a narrow table has few.
most_patterns <- function(parts) {
  if (parts > 5000) {
    return(0)
  }
  by_time <- sqrt(2 * 2e11 / (parts^2 + 500))
  by_memory <- sqrt(2 * 1.5e9 / (24 + 8 * ceiling(parts / 64)))
  if (parts <= 24) by_time else min(by_time, by_memory)
}

settle_indefinite <- function(variance, nearest) {
  values <- eigen(variance, symmetric = TRUE, only.values = TRUE)$values
  if (min(values) >= -1e-9 * max(abs(values), 1e-12)) {
    return(variance)
  }
  if (nearest) {
    decomposition <- eigen(variance, symmetric = TRUE)
    roots <- sqrt(pmax(decomposition$values, 0))
    return(crossprod(t(decomposition$vectors) * roots))
  }
  raise_warning("indefinite", c(
    "The estimated covariance is indefinite: its smallest eigenvalue is {signif(min(values), 3)}.",
    i = "Use {.code nearest = TRUE} for the nearest valid matrix."
  ))
  variance
}

warn_unsolved <- function(estimate) {
  if (!estimate$converged) {
    raise_warning("convergence", c(
      "The projection equations could not be solved to full precision.",
      i = "Leave out the parts that are hardly ever observed."
    ))
  }
}
