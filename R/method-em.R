#' Method "em": one normal model of all the log-ratios
#'
#' `method = "em"` of [replace_rounded()] and [replace_missing()] estimates each
#' unknown cell from the measured parts of its sample, from how the parts vary
#' together in the table, and from the cell's bounds. EM stands for
#' expectation-maximisation. It needs no complete sample or part, and suits
#' tables of up to some hundred parts.
#'
#' @section Model:
#' The centred log-ratios (see [coda_clr()]) of sample \eqn{i} are normal,
#' \deqn{\mathrm{clr}(x_i) \sim N(B' d_i, S),}{clr(x_i) ~ N(B' d_i, S),}
#' where \eqn{d_i} holds a 1 and the sample's `covariates`, centred and scaled.
#' The fit holds \eqn{B} and \eqn{S} as `coef` and `var`.
#'
#' A non-detect is known to lie under its limit, a cell such as `>100` above its
#' limit, and a missing cell anywhere. In a sample that was closed after it lost
#' its zeros, a limit is a share of the whole. With `max_total`, a sample's
#' unknown cells also share the room that its measured ones leave.
#'
#' @section Ratios or amounts:
#' In open data a limit applies to an amount, and a non-detect is a little more
#' likely in a sample that is low in everything. A model of ratios cannot see
#' that. It hardly matters for a single replacement, but with few parts it
#' overstates effects and variances. `absolute = TRUE` therefore puts
#' \eqn{\log x_i} in place of the centred log-ratios, so that a sample's overall
#' level counts too. This is the default for open data with `covariates` or with
#' cells above a limit. With `absolute = FALSE`, diluting a sample and its limits
#' only dilutes its result.
#'
#' @section Algorithm:
#' 1. Fit the factor model of `method = "lowrank"`, for a start and for its
#'    covariance \eqn{T}.
#' 2. Expectation: for each sample, find the mean and covariance of its unknown
#'    logs, given the measured ones and all the bounds together. These moments of
#'    a truncated normal distribution come from expectation propagation.
#' 3. Maximisation: regress the completed log-ratios on \eqn{d}. Add the
#'    covariances of step 2 to that of the residuals, which gives \eqn{C}, and
#'    shrink it: \eqn{S = (n C + k T) / (n + k)} for \eqn{n} samples and
#'    \eqn{k} = `shrinkage`. A prior worth a tenth of a sample keeps an effect
#'    finite where a part is never measured in some group.
#' 4. Repeat from step 2 until the estimates move by less than `tol`.
#' 5. Insert each cell's geometric mean: the exponential of its expected log.
#'
#' With `robust = TRUE` the samples follow Student's t distribution with 4
#' degrees of freedom, so that step 3 gives outlying samples little weight.
#'
#' @section Options:
#' * `robust` (`FALSE`): resist outliers?
#' * `absolute` (`NULL`; `"em"` only): model the amounts, and not only their ratios?
#' * `shrinkage` (half the number of parts): how many samples the factor model's
#'   covariance counts for.
#' * `screen` (`TRUE`): learn without the gross cells? See below.
#' * `tol` (1e-4, in logs) and `max_iter` (1000): when to stop. Reaching
#'   `max_iter` raises a warning.
#'
#' Tables whose iterations would take seconds each (some 1,000 parts) are refused.
#' A part that is never measured gets the constant of `"multiplicative"`, with a
#' warning.
#'
#' @section Multiple imputation:
#' For the training table, [draw_replacements()] fits the model again for each
#' draw, with random weights on the samples (the Bayesian bootstrap). For other
#' samples it draws \eqn{B} and \eqn{S} from the posterior that as many complete
#' samples as the fit had would give, which is a little too narrow. It then draws
#' the unknown cells within their bounds, by Gibbs sampling.
#'
#' No table shows how a part is distributed under its limit, and real parts differ from any model
#' there. So in each draw for the training table, the depths (in logs) of a part's non-detects under
#' their limit are multiplied by one lognormal factor, with mean 1 and a spread of 0.35.
#'
#' @section Gross cells:
#' One value that is 1,000 times too high would move the replacements of all other samples. So
#' `"em"`, `"mixture"`, `"lowrank"` and `"regression"` first run a quick form of [cell_outliers()].
#' A cell that is over 20 times too high or too low, and wrong with a probability over 0.95, counts
#' as missing for the model. It stays as it is in the result, and a message names it. The option
#' `screen = FALSE` trusts every cell.
#'
#' @section Zeros that look like true absences:
#' A model takes zeros for the lower tail of their part. If 6 of 80 people
#' exercise for about an hour, and the others not at all, that is untrue, and a
#' normal model would put the zeros many orders of magnitude under the limit. A
#' warning names a part with at least three zeros (and 5%) whose measured values
#' stand well apart from the limit (or, with no known limit, thin out towards the smallest), and the
#' model then takes those zeros to lie between the limit and a tenth of it. To keep them as zeros,
#' mark them with [`as_part(zeros = "structural")`][as_part].
#'
#' Whatever the rest of its sample suggests, no zero is put more than 10,000 times
#' under both its limit and the smallest measured value of its part.
#'
#' @references Cunningham, J. P., Hennig, P. and Lacoste-Julien, S. (2011). Gaussian
#'   probabilities and expectation propagation. arXiv:1111.6832.
#'
#'   Martín-Fernández, J. A., Hron, K., Templ, M., Filzmoser, P. and
#'   Palarea-Albaladejo, J. (2015). Bayesian-multiplicative treatment of count
#'   zeros in compositional data sets. *Statistical Modelling*, 15(2), 134-158.
#'   Section 5, for censored models of log-ratios.
#' @seealso [coda_mean()] with `zeros = "censored"` returns this model's mean and covariance.
#'   `lrEM()` in the package zCompositions fits a related model, and its help gives
#'   the earlier literature.
#' @examples
#' head(replace_rounded(assay, method = "em", missing = "replace"))
#' @name method_em
NULL

em_method <- function() {
  log_ratio_method(
    options = list(robust = FALSE, shrinkage = NULL, tol = 1e-4, max_iter = 1000, absolute = NULL),
    uses = "covariates",
    fit = function(input, table, setting) {
      check_em_work(table, "em")
      family <- list(df = if (setting$robust) 4 else Inf, absolute = is_absolute(table, setting))
      params <- fit_em(input, rep(1, nrow(table$cells$value)), family, table, setting)
      dimnames(params$coef) <- list(colnames(input$design), table$schema$part_names)
      params$var <- name_by_parts(params$var, table)
      c(params, describe_training(table))
    },
    complete = function(input, params, table, setting) {
      cpp_complete_em(input, params, NULL, progress_reporter("Replacing"), threads())
    },
    draw = function(input, params, table, setting) {
      drawn <- draw_em_parameters(input, params, table, setting)
      cpp_complete_em(input, drawn, draw_seed(), progress_reporter("Drawing"), threads())
    },
    migrate = function(params) {
      added <- list(coef = matrix(params$mean, 1), coef_var = matrix(1 / params$rows))
      c(params, added, absolute = FALSE)
    }
  )
}

check_em_work <- function(table, method) {
  parts <- ncol(table$cells$value)
  unknown <- parts - count_observed(table)
  check_work(20 * parts^3 + 2 * sum(unknown^3), table, method, "lowrank", most = 2e10)
}

# Whether to model the logs of the amounts, and not only their ratios.
is_absolute <- function(table, setting) {
  open <- is.na(setting$total)
  if (isTRUE(setting[["absolute"]]) && !open) {
    raise_error("argument", c(
      "{.code absolute = TRUE} needs open data, and these rows sum to {setting$total}.",
      i = "Leave it out, or say {.code total = NA}."
    ))
  }
  above <- !is.null(setting$lower) && any(setting$dl == Inf, na.rm = TRUE)
  setting[["absolute"]] %||% (open && (above || ncol(design_of(table)) > 1))
}

# `family` has the degrees of freedom `df`, and says whether the model is `absolute`.
fit_em <- function(input, weights, family, table, setting) {
  setting <- with_shrinkage(setting, table)
  c(cpp_fit_em(input, weights, family, setting, progress_reporter("Fitting"), threads()), family)
}

# The Bayesian bootstrap knows how much the unknown cells hide, but needs the training rows.
draw_em_parameters <- function(input, params, table, setting) {
  if (is_training_table(params, table)) {
    weights <- stats::rexp(params$rows)
    return(fit_em(input, weights / mean(weights), params[c("df", "absolute")], table, setting))
  }
  basis <- (if (params$absolute) diag else pivot_basis)(ncol(params$var))
  params[c("coef", "var")] <- draw_moments(
    params$coef, params$var, params$coef_var, params$rows, basis
  )
  params
}

# What draws need to know of the training table: its `rows`, the `totals` of its parts, and
# `coef_var`, the covariance of a part's coefficients over that part's variance.
describe_training <- function(table) {
  list(
    rows = nrow(table$cells$value), totals = table$stats$part_sum,
    coef_var = chol2inv(chol(crossprod(design_of(table))))
  )
}

is_training_table <- function(params, table) {
  nrow(table$cells$value) == params$rows &&
    all(abs(table$stats$part_sum / params$totals - 1) < 1e-9)
}

# A p x D `coef` and a `var` from the posterior that so many complete `rows` would give. The
# columns of `basis` span the directions in which the logs vary.
draw_moments <- function(coef, var, coef_var, rows, basis) {
  size <- ncol(basis)
  precision <- stats::rWishart(1, rows + size + 1, solve(t(basis) %*% var %*% basis) / rows)
  root <- basis %*% backsolve(chol(precision[, , 1]), diag(size))
  noise <- matrix(stats::rnorm(nrow(coef) * size), nrow(coef))
  list(coef = coef + crossprod(chol(coef_var), noise) %*% t(root), var = tcrossprod(root))
}
