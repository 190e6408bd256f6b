# How near the ratios that compare_methods() reports are to the true ones, and how well it chooses.
source("bench/helpers.R")
source("bench/tables.R")
set.seed(2)
surveys <- c(survey_tables(), real_tables())

# The reported and the true error of each method, best reported first.
judge <- function(truth, x, type, replace, methods, ...) {
  ranking <- quietly(compare_methods(x, type, methods, ...))
  true <- vapply(ranking$method, function(m) error_of(truth, replace(x, method = m, ...)), 0)
  cbind(reported = ranking$error, true = true)
}
ratio_of <- function(errors, method, to) errors[method, ] / errors[to, ]
regret <- function(errors) errors[1, "true"] / min(errors[, "true"], na.rm = TRUE)

results <- list()
report_case <- function(type, name, level, errors, method, to) {
  ratio <- ratio_of(errors, method, to)
  shown <- sprintf("%.2f", c(ratio, regret(errors)))
  table_row(name, level, shown[1:2], rownames(errors)[1], shown[3])
  results[[type]] <<- rbind(results[[type]], c(gap = abs(ratio[[1]] - ratio[[2]]), regret(errors)))
}
case_header <- function(title, level) {
  details_header(title, c("Table", level, "Reported", "True", "First choice", "Its error / best"))
}

case_header("Rounded zeros: em / multiplicative", "Censored")
methods <- c("multiplicative", "lognormal", "km", "em", "lowrank")
for (name in names(surveys)) {
  for (share in c(0.15, 0.35)) {
    case <- censor_at(surveys[[name]], share)
    errors <- judge(case$truth, case$x, "rounded", replace_rounded, methods, dl = case$dl)
    report_case("rounded", name, paste0(100 * share, "%"), errors, "em", "multiplicative")
  }
}

heavy <- NULL
for (name in names(surveys)) {
  for (share in c(0.6, 0.75, 0.9)) {
    # A third of the parts are censored, as the rarest elements of a survey are.
    truth <- surveys[[name]]
    dl <- apply(truth, 2, stats::quantile, share, names = FALSE)
    dl[rank(colMeans(truth)) > ncol(truth) / 3] <- 0
    ranking <- quietly(compare_methods(censor_below(truth, dl), "rounded", methods, dl = dl))
    heavy <- c(heavy, any(grepl("cannot tell which", attr(ranking, "doubts"))))
  }
}

case_header("Missing values: em / projection", "Missing")
methods <- c("multiplicative", "projection", "em", "knn", "lowrank")
for (name in names(surveys)) {
  holed <- simulate_missing(surveys[[name]], 0.1)
  errors <- judge(surveys[[name]], holed, "missing", replace_missing, methods)
  report_case("missing", name, "10%", errors, "em", "projection")
}

case_header("Count zeros: logistic_normal / gbm", "Depth")
cases <- count_tables()
for (name in names(cases)) {
  for (depth in cases[[name]][[2]]) {
    truth <- cases[[name]][[1]]
    errors <- judge(truth, draw_counts(truth, depth), "counts", replace_counts, NULL)
    report_case("counts", name, format_figure(depth), errors, "logistic_normal", "gbm")
  }
}

table_header("`compare_methods()` against its targets", c("Measure", "Result", "Target", "Met"))
for (type in names(results)) {
  gap <- mean(results[[type]][, 1])
  good <- results[[type]][, 2] <= 1.1
  table_row(
    paste("Mean gap between reported and true ratio,", type), round(gap, 2), "at most 0.15",
    yes_no(gap <= 0.15)
  )
  table_row(
    paste("First choice within 10% of the best,", type), paste(sum(good), "of", length(good)),
    "80%", yes_no(mean(good) >= 0.8)
  )
}
table_row(
  "Says that it cannot tell, at 60 to 90% censored", paste(sum(heavy), "of", length(heavy)), "", ""
)
