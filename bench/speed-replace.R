# The closed-form replacements and the projection variance.
source("bench/helpers.R")
set.seed(1)
table_header("Replacement and projection")

counts <- simulate_counts(1000, 500)
report_faster(
  "GBM, 1,000 x 500", function() replace_counts(counts),
  function() quietly(zCompositions::cmultRepl(counts, z.warning = 1)), "`cmultRepl()`", 1000
)

tall <- simulate_censored(1e5, 20)
report_faster(
  "Multiplicative, 100,000 x 20", function() replace_rounded(tall$x, tall$dl),
  function() quietly(zCompositions::multRepl(tall$x, label = 0, dl = tall$dl)), "`multRepl()`", 20
)

report_within(
  "The same, beside one pass in R", function() replace_rounded(tall$x, tall$dl),
  function() tall$x / rowSums(tall$x), "`x / rowSums(x)`", 1.5
)

small <- simulate_censored(30, 6)
frame <- as.data.frame(small$x)
report_faster(
  "Multiplicative, 30 x 6 data frame", function() replace_rounded(frame, small$dl, total = 1),
  function() zCompositions::multRepl(frame, label = 0, dl = small$dl), "`multRepl()`", 2
)

few <- as.data.frame(simulate_counts(30, 6) + rep(c(5, 0), c(60, 120)))
report_faster(
  "GBM, 30 x 6 data frame", function() replace_counts(few),
  function() zCompositions::cmultRepl(few, suppress.print = TRUE), "`cmultRepl()`", 5
)

report_large <- function(work, x, ours) {
  report_within(work, ours, function() x / rowSums(x), "`x / rowSums(x)`", 1.5)
  bytes <- extra_memory(ours)
  ratio <- bytes / (8 * length(x))
  table_row(
    paste0(work, ", extra memory"), paste(round(bytes / 1e6), "MB"),
    paste("the result,", 8 * length(x) / 1e6, "MB"), paste(format_figure(ratio), "times"),
    "at most 1.2", yes_no(ratio <= 1.2)
  )
}
counts <- simulate_counts(10000, 2000)
report_large("GBM, 10,000 x 2,000", counts, function() replace_counts(counts))
wide <- simulate_censored(10000, 2000)
report_large("Multiplicative, 10,000 x 2,000", wide$x, function() replace_rounded(wide$x, wide$dl))
rm(counts, wide)

complete <- simulate_composition(1e6, 10)
holed <- simulate_missing(complete, 0.1)
report_within(
  "Projection variance, 1,000,000 x 10", function() coda_var(holed),
  function() stats::cov(log(complete)), "`cov(log(x))`", 3
)

holed <- simulate_missing(simulate_composition(2000, 50), 0.05)
bytes <- extra_memory(function() coda_var(holed))
seconds <- time_calls(function() coda_var(holed))
table_row(
  "Projection variance, 2,000 x 50", format_time(seconds), "",
  paste(round(bytes / 1e6), "MB"), "within 1 GB", yes_no(bytes < 1e9)
)

holed <- simulate_missing(simulate_composition(400, 6), 0.1)
report_faster(
  "Projection variance, 400 x 6", function() coda_var(holed),
  function() {
    compositions::var(compositions::acomp(holed), robust = FALSE, use = "pairwise.complete.obs")
  },
  "compositions' `var()`", 10000
)
