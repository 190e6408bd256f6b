# Each part on its own: the geometric mean under the limit, from a fit to that part alone.
#
#   fit(table, limits, setting)  one element for each part; NULL where nothing can be fitted
#   mean_below(model, bounds, setting)  the mean log under each log limit
univariate_method <- function(fit, mean_below) {
  replacement_method(
    uses = "value",
    learn = function(table, setting) {
      c(list(parts = fit(table, censoring_limits(table, setting), setting)), learn_geometric_means(table))
    },
    propose = function(params, table, setting) {
      unfitted <- lengths(params$parts) == 0
      warn_unmodelled(table, which(unfitted), setting)
      limits <- setting$dl
      if (ncol(limits) == 1) limits <- limits[, rep(1, length(unfitted)), drop = FALSE]
      values <- setting$frac * limits
      for (j in which(!unfitted & count_holes(table, "zeros") > 0)) {
        values[, j] <- exp(mean_below(params$parts[[j]], log(limits[, j]), setting))
      }
      proposal(
        zeros = filling(pmin(values, limits * (1 - 1e-9))),
        missing = if (setting$missing == "replace") constant_for_missing(params, table, setting)
      )
    }
  )
}

lognormal_method <- function() {
  univariate_method(
    fit = function(table, limits, setting) {
      fits <- cpp_fit_lognormal(table$cells$value, limits)
      Map(function(mean, sd) if (is.finite(sd)) c(mean = mean, sd = sd), fits$mean, fits$sd)
    },
    mean_below = function(model, bounds, setting) {
      cpp_means_below(model[["mean"]], model[["sd"]], bounds)
    }
  )
}

kaplan_meier_method <- function() {
  univariate_method(
    fit = function(table, limits, setting) {
      limits <- expand_grid(limits, table)
      lapply(seq_len(ncol(limits)), function(j) {
        stated <- log(limits[which(table$cells$value[, j] == 0), j])
        summarise_steps(cpp_fit_kaplan_meier(table$cells$value, limits, j), stated, setting$frac)
      })
    },
    mean_below = function(model, bounds, setting) {
      below <- findInterval(bounds - 1e-12, model$logs)
      ifelse(below > 0, model$means[pmax(below, 1)], pmin(bounds, model$floor) + log(setting$frac))
    }
  )
}

# The mean log up to each step. The curve cannot place the mass under its first step, so that goes
# at `frac` of the `floor`: the first step, or the lowest limit if that is lower.
summarise_steps <- function(curve, limits, frac) {
  steps <- seq_along(curve$logs)
  if (length(steps) == 0) {
    return(NULL)
  }
  floor <- min(curve$logs[1], limits, na.rm = TRUE)
  mass <- diff(c(curve$unplaced, curve$cumulative))
  sums <- curve$unplaced * (floor + log(frac)) + cumsum(mass * curve$logs)
  # The fit keeps the steps that the training limits need, and 200 more for new limits.
  needed <- findInterval(limits - 1e-12, curve$logs)
  kept <- steps %in% c(needed, round(seq(1, length(steps), length.out = 200)))
  list(logs = curve$logs[kept], means = (sums / curve$cumulative)[kept], floor = floor)
}
