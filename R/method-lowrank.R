#' Method "lowrank": a few common factors
#'
#' `method = "lowrank"` of [replace_rounded()] and [replace_missing()] explains
#' the parts by a few hidden factors, such as grain size or a rock type, and
#' estimates an unknown cell from the factors of its sample. Its time grows in
#' step with the number of cells, so it suits wide tables, and those with more
#' parts than samples.
#'
#' @section Model:
#' The log of part \eqn{j} in sample \eqn{i} is
#' \deqn{z_{ij} = l_i + x_i^\top \beta_j + u_i^\top v_j + e_{ij}, \quad
#'   u_i \sim N(0, I), \quad e_{ij} \sim N(0, \sigma_j^2).}{z[i,j] = l[i] +
#'   x[i]'beta[j] + u[i]'v[j] + e[i,j],  u[i] ~ N(0, I),  e[i,j] ~ N(0, sigma[j]^2).}
#' The level \eqn{l_i} is free, so only ratios between parts count. \eqn{x_i}
#' holds 1 and the sample's `covariates`, \eqn{u_i} its factors, and \eqn{v_j} the
#' part's loadings on them. Of a cell that was not measured, the model knows its
#' limits and what `max_total` leaves for it.
#'
#' Three priors keep the fit sound where data are few.
#'
#' * Each factor's loadings are normal about 0, with a variance that is learnt.
#'   It shrinks to nothing for a factor that the data do not need.
#' * Each \eqn{\sigma_j^2} is drawn toward what the parts have in common, with the
#'   weight of four samples.
#' * The effect of a covariate is normal about 0, with a standard deviation of 2
#'   for one standard deviation of the covariate. That is 4 in logs between two
#'   equal groups, and matters only for a part that one group lacks.
#'
#' @section Algorithm:
#' The fit is by variational Bayes (Ilin and Raiko 2010), and unknown cells enter
#' by expectation propagation (Minka 2001).
#'
#' 1. Start from the principal components of the centred logs, with 0.65 of its
#'    limit in place of each non-detect.
#' 2. Regress each sample on the loadings, which gives its level and factors, and
#'    their uncertainty.
#' 3. Regress each part on the covariates and factors likewise.
#' 4. Predict each unknown cell from the rest of the table, cut that normal
#'    distribution off at the cell's limits, and let its mean and variance stand
#'    for the cell.
#' 5. Update the variances, and drop any factor that has shrunk to nothing.
#' 6. Repeat from 2 until the estimates and the \eqn{\sigma_j} move by less than
#'    `tol`, as a root mean square.
#'
#' A cell gets the exponential of its expected log. [predict()] repeats steps 2
#' and 4 on each new sample.
#'
#' @section Options:
#' Give them by name to the `replace_*()` or `fit_*()` function.
#'
#' * `rank`, integer: the most factors. By default 10, or half the number of parts
#'   if that is fewer.
#' * `tol`, positive number: 0.003 by default.
#' * `max_iter`, integer: the fit stops with a warning after so many iterations,
#'   1000 by default.
#'
#' @section Parameters of a fit:
#' `fit$models[[1]]$params` has `coef` (the \eqn{\beta_j}, for centred and scaled
#' covariates), `loadings`, `noise` (the \eqn{\sigma_j^2}) with its degrees of
#' freedom `noise_df`, and `uncertainty`, the covariance of each part's
#' coefficients and loadings.
#'
#' @references Ilin, A. and Raiko, T. (2010). Practical approaches to principal
#'   component analysis in the presence of missing values. *Journal of Machine
#'   Learning Research*, 11, 1957-2000.
#'
#'   Minka, T. P. (2001). Expectation propagation for approximate Bayesian
#'   inference. *Uncertainty in Artificial Intelligence*. arXiv:1301.2294.
#' @inheritSection method_em Gross cells
#' @seealso [method_logistic_normal], the same model for counts.
#' @examples
#' fit <- fit_rounded(assay, method = "lowrank", rank = 2)
#' round(fit$models[[1]]$params$loadings, 2)
#' @name method_lowrank
NULL

lowrank_method <- function() {
  log_ratio_method(
    options = factor_options, uses = "covariates", migrate = migrate_factors,
    fit = function(input, table, setting) {
      setting <- with_rank(setting, table, "lowrank", "multiplicative")
      name_factors(cpp_fit_lowrank(input, setting, progress_reporter("Fitting"), threads()), table)
    },
    complete = function(input, params, table, setting) {
      cpp_complete_lowrank(input, params, progress_reporter("Replacing"), threads())
    }
  )
}
