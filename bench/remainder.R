# What a closed row's remainder gains, and how often ordinary tables get a warning.
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing("mvoutlier")
set.seed(1)

shared <- Sys.getenv("CODAZERO_SHARED", "../shared")
halimba <- as.matrix(utils::read.csv(file.path(shared, "data", "halimba.csv"))[1:6])
closed <- c(
  list(Halimba = unname(halimba / rowSums(halimba))),
  real_tables()[c("Daily activity", "Waste", "Aar oxides")]
)
methods <- c("multiplicative", "projection", "em", "mixture")
table_header(
  "A tenth of the cells lost: error with the remainder / without",
  c("Table", methods, "Target", "Met")
)
for (name in names(closed)) {
  holed <- replicate(5, simulate_missing(closed[[name]], 0.1, FALSE), simplify = FALSE)
  error <- function(...) {
    mean(vapply(holed, function(x) error_of(closed[[name]], replace_missing(x, ...)), 0))
  }
  ratios <- vapply(methods, function(method) error(method) / error(method, remainder = FALSE), 0)
  table_row(name, sprintf("%.2f", ratios), "at most 0.5", yes_no(all(ratios <= 0.5)))
}

warns <- function(code) {
  inherits(tryCatch(suppressMessages(code), warning = identity), "warning")
}
# Whole surveys, and 50 of their rows at a time, open and closed.
cases <- list()
for (survey in survey_tables()) {
  for (rows in c(nrow(survey), rep(50, 4))) {
    x <- survey[sample(nrow(survey), rows), ]
    for (share in c(0.05, 0.15, 0.25, 0.35)) {
      cases <- c(cases, list(censor_at(x, share, total = NA), censor_at(x / rowSums(x), share)))
    }
  }
}
table_header(
  paste("Warnings in", length(cases), "ordinary tables"), c("Measure", "Result", "Target", "Met")
)
percent_warned <- function(treat) 100 * mean(vapply(cases, function(case) warns(treat(case)), NA))
report_at_most(
  "Limits given, %", percent_warned(function(case) replace_rounded(case$x, case$dl)), 5
)
report_at_most("Limits guessed, %", percent_warned(function(case) replace_rounded(case$x)), 5)
