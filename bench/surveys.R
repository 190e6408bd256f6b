# The error of the model-based methods on real geochemical surveys.
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing("mvoutlier")
set.seed(1)
surveys <- survey_tables()
cases <- expand.grid(share = c(0.15, 0.35), name = names(surveys), stringsAsFactors = FALSE)
methods <- c("multiplicative", "em", "mixture")

rounded_errors <- function(name, share) {
  truth <- surveys[[name]]
  errors <- function(case, methods, ...) {
    vapply(methods, function(method) {
      error_of(case$truth, replace_rounded(case$x, case$dl, method, ...))
    }, 0)
  }
  open <- censor_at(truth, share, total = NA)
  # lrEM stops at a row with one observed part, so beside it no method is given those.
  kept <- rowSums(open$x > 0) > 1
  shared <- list(truth = truth[kept, ], x = open$x[kept, ], dl = open$dl)
  ours <- errors(open, methods, total = NA)
  c(
    ours,
    shared = if (all(kept)) ours else errors(shared, methods, total = NA), rows = sum(kept),
    lrEM = peer_em(shared, closure = 2 * max(rowSums(truth))),
    closed = errors(censor_at(truth / rowSums(truth), share), c("em", "mixture"))
  )
}
# lrEM takes most of the time, so the cases share the cores where R can fork.
cores <- if (.Platform$OS.type == "unix") as.integer(Sys.getenv("MC_CORES", 2)) else 1
errors <- as.data.frame(do.call(rbind, parallel::mcmapply(
  rounded_errors, cases$name, cases$share,
  SIMPLIFY = FALSE, USE.NAMES = FALSE, mc.preschedule = FALSE, mc.cores = cores
)))
gain <- errors$mixture / errors$em
closed_gain <- errors$closed.mixture / errors$closed.em

details_header("Real surveys, rounded zeros: msd", c(
  "Survey", "Size", "Censored", "0.65 dl", "em", "mixture", "mixture / em", "The same, closed"
))
for (i in seq_len(nrow(cases))) {
  table_row(
    cases$name[i], paste(dim(surveys[[cases$name[i]]]), collapse = " x "),
    paste0(100 * cases$share[i], "%"),
    show_errors(unlist(errors[i, methods])),
    sprintf("%.2f", c(gain[i], closed_gain[i]))
  )
}

details_header("Real surveys beside lrEM, on the rows with two observed parts or more: msd", c(
  "Survey", "Rows", "Censored", "0.65 dl", "em", "mixture", "lrEM"
))
for (i in seq_len(nrow(cases))) {
  table_row(
    cases$name[i], errors$rows[i], paste0(100 * cases$share[i], "%"),
    show_errors(unlist(errors[i, c(paste0("shared.", methods), "lrEM")]))
  )
}

details_header("Real surveys, a tenth of the cells missing: msd", c(
  "Survey", "multiplicative", "em", "mixture", "mixture / em"
))
missing_gain <- vapply(names(surveys), function(name) {
  x <- simulate_missing(surveys[[name]], 0.1)
  row <- vapply(methods, function(method) {
    error_of(surveys[[name]], replace_missing(x, method, total = NA))
  }, 0)
  table_row(name, show_errors(row), sprintf("%.2f", row[["mixture"]] / row[["em"]]))
  row[["mixture"]] / row[["em"]]
}, 0)

table_header("Real surveys: geometric means", c("Measure", "Result", "Target", "Met"))
report_at_most("mixture / em", exp(mean(log(gain))), 0.8)
report_at_most("mixture / em, worst survey", max(gain, closed_gain), 1.05)
both_ran <- paste0(" (lrEM fails on ", sum(is.na(errors$lrEM)), " of ", nrow(cases), ")")
without_target <- list(
  closed_gain, missing_gain, errors$mixture / errors$multiplicative,
  errors$em / errors$multiplicative, errors$shared.mixture / errors$lrEM,
  errors$shared.em / errors$lrEM
)
measures <- c(
  "mixture / em, closed", "mixture / em, missing values", "mixture / 0.65 dl", "em / 0.65 dl",
  paste0(c("mixture / lrEM", "em / lrEM"), both_ran)
)
for (i in seq_along(measures)) {
  table_row(measures[i], round(geometric_mean(without_target[[i]]), 2), "", "")
}
