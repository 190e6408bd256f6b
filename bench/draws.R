# How many real cells the 95% intervals of draw_replacements() cover.
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing("mvoutlier")

# The extremes of 39 draws hold a 40th with a chance of 95%.
coverage <- function(truth, method, hidden) {
  set.seed(1)
  if (hidden == "missing") {
    x <- simulate_missing(truth, 0.1)
    fit <- quietly(fit_missing(x, method, total = NA))
  } else {
    case <- censor_at(truth, 0.25, total = NA)
    x <- case$x
    fit <- quietly(fit_rounded(x, case$dl, method, total = NA))
  }
  draws <- quietly(draw_replacements(fit, x, 39))
  inside <- truth >= do.call(pmin, draws) & truth <= do.call(pmax, draws)
  100 * mean(inside[is.na(x) | x == 0])
}

table_header(
  "Real cells inside the 95% intervals of draws",
  c("Method", "Cells", "Mean of the surveys", "Range", "93% to 97%")
)
for (method in c("em", "mixture")) {
  for (hidden in c("censored", "missing")) {
    covered <- unlist(parallel::mclapply(survey_tables(), coverage, method, hidden, mc.cores = 2))
    table_row(
      method, hidden, sprintf("%.1f%%", mean(covered)),
      sprintf("%.0f%% to %.0f%%", min(covered), max(covered)), yes_no(abs(mean(covered) - 95) <= 2)
    )
  }
}
