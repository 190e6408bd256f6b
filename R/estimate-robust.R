# The reweighted minimum covariance determinant estimator of robustbase, on ilr coordinates.

fewest_robust_rows <- function(parts) max(6, 2 * parts)

# The clr `mean` and `var` of the complete rows, their number `rows`, and the consistency
# `factor` that robustbase has applied to `var`.
robust_moments <- function(table) {
  parts <- ncol(table$cells$value)
  complete <- count_observed(table) == parts
  check_robust_size(sum(complete), parts)
  if (!all(complete)) {
    raise_about(raise_message, "complete_rows", c(
      "The robust estimate is fitted on the {sum(complete)} complete rows, without {rows}."
    ), table, rows = which(!complete))
  }
  clr <- cpp_clr(table$cells$value[complete, , drop = FALSE], threads())
  # The search draws random subsets. It is affine equivariant, so with a fixed seed and rows in an
  # order that the data decide, neither the basis nor the order of the input matters.
  radius <- sqrt(rowSums(sweep(clr, 2, colMeans(clr))^2))
  basis <- pivot_basis(parts)[rank(colMeans(clr), ties.method = "first"), , drop = FALSE]
  # robustbase's tolerances are absolute.
  unit <- max(stats::median(radius), 1e-6)
  fit <- with_seed(1, fit_mcd(clr[order(radius), , drop = FALSE] %*% basis / unit))
  if (is.null(fit)) {
    raise_error("singular", c(
      "The robust covariance is singular: in half of the rows or more, some log-ratio is constant.",
      i = "Proportional parts, repeated rows and many zeros replaced by one constant cause this.",
      i = "Leave such a part out with {.arg parts}, or replace with {.code method = \"em\"}."
    ))
  }
  variance <- unit^2 * basis %*% fit$cov %*% t(basis)
  if (!is.null(table$schema$part_names)) dimnames(variance) <- list(table$schema$part_names, table$schema$part_names)
  list(
    mean = stats::setNames(unit * as.vector(basis %*% fit$center), table$schema$part_names),
    var = (variance + t(variance)) / 2, rows = sum(complete), factor = prod(fit$cnp2)
  )
}

check_robust_size <- function(rows, parts) {
  if (rows < fewest_robust_rows(parts)) {
    raise_error("too_few_rows", c(
      "A robust estimate for {parts} parts needs {fewest_robust_rows(parts)} complete rows, and
       {.arg x} has {rows}.",
      i = "Choose fewer {.arg parts}, or fill the holes first with {.fn replace_rounded},
           {.fn replace_counts} or {.fn replace_missing}."
    ))
  }
  if (parts > 200) {
    raise_error("too_large", c(
      "A robust estimate takes at most 200 parts, and {.arg x} has {parts}.",
      i = "Choose fewer {.arg parts}."
    ))
  }
}

# NULL if the fit is singular, which robustbase reports in a field, with a warning, or by failing
# to invert the covariance.
fit_mcd <- function(coordinates) {
  fit <- tryCatch(
    suppressWarnings(robustbase::covMcd(coordinates, names = FALSE)),
    error = function(condition) NULL
  )
  if (!is.null(fit) && is.null(fit$singularity) && rcond(fit$cov) > 1e-12) fit
}
