# Simulated amounts of two kinds of sample, in which p4 follows p3 in opposite ways. The last part
# is the largest.
two_kinds <- function(n) {
  kind <- rep_len(c(-1, 1), n)
  driver <- stats::rnorm(n)
  logs <- cbind(p1 = 3 + kind, p2 = 3 - kind, p3 = 2 + driver, p4 = 1 + kind * driver, p5 = 7)
  exp(logs + stats::rnorm(5 * n, sd = 0.2) + stats::rnorm(n, sd = 0.3))
}

# The expected log of part `j` of one open `row`, whose other parts are measured, by numerical
# integration over `bounds` under the formulas of ?method_mixture.
literal_mixture_log <- function(mixtures, row, j, bounds, design = 1) {
  under <- function(component, mixture) {
    bend <- function(y, part = seq_along(row)) {
      with(lapply(mixture$bend, `[`, part), y + skew * (sqrt(scale^2 + (y - centre)^2) - scale))
    }
    # Ratios are taken to a measured part.
    reference <- setdiff(seq_along(row), j)[1]
    map <- diag(length(row))
    if (mixture$on_ratios) map <- replace(map, cbind(seq_along(row), reference), -1)[-reference, ]
    at <- which(map[, j] == 1)
    var <- map %*% component$var %*% t(map)
    gap <- drop(map %*% (replace(bend(log(row)), j, 0) - component$coef %*% design))
    slopes <- solve(var[-at, -at], var[-at, at])
    distance <- sum(gap[-at] * solve(var[-at, -at], gap[-at]))
    size <- nrow(map) - 1
    df <- mixture$df
    stretch <- if (df < Inf) (df + distance) / (df + size) else 1
    kernel <- if (df < Inf) (1 + distance / df)^(-(df + size) / 2) else exp(-distance / 2)
    centre <- sum(slopes * gap[-at]) - gap[at]
    sd <- sqrt(stretch * (var[at, at] - sum(slopes * var[-at, at])))
    grid <- seq(max(log(bounds[1]), -6), min(log(bounds[2]), 12), length.out = 20001)
    bent <- bend(grid, j)
    middles <- (bent[-1] + bent[-20001]) / 2
    mass <- stats::dnorm(middles, centre, sd) * diff(bent) + 1e-300
    likelihood <- sum(mass) * kernel / sqrt(det(var[-at, -at]))
    expected <- stats::approx(bent, grid, stats::weighted.mean(middles, mass))$y
    c(component$share * likelihood^0.8, expected)
  }
  sum(vapply(mixtures, function(mixture) {
    each <- vapply(mixture$components, under, numeric(2), mixture)
    mixture$weight * stats::weighted.mean(each[2, ], each[1, ])
  }, 0))
}

# The same with a long upper tail in every part.
skewed_kinds <- function(n) {
  logs <- log(two_kinds(n))
  exp(logs + 0.25 * pmax(sweep(logs, 2, colMeans(logs)), 0)^2)
}

mixtures_of <- function(fit) fit$models[[1]]$params$mixtures
