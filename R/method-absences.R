# Zeros that are not the lower tail of their part. To explain a wide gap between the limit and the
# measured values, a normal law needs a huge variance, and then puts the zeros absurdly low.

# No zero goes more than this many times under its limit.
deepest_zero <- 1e4

# The parts whose zeros look like true absences, which it says.
find_absences <- function(table, setting) {
  stats <- table$stats
  zeros <- count_holes(table, "zeros")
  share <- zeros / (nrow(table$cells$value) - stats$part_missing - stats$part_structural)
  many <- zeros >= 3 & share >= 0.05 & stats$part_sum > 0
  if (!fills_zeros(setting) || !any(many)) {
    return(integer())
  }
  limits <- setting$dl
  lowest <- if (nrow(limits) == 1) as.vector(limits) else grid_at_zeros(limits, table)$least
  # Most parts are measured down to their limit, and need no closer look.
  suspects <- which(many & (share >= 0.3 | stats$part_smallest > 3 * lowest))
  absent <- suspects[vapply(suspects, looks_absent, NA, table, setting)]
  if (may_guess_limits(setting)) absent <- sort(union(absent, unlimited_absences(table, lowest)))
  warn_absences(table, absent, "A model takes such zeros to be at least a tenth of the limit.")
  absent
}

may_guess_limits <- function(setting) is.null(setting$given[["dl"]] %||% setting$given[["delta"]])

warn_absences <- function(table, parts, consequence) {
  if (length(parts) > 0) {
    raise_about(raise_warning, "absences", c(
      "The zeros in {parts} look like true absences: the measured values do not run down to them.",
      i = consequence,
      i = "If they are true absences, mark them with {.code as_part(zeros = \"structural\")}.",
      i = "If not, check the limit in {.arg dl} and its unit."
    ), table, parts = parts)
  }
}

# A limit that is only the part's smallest value leaves no gap to see. But if many values lie under
# it, the measured ones crowd against it, and here they thin out towards it instead.
unlimited_absences <- function(table, limits) {
  zeros <- count_holes(table, "zeros")
  measured <- count_values(table)
  guessed <- limits == table$stats$part_smallest
  suspects <- which(guessed & measured >= 8 & zeros >= pmax(5, measured / 4))
  if (length(suspects) == 0) {
    return(integer())
  }
  rows <- spaced_rows(table)
  level <- 0.025 / length(suspects)
  suspects[vapply(suspects, function(j) {
    values <- table$cells$value[rows, j]
    thins_out(log(values[which(values > 0)]), zeros[j] / (zeros[j] + measured[j]), level)
  }, NA)]
}

# The mean of the `logs` lies so many standard deviations above their smallest. That must be nearer
# to what a whole normal law gives than to one that has lost this `share`, and beyond chance.
thins_out <- function(logs, share, level) {
  # An instrument's noise runs evenly down to 0, which in logs is a thin tail too.
  if (!isTRUE(diff(sort(unique(logs))[c(1, 5)]) < log(2.5))) {
    return(FALSE)
  }
  count <- length(logs)
  cut <- stats::qnorm(share)
  mills <- stats::dnorm(cut) / (1 - share)
  censored <- (mills - cut) / sqrt(1 - mills * (mills - cut))
  whole <- stats::qnorm(1 - 0.625 / (count + 0.25))
  chance <- censored + stats::qnorm(1 - level) / sqrt(count)
  # Major oxides have a long lower tail, which looks the same where less than the mode is lost.
  skewed <- if (share < 0.38) 2.6
  # A few rows with a lower limit make a long tail too, but not a broad one.
  depths <- (mean(logs) - sort(logs)[c(1, ceiling(count / 50))]) / stats::sd(logs)
  depths[1] > max(chance, skewed, (censored + whole) / 2) && (count <= 50 || depths[2] > 1.75)
}

looks_absent <- function(j, table, setting) {
  values <- table$cells$value[, j]
  # A cell with a lower bound is present, at that amount or more.
  lower <- setting$lower[, j]
  values[which(lower > 0)] <- lower[which(lower > 0)]
  limits <- grid_cells(setting$dl, which(values == 0), j)
  if (table$stats$part_structural[j] > 0) {
    limits <- limits[table$cells$kind[which(values == 0), j] != kind_code("structural")]
  }
  if (length(limits) < 3) {
    return(FALSE)
  }
  # Where limits differ, the gap must be there above nearly all of them.
  heights <- log(values[which(values > 0)]) - log(sort(limits)[ceiling(0.9 * length(limits))])
  share <- length(limits) / (length(limits) + length(heights))
  mean(heights) > log(5) && is_no_lower_tail(heights, share)
}

# `heights` are the logs of the measured values over the limit, and `share` is that of the zeros.
is_no_lower_tail <- function(heights, share) {
  count <- length(heights)
  # The share of zeros that the measured values predict by themselves.
  predicted <- if (count > 1) {
    stats::pt(-mean(heights) / (stats::sd(heights) * sqrt(1 + 1 / count)), count - 1)
  }
  # How far under the limit a normal law with this share and this mean height puts its zeros.
  z <- stats::qnorm(share)
  depth <- mean(heights) * (stats::dnorm(z) / share + z) / (stats::dnorm(z) / (1 - share) - z)
  isTRUE(predicted < share / 200) || depth > log(deepest_zero)
}

# The setting, with a tenth of the limit as the lower bound of the zeros in the `absent` parts.
floor_absences <- function(setting, absent, table) {
  if (length(absent) == 0) {
    return(setting)
  }
  floors <- array(NA_real_, dim(table$cells$value))
  floors[, absent] <- expand_grid(setting$dl, table)[, absent] / 10
  setting$lower <- coalesce_grids(setting$lower, floors, table)
  setting
}

# Whatever the rest of its row suggests, a zero stays within reach of its limit, or of the
# `smallest` value of its part if that is lower.
hold_near_limits <- function(values, smallest, table, setting) {
  if (is.null(smallest) || !fills_zeros(setting)) {
    return(values)
  }
  zeros <- which(table$cells$value == 0)
  parts <- (zeros - 1L) %/% nrow(values) + 1L
  low <- which(values[zeros] < smallest[parts] / deepest_zero)
  if (length(low) > 0) {
    limits <- grid_cells(setting$dl, zeros[low] - (parts[low] - 1) * nrow(values), parts[low])
    floors <- pmin(limits, smallest[parts[low]], na.rm = TRUE) / deepest_zero
    values[zeros[low]] <- pmax(values[zeros[low]], floors)
  }
  values
}
