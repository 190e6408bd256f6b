# The calls whose results on clean input are pinned in fixtures/pinned.rds by tools/save-pins.R.

with_seed_one <- function(code) withr::with_seed(1, code)

pin_tables <- function() {
  whole <- factor_composition(40, 6)
  case <- censored_case(whole, 0.15)
  case$x[rowSums(case$x > 0) < 2, ] <- whole[rowSums(case$x > 0) < 2, ]
  size <- 500 * exp(stats::rnorm(40, sd = 0.5))
  limits <- outer(sample(c(1, 1.6), 40, TRUE), 500 * case$dl)
  lost <- punch_holes(whole, 0.1)
  list(
    whole = whole, closed = close_rows(case$x), dl = case$dl, limits = limits,
    open = whole * size * (whole * size >= limits), lost = lost, lost_open = lost * size,
    both = replace(case$x * 500, is.na(lost) & rowSums(case$x > 0) > 4, NA),
    counts = random_counts(30, 8), groups = rep(c("a", "b"), 20)
  )
}

# Closed forms agree to rounding error, and iterative fits to some multiples of their `tol`.
pin_tolerance <- function(method) {
  switch(method,
    em = , regression = 1e-3, lowrank = , logistic_normal = 2e-2, lognormal = 1e-7, 1e-10
  )
}

pins_of <- function(prefix, methods, calls) {
  pins <- list()
  for (method in methods) {
    for (case in names(calls)) {
      pins[[paste(prefix, method, case)]] <- list(
        call = eval(bquote(function(t) .(calls[[case]])), rlang::env(method = method)),
        tolerance = pin_tolerance(method)
      )
    }
  }
  pins
}

pin_calls <- function() {
  rounded <- c(
    "multiplicative", "simple", "additive", "fry", "lognormal", "km", "em", "regression", "lowrank"
  )
  counts <- c("gbm", "sq", "laplace", "jeffreys", "perks", "czm", "logistic_normal")
  c(
    pins_of("rounded", rounded, alist(
      closed = replace_rounded(t$closed, t$dl, method),
      open = replace_rounded(t$open, t$limits, method),
      both = replace_rounded(t$both, 500 * t$dl, method, missing = "replace", total = NA),
      groups = replace_rounded(t$closed, t$dl, method, groups = t$groups),
      predict = predict(fit_rounded(t$closed[1:30, ], t$dl, method), t$closed[31:40, ])
    )),
    pins_of("rounded", c("em", "regression"), alist(
      robust = replace_rounded(t$closed, t$dl, method, robust = TRUE)
    )),
    pins_of("counts", counts, alist(
      proportions = replace_counts(t$counts, method),
      unadjusted = replace_counts(t$counts, method, adjust = FALSE, output = "counts"),
      predict = predict(fit_counts(t$counts[1:20, ], method, output = "clr"), t$counts[21:30, ])
    )),
    pins_of("missing", c("multiplicative", "projection", "em", "knn", "lowrank"), alist(
      closed = replace_missing(t$lost, method, remainder = FALSE),
      open = replace_missing(t$lost_open, method),
      predict = predict(fit_missing(t$lost[1:30, ], method, remainder = FALSE), t$lost[31:40, ])
    )),
    pins_of("closed", "form", alist(
      posterior = dirichlet_mean(t$counts), mean = coda_mean(t$lost), var = coda_var(t$lost),
      clr = coda_clr(t$whole), alr = coda_alr(t$whole), ilr = coda_ilr(t$whole),
      distance = c(coda_dist(t$whole)), atypicality = coda_atypicality(t$whole),
      censored = censor_below(t$whole, t$dl), states = coordinate_states(t$closed, dl = t$dl)$value
    ))
  )
}
