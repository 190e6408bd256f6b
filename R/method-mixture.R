#' Method "mixture": a model for tables that hold several kinds of sample
#'
#' A survey mixes rock types, soils and land uses, and one normal distribution
#' fits it poorly. `method = "mixture"`, in [replace_rounded()] and
#' [replace_missing()], estimates each non-detect or missing value from the
#' samples that resemble its own. It needs no labels for those kinds, and on
#' real surveys of some hundred rows it is usually the most accurate method.
#'
#' @section Model:
#' The logarithms \eqn{y} of a sample's amounts have the density
#' \deqn{p(y) = \sum_k \pi_k \, t_{10}(y;\ B_k d,\ S_k),}{p(y) = sum_k pi_k t10(y; B_k d, S_k),}
#' a mixture of Student distributions with 10 degrees of freedom. Component
#' \eqn{k} has the share \eqn{\pi_k}{pi_k}, the centre \eqn{B_k d} and the
#' scatter matrix \eqn{S_k}, and \eqn{d} holds 1 and the sample's `covariates`.
#' An unknown cell gets the exponential of
#' \deqn{\sum_k r_k \, E(y \mid \mathrm{measured\ cells, bounds}, k),}{sum_k r_k
#'   E(y | measured cells, bounds, k),}
#' where the membership \eqn{r_k} is proportional to
#' \eqn{\pi_k L_k^{0.8}}{pi_k L_k^0.8}, and \eqn{L_k} is the likelihood of the
#' sample's measured cells and bounds. The power softens the borders between
#' components. Bounds are detection limits, upper limits, and the room that
#' `max_total` leaves.
#'
#' In closed data only ratios count, and \eqn{y} is the centred log-ratio. In
#' open data, such as trace elements in ppm, a sample's overall level is
#' information too, so two thirds of the mixtures that are averaged (step 4) model
#' the logarithms themselves. Where it fits better, each part's logarithms are
#' first transformed by a smooth curve that shortens a long upper tail (the fit's
#' `bend`), and the estimate is transformed back. New rows for
#' [predict()][codazero_fit] must be in the units of the fit.
#'
#' @section Algorithm:
#' 1. Fit one normal distribution, as [`method = "em"`][method_em] does.
#' 2. Divide the samples into groups, by k-means on a projection of their
#'    log-ratios. The projections are fixed, so the result needs no seed and
#'    does not depend on the order of rows or parts.
#' 3. Take 16 steps of expectation-maximisation (EM). Each finds every sample's
#'    memberships and expected logarithms, and then each component's centre and
#'    scatter. These are shrunk toward those of the whole table, so a small
#'    component is safe.
#' 4. Repeat steps 2 and 3 for 12 mixtures, from 3 components up to one for
#'    every 30 rows (or 1.5 rows a part, if that is more), and at most 14.
#' 5. Average their estimates. Each mixture gives up part of its weight to the
#'    single distribution, as much as best predicts samples that are left out of
#'    the fit (stacking). So a table of one kind stays near `"em"`.
#'
#' A table with room for only one component (under 60 rows, or under 3 rows a
#' part) gets the result of `"em"`.
#'
#' @section Options:
#' | Option | Type | Meaning |
#' |---|---|---|
#' | `components` | integer | The most components of a mixture. `NULL` decides as in step 4 |
#' | `mixtures` | integer | How many to average (12). Time grows in step with it |
#' | `shrinkage`, `tol`, `max_iter` | numbers | As for `"em"`, in step 1 |
#'
#' @section Multiple imputation:
#' For each table, [draw_replacements()] fits one mixture anew, without that curve,
#' to randomly weighted rows (the Bayesian bootstrap). It then draws each
#' sample's component, and its unknown cells within their bounds. For rows other
#' than those of the fit, each component's parameters come from the posterior
#' that as many complete rows would give, which is a little too narrow.
#'
#' @section Parameters of a fit:
#' A fit holds a list of `mixtures`. Each has its `weight`, `df`, `on_ratios`,
#' `bend` and `components`, and each component its `share`, `coef` (\eqn{B_k}), `var`
#' (\eqn{S_k}), and the `rows` and `coef_var` that say how well those are known.
#' The components serve the estimate: they are no classification of the samples.
#'
#' @inheritSection method_em Gross cells
#' @inheritSection method_em Zeros that look like true absences
#' @section When not to use it:
#' It takes some 40 times as long as `"em"`, and gains nothing where the
#' log-ratios are normal. Tables that would take many minutes are refused. No
#' model can see the shape of a distribution under its limit, so a part that is
#' mostly non-detects stays uncertain.
#'
#' @references The censored model of each component extends section 5 of
#'   Martín-Fernández, J. A., Hron, K., Templ, M., Filzmoser, P. and
#'   Palarea-Albaladejo, J. (2015). Bayesian-multiplicative treatment of count
#'   zeros in compositional data sets. *Statistical Modelling*, 15(2), 134-158.
#'
#'   Stacking is described in the help of `loo_model_weights()` in the package
#'   loo, <https://mc-stan.org/loo/reference/loo_model_weights.html>.
#' @seealso [compare_methods()], to see whether it pays on your table.
#' @examples
#' # Simulated: two rock types, in which Ni follows Cr in opposite ways
#' set.seed(1)
#' rock <- rep(c(-1, 1), 100)
#' cr <- rnorm(200)
#' logs <- cbind(Fe = 9 + rock, Ti = 6 - rock, Cr = 4 + cr, Ni = 3 + rock * cr)
#' truth <- exp(logs + rnorm(800, sd = 0.2))
#' dl <- c(Fe = 0, Ti = 0, Cr = 0, Ni = 12)
#' x <- censor_below(truth, dl)
#'
#' coda_distortion(truth, replace_rounded(x, dl, "em"))
#' coda_distortion(truth, replace_rounded(x, dl, "mixture"))
#' @name method_mixture
NULL

mixture_method <- function() {
  log_ratio_method(
    options = list(components = NULL, mixtures = 12, shrinkage = NULL, tol = 1e-4, max_iter = 1000),
    uses = "covariates",
    fit = function(input, table, setting) {
      plan <- plan_mixtures(table, setting)
      check_mixture_work(plan, table)
      family <- list(absolute = nrow(plan) == 0 && is_absolute(table, setting), bend = TRUE)
      params <- fit_mixtures(input, rep(1, nrow(input$values)), plan, family, table, setting)
      c(params, list(plan = plan), describe_training(table)[c("rows", "totals")])
    },
    complete = function(input, params, table, setting) {
      cpp_complete_mixtures(input, params$mixtures, NULL, progress_reporter("Replacing"), threads())
    },
    draw = function(input, params, table, setting) {
      drawn <- if (is_training_table(params, table)) {
        bootstrap_mixture(input, params, table, setting)
      } else {
        draw_mixture(params$mixtures)
      }
      cpp_complete_mixtures(input, drawn, draw_seed(), progress_reporter("Drawing"), threads())
    }
  )
}

# One row for each mixture to fit, and none where the table has room for only one component.
plan_mixtures <- function(table, setting) {
  size <- dim(table$cells$value)
  most <- min(setting$components %||% min(14, size[1] %/% max(30, 1.5 * size[2])), size[1])
  seed <- seq_len(if (most > 1) setting$mixtures else 0)
  data.frame(
    components = as.integer(round(most * (min(3, most) / most)^((seed - 1) / max(1, seed - 1)))),
    on_ratios = !is.na(setting$total) | seed %% 3 == 1, seed = seed
  )
}

check_mixture_work <- function(plan, table) {
  parts <- ncol(table$cells$value)
  unknown <- parts - count_observed(table)
  check_em_work(table, "mixture")
  check_work(sum(plan$components) * sum(parts^2 + 2 * unknown^3), table, "mixture", "em", 1e11)
}

# `family` says whether the first normal law is `absolute`, and whether the logs may get a `bend`.
fit_mixtures <- function(input, weights, plan, family, table, setting) {
  options <- c(family, with_shrinkage(setting, table))
  cpp_fit_mixtures(input, weights, plan, options, progress_reporter("Fitting"), threads())
}

# This and draw_mixture() give the normal law to start from, and one mixture to draw from.
bootstrap_mixture <- function(input, params, table, setting) {
  plan <- params$plan
  # Where the level is information, a model of ratios alone overstates the effects of covariates.
  plan$on_ratios[] <- all(plan$on_ratios)
  if (nrow(plan) > 0) plan <- plan[sample.int(nrow(plan), 1), ]
  weights <- stats::rexp(params$rows)
  family <- list(absolute = !params$mixtures[[1]]$on_ratios, bend = FALSE)
  mixtures <- fit_mixtures(input, weights / mean(weights), plan, family, table, setting)$mixtures
  list(mixtures[[1]], pick_mixture(mixtures))
}

draw_mixture <- function(mixtures) {
  drawn <- pick_mixture(Filter(function(mixture) all(mixture$bend$skew == 0), mixtures))
  basis <- (if (drawn$on_ratios) pivot_basis else diag)(length(drawn$bend$skew))
  drawn$components <- lapply(drawn$components, function(known) {
    moments <- draw_moments(t(known$coef), known$var, known$coef_var, known$rows, basis)
    replace(known, c("coef", "var"), list(t(moments$coef), moments$var))
  })
  list(mixtures[[1]], drawn)
}

pick_mixture <- function(mixtures) {
  mixtures[[sample.int(length(mixtures), 1, prob = vapply(mixtures, `[[`, 0, "weight"))]]
}
