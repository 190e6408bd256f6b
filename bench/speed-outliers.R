# Outliers. A script of its own, since the peer must be attached, and then masks dist() and var().
source("bench/helpers.R")
suppressMessages(library(compositions))
set.seed(1)
table_header("Outliers")

x <- simulate_composition(500, 10)
report_faster(
  "`coda_outliers()`, 500 x 10", function() coda_outliers(x),
  function() compositions::OutlierClassifier1(compositions::acomp(x)), "`OutlierClassifier1()`", 200
)
