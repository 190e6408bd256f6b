model_methods <- list(
  list(method = "em"), list(method = "em", robust = TRUE), list(method = "regression"),
  list(method = "regression", robust = TRUE), list(method = "lowrank"),
  list(method = "lognormal"), list(method = "km")
)

# Cells that are known only by their bounds; 0 and Inf stand for none.
bounded_part <- function(lower, upper) {
  text <- sprintf("[%.17g, %.17g]", lower, upper)
  as_part(sub("^\\[0, (.*)]", "<\\1", sub("^\\[(.*), Inf]", ">\\1", text)))
}

# The mean and variance of a standard normal variable between two bounds, by quadrature.
integrated_moments <- function(lower, upper) {
  peak <- min(max(0, lower), upper)
  integral <- function(power) {
    weighted <- function(z) (z - peak)^power * exp((peak^2 - z^2) / 2)
    stats::integrate(weighted, lower, upper, rel.tol = 1e-11)$value
  }
  moments <- c(integral(1), integral(2)) / integral(0)
  c(mean = peak + moments[1], var = moments[2] - moments[1]^2)
}

# A fit of "em" for parts a, b and c, whose log(a / c) and log(b / c) have exactly this law.
known_normal_fit <- function(mean, variance, ...) {
  x <- data.frame(a = c(1, 2, 3, 1) / 9, b = c(2, 1, 4, 5) / 9, c = c(3, 3, 1, 2) / 9)
  fit <- fit_rounded(x, method = "em", total = NA, missing = "replace", ...)
  lift <- rbind(diag(2), 0) - 1 / 3
  fit$models[[1]]$params[c("coef", "var", "coef_var", "rows", "smallest")] <- list(
    t(lift %*% mean), lift %*% variance %*% t(lift), matrix(1e-12), 1e12, rep(1e-99, 3)
  )
  fit
}

# Values as two laboratories would report them: with limits of detection, of quantification and of
# range. `surv` is the same for the package survival.
three_ways_censored <- function(values) {
  limits <- rbind(c(0.2, 0.5, 4), c(0.4, 0.8, 7))[rep_len(1:2, length(values)), ]
  ends <- cbind(0, limits, Inf)
  class <- rowSums(values > ends)
  measured <- class == 3
  lower <- ifelse(measured, values, ends[cbind(seq_along(values), class)])
  upper <- ifelse(measured, values, ends[cbind(seq_along(values), class + 1)])
  part <- as_part(values)
  part[!measured] <- bounded_part(lower[!measured], upper[!measured])
  surv <- survival::Surv(
    replace(lower, lower == 0, NA), replace(upper, upper == Inf, NA), type = "interval2"
  )
  list(part = part, surv = surv, lower = lower, upper = upper, measured = measured)
}

# Simulated minutes of a day, in which only the first people do any vigorous exercise.
time_use <- function(people = 80, active = 6) {
  minutes <- function(count, typical, spread) stats::rlnorm(count, log(typical), spread)
  close_rows(total = 1440, cbind(
    sleep = minutes(people, 480, 0.1), sitting = minutes(people, 600, 0.2),
    light = minutes(people, 300, 0.3),
    vigorous = c(minutes(active, 35, 0.6), rep(0, people - active))
  ))
}
