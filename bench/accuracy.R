# The error of the model-based methods.
source("bench/helpers.R")
source("bench/tables.R")
# multLN() finds its helpers only when the package is attached.
suppressMessages(library(zCompositions))
set.seed(2)
tables <- c(real_tables(), simulated_tables())

rounded_errors <- function(case) {
  ours <- function(...) error_of(case$truth, replace_rounded(case$x, case$dl, ...))
  c(
    constant = ours(), multLN = error_of(case$truth, zCompositions::multLN(case$x, 0, case$dl)),
    lrEM = peer_em(case), lrSVD = error_of(case$truth, zCompositions::lrSVD(case$x, 0, case$dl)),
    coda.base = error_of(case$truth, coda.base::coda_replacement(case$x, pmax(case$dl, 1e-12))),
    lowrank = ours("lowrank"), em = ours("em"), mixture = ours("mixture")
  )
}

details_header("Rounded zeros: msd", c(
  "Table", "Censored", "0.65 dl", "multLN", "lrEM", "lrSVD", "coda.base", "lowrank", "em",
  "mixture", "em / lrEM", "mixture / em"
))
errors <- list(open = NULL, closed = NULL)
for (name in names(tables)) {
  for (share in c(0.15, 0.4)) {
    closed <- censor_at(tables[[name]], share)
    # lrEM stops at a row with one observed part, so no method is given those.
    kept <- rowSums(closed$x > 0) > 1
    closed[c("truth", "x")] <- list(closed$truth[kept, ], closed$x[kept, ])
    case <- replace(closed, "x", list(closed$truth * (closed$x > 0)))
    row <- rounded_errors(case)
    ratios <- round(row[c("em", "mixture")] / row[c("lrEM", "em")], 2)
    table_row(name, paste0(100 * share, "%"), show_errors(row), ifelse(is.na(ratios), "", ratios))
    errors$open <- rbind(errors$open, row[c("em", "lrEM", "mixture")])
    ours <- function(method) error_of(closed$truth, replace_rounded(closed$x, closed$dl, method))
    errors$closed <- rbind(errors$closed, c(ours("em"), peer_em(closed), ours("mixture")))
  }
}

count_cases <- count_tables()
details_header("Count zeros: msd", c("Table", "Depth", "Zeros", "GBM", "logistic_normal", "Ratio"))
ratios <- list()
for (name in names(count_cases)) {
  truth <- count_cases[[name]][[1]]
  for (depth in count_cases[[name]][[2]]) {
    x <- draw_counts(truth, depth)
    row <- c(
      error_of(truth, replace_counts(x)), error_of(truth, replace_counts(x, "logistic_normal"))
    )
    zeros <- paste0(round(100 * mean(x == 0)), "%")
    table_row(name, format_figure(depth), zeros, show_errors(row), round(row[2] / row[1], 2))
    size <- if (nrow(x) > 30) "large" else "small"
    ratios[[size]] <- c(ratios[[size]], row[2] / row[1])
  }
}

table_header("Accuracy against its targets", c("Measure", "Result", "Target", "Met"))
for (kind in names(errors)) {
  rows <- if (kind == "open") "rows as censored" else "rows closed again"
  ratio <- errors[[kind]][, 1] / errors[[kind]][, 2]
  report_at_most(paste("em / lrEM, geometric mean,", rows), geometric_mean(ratio), 0.9)
  report_at_most(paste("em / lrEM, worst table,", rows), max(ratio, na.rm = TRUE), 1.15)
  failures <- colSums(is.na(errors[[kind]]))
  report_at_most(
    paste0("Failures of em (lrEM: ", failures[2], " of ", length(ratio), "), ", rows), failures[1],
    0
  )
  worst <- max(errors[[kind]][, 3] / errors[[kind]][, 1])
  report_at_most(paste("mixture / em, worst table,", rows), worst, 1.05)
}
report_at_most("logistic_normal / GBM, worst of 300 rows", max(ratios$large), 0.7)
report_at_most("logistic_normal / GBM, worst of 26 to 30 rows", max(ratios$small), 1.05)
