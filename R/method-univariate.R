#' Methods "lognormal" and "km": each part on its own
#'
#' These methods of [replace_rounded()] fit a distribution to each part alone,
#' and give a cell the geometric mean of that distribution within the cell's
#' bounds. They ignore the rest of the sample, so they suit parts that are hardly
#' related; where parts vary together, [`"em"`][method_em] does better. With
#' `missing = "replace"`, a missing cell gets `value`, as in [replace_missing()].
#'
#' @section Lognormal:
#' The part's log is normal, \eqn{\log x \sim N(m, s^2)}{log x ~ N(m, s^2)}. With
#' \eqn{f} and \eqn{F} the standard normal density and distribution function, and
#' \eqn{a} and \eqn{b} a cell's lower and upper bound as \eqn{(\log x - m) / s}:
#'
#' 1. Find the \eqn{m} and \eqn{s} (`coef` and `sd` in the fit) that maximise the
#'    likelihood, by Newton's method. A measured value enters by its density, and
#'    any other cell by \eqn{F(b) - F(a)}.
#' 2. Insert \deqn{\exp\left(m + s \frac{f(a) - f(b)}{F(b) - F(a)}\right).}{exp(m +
#'    s (f(a) - f(b)) / (F(b) - F(a))).}
#'
#' @section Kaplan-Meier:
#' `"km"` assumes no shape for the distribution, and helps where a part has several
#' limits. With \eqn{e_k} samples measured at the value \eqn{v_k}, and \eqn{r_k}
#' known to be at most \eqn{v_k},
#' \deqn{P(x \le v_j) = \prod_{k > j} (1 - e_k / r_k).}{P(x <= v_j) = product over k > j
#'   of (1 - e_k / r_k).}
#'
#' 1. Estimate this distribution. Cells above a limit or between two are shared
#'    among the values within their bounds, and the estimate is repeated until it
#'    settles (Turnbull's method).
#' 2. Where no value is measured within some bounds, put their mass at `frac`
#'    times the lowest limit, at the highest limit over `frac`, or at the geometric
#'    mean of two limits. So with one limit, `"km"` inserts `frac * dl`.
#' 3. Insert the geometric mean of the distribution within the cell's bounds.
#'
#' @inheritSection method_em Zeros that look like true absences
#' @references The help of zCompositions credits these two approaches to
#'   Palarea-Albaladejo, J. and Martín-Fernández, J. A. (2013), *Analytica Chimica
#'   Acta*, 764, 32-43, and (2015), *Chemometrics and Intelligent Laboratory
#'   Systems*, 143, 85-96.
#' @seealso [survival::survreg()] and [survival::survfit()] fit the same
#'   distributions, and their help gives the literature. `multLN()` and `multKM()`
#'   in the package zCompositions use them for cells under a limit.
#' @examples
#' head(replace_rounded(assay, method = "lognormal"))
#' head(replace_rounded(assay, method = "km"))
#' @name method_univariate
#' @aliases method_lognormal method_km
NULL

# fit(input, setting)                 one model for each part; NULL where nothing can be fitted
# mean_within(model, cells, setting)  the mean logs of cells, from the logs of their `lower` and
#                                     `upper` bounds and their `design`; NA where it cannot tell
# migrate_part(model)                 a part's model of format 1, in the current format
# runs_away                           can it put zeros far under every limit and value?
univariate_method <- function(fit, mean_within, migrate_part, runs_away) {
  replacement_method(
    joint = FALSE,
    uses = "value",
    learn = function(table, setting) {
      absent <- find_absences(table, setting)
      if (!runs_away) absent <- NULL
      input <- bounded_input(table, floor_absences(setting, absent, table))
      c(list(parts = fit(input, setting), absent = absent), learn_geometric_means(table))
    },
    propose = function(params, table, setting) {
      warn_unmodelled(table, which(lengths(params$parts) == 0))
      setting <- floor_absences(setting, params[["absent"]], table)
      proposal(
        zeros = filling(estimate_by_part(params$parts, mean_within, table, setting)),
        missing = if (fills_missing(setting)) constant_for_missing(params, table, setting)
      )
    },
    migrate = function(params) {
      params$parts <- lapply(params$parts, function(model) if (!is.null(model)) migrate_part(model))
      params
    }
  )
}

# A grid of estimates, with the constant rule's value wherever a model has none. It has one row if
# all the rows have the same bounds.
estimate_by_part <- function(models, mean_within, table, setting) {
  values <- constant_for_zeros(table, setting)$value
  by_row <- nrow(values) > 1 || !is.null(setting$room) || !is.null(table$design)
  values <- if (by_row) expand_grid(values, table) else part_grid(rep_len(values, length(models)))
  for (j in which(lengths(models) > 0 & count_holes(table, "zeros") > 0)) {
    rows <- if (by_row) which(table$cells$value[, j] == 0) else 1
    bounds <- cell_bounds(rows, j, setting)
    cells <- list(lower = log(bounds$lower), upper = log(bounds$upper))
    cells$design <- table$design[rows, , drop = FALSE] %||% matrix(1, length(rows), 1)
    estimates <- exp(mean_within(models[[j]], cells, setting))
    estimates <- pmin.int(estimates, bounds$upper * (1 - 1e-9))
    known <- which(estimates > bounds$lower)
    values[rows[known], j] <- estimates[known]
  }
  values
}

# The bounds of these rows' zeros in part j, under the room of each row where that leaves any.
cell_bounds <- function(rows, j, setting) {
  lower <- pmax.int(setting$lower[rows, j] %||% numeric(length(rows)), 0, na.rm = TRUE)
  upper <- grid_cells(setting$dl, rows, j)
  for (most in list(setting$room, setting$bound$ceiling)) {
    if (is.null(most)) next
    top <- grid_cells(most, rows, j)
    lowered <- which(top > lower & top < upper)
    upper[lowered] <- top[lowered]
  }
  list(lower = lower, upper = upper)
}

lognormal_method <- function() {
  univariate_method(
    fit = function(input, setting) {
      lapply(cpp_fit_lognormal(input), function(model) if (isTRUE(is.finite(model$sd))) model)
    },
    mean_within = function(model, cells, setting) {
      cpp_means_within(cells$design %*% model$coef, model$sd, cells$lower, cells$upper)
    },
    migrate_part = function(model) list(coef = model[["mean"]], sd = model[["sd"]]),
    runs_away = TRUE
  )
}

kaplan_meier_method <- function() {
  univariate_method(
    fit = function(input, setting) cpp_fit_kaplan_meier(input, setting$frac),
    mean_within = mean_of_steps,
    # Format 1 kept only what cells under a limit need.
    migrate_part = function(model) c(model, list(cumulative = NA * model$logs, unplaced = NA)),
    runs_away = FALSE
  )
}

mean_of_steps <- function(model, cells, setting) {
  means <- c(model$floor + log(setting$frac), model$means)
  mass <- c(model$unplaced, model$cumulative)
  from <- findInterval(cells$lower + 1e-12, model$logs) + 1
  to <- findInterval(cells$upper - 1e-12, model$logs) + 1
  under <- ifelse(to > 1, means[to], pmin(cells$upper, model$floor) + log(setting$frac))
  between <- (mass[to] * means[to] - mass[from] * means[from]) / (mass[to] - mass[from])
  ifelse(cells$lower == -Inf, under, between)
}
