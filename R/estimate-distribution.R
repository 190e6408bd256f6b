# The distribution of one part from its measured values and bounds, as ?coda_summary describes it.

# A distribution on the sorted `values`. Each has its `mass` and `cumulative` probability, the count
# of samples known to be `under` or at it, whether it is `fitted`, and then its `gap` to the bound.
part_law <- function(measured, lower, upper, absent) {
  fitted <- lower > 0 | upper <= min(measured, Inf)
  fit <- if (any(fitted) && length(measured) >= 3) fit_censored_lognormal(measured, lower, upper)
  placed <- place_within(fit, lower[fitted], upper[fitted])
  order <- order(c(measured, placed))
  values <- c(measured, placed)[order]
  # A non-detect whose limit equals a value lies under that value.
  under <- seq_along(values) + findInterval(values, sort(upper[!fitted]))
  cumulative <- rev(cumprod(rev(c(1 - 1 / under, 1)[-1])))
  present <- length(measured) + length(lower)
  bound <- ifelse(lower > 0, lower, upper)[fitted]
  law <- list(
    values = c(numeric(absent), values), under = c(seq_len(absent), under + absent),
    cumulative = c(seq_len(absent), absent + present * cumulative) / (absent + present),
    fitted = c(logical(absent), order > length(measured)),
    gap = c(numeric(absent), c(0 * measured, abs(placed - bound))[order]),
    rows = absent + present,
    method = c("measured", "lognormal", "Kaplan-Meier", "both")[1 + any(fitted) + 2 * any(!fitted)]
  )
  law$mass <- diff(c(0, law$cumulative))
  law$trusted <- !any(fitted) || !is.null(fit) && sum(law$mass[law$fitted]) <= 0.8 + 1e-9
  law
}

# NULL where the likelihood has no maximum.
fit_censored_lognormal <- function(measured, lower, upper) {
  fit <- cpp_fit_lognormal(list(
    values = matrix(c(measured, 0 * lower)), limit = matrix(c(NA * measured, upper)),
    lower = matrix(c(NA * measured, replace(lower, lower == 0, NA))), fills_missing = FALSE
  ))[[1]]
  if (isTRUE(is.finite(fit$sd))) fit
}

# Cells with the same bounds each get the middle of an equal slice of the law within them. Without a
# `fit`, the values only keep the cells in order.
place_within <- function(fit, lower, upper) {
  nominal <- ifelse(upper == Inf, lower * 1.001, (lower + upper) / 2)
  if (is.null(fit)) {
    return(nominal)
  }
  alike <- vctrs::vec_group_id(list2DF(list(lower = lower, upper = upper)))
  count <- tabulate(alike)[alike]
  slice <- stats::ave(seq_along(alike), alike, FUN = seq_along)
  from <- stats::plnorm(lower, fit$coef, fit$sd)
  width <- (stats::plnorm(upper, fit$coef, fit$sd) - from) / count
  placed <- stats::qlnorm(from + width * (slice - 0.5), fit$coef, fit$sd)
  # Bounds far in a tail leave the probabilities no digits.
  ifelse(placed > lower & placed < upper, placed, nominal)
}

law_figures <- function(law) {
  names <- c("mean", "lower", "upper", "geometric_mean", "sd", "q25", "median", "q75")
  figures <- stats::setNames(rep(NA_real_, length(names)), names)
  if (is.null(law)) {
    return(figures)
  }
  figures[c("q25", "median", "q75")] <- law_quantiles(law, c(0.25, 0.5, 0.75))
  if (!law$trusted) {
    return(figures)
  }
  mean <- figures[["mean"]] <- sum(law$mass * law$values)
  if (law$values[1] > 0) figures[["geometric_mean"]] <- exp(sum(law$mass * log(law$values)))
  if (law$rows > 1) {
    figures[["sd"]] <- sqrt(sum(law$mass * (law$values - mean)^2) * law$rows / (law$rows - 1))
    if (mean > 0) figures[c("lower", "upper")] <- mean_interval(law, mean)
  }
  figures
}

# Where the curve is level at a probability, the quantile is the middle of that stretch.
law_quantiles <- function(law, probabilities) {
  if (law$method == "measured") {
    return(stats::quantile(law$values, probabilities, names = FALSE))
  }
  values <- replace(law$values, law$fitted & !law$trusted, NA)
  reaching <- function(shift) values[findInterval(probabilities + shift, law$cumulative) + 1]
  (reaching(-1e-9) + reaching(1e-9)) / 2
}

mean_interval <- function(law, mean) {
  measured <- sum(!law$fitted)
  area <- cumsum(law$cumulative[-length(law$values)] * diff(law$values / mean))
  under <- law$under[-1]
  greenwood <- sum(area^2 / (under * (under - 1))) * law$rows / (law$rows - 1)
  error <- sqrt(greenwood + sum(law$mass * law$gap / mean)^2 / measured)
  t <- stats::qt(0.975, max(1, measured - 1))
  mean * exp(t * c(-error, max(error, lognormal_error(law, mean))))
}

# The relative error of a lognormal part's mean, with the variance of its logs taken from the ratio
# of the mean to the geometric mean or directly, whichever is less: a long lower tail is harmless.
lognormal_error <- function(law, mean) {
  if (law$values[1] == 0) {
    return(0)
  }
  logs <- log(law$values / mean)
  centre <- sum(law$mass * logs)
  variance <- max(0, min(-2 * centre, sum(law$mass * (logs - centre)^2)))
  sqrt(expm1(variance) / (law$rows - 1))
}

# What a plot may show: the `share` at or under each measured `value` and the lowest limit, and the
# `limits` of either kind.
law_curve <- function(law, limits, ceilings) {
  start <- if (length(limits) > 0) min(limits)
  value <- unique(sort(c(start, law$values[law$fitted %in% FALSE & law$values > 0])))
  list(
    value = as.double(value),
    share = c(0, law$cumulative)[findInterval(value, as.double(law$values)) + 1],
    limits = unique(c(limits, ceilings))
  )
}
