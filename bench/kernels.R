# What each hand-written loop of the core gains over plain Armadillo, on one thread.
source("bench/helpers.R")
set.seed(1)

Sys.setenv(
  PKG_CPPFLAGS = paste0(
    "-I", shQuote(c(normalizePath("src"), system.file("include", package = "RcppArmadillo"))),
    collapse = " "
  ),
  PKG_CXXFLAGS = "$(SHLIB_OPENMP_CXXFLAGS)", USE_CXX17 = "yes",
  PKG_LIBS = "$(SHLIB_OPENMP_CXXFLAGS) $(LAPACK_LIBS) $(BLAS_LIBS) $(FLIBS)"
)
Rcpp::sourceCpp("bench/kernels.cpp")

report_gain <- function(name, x) {
  kernel <- function() run_task(name, TRUE, x)
  plain <- function() run_task(name, FALSE, x)
  stopifnot(all.equal(kernel(), plain()))
  times <- time_calls(kernel, plain, rounds = 5)
  table_row(
    paste0("`", name, "`"), paste(format_figure(nrow(x)), "x", ncol(x)), format_time(times),
    paste(signif(times[2] / times[1], 2), "times")
  )
}

table_header("Kernels", c("Kernel", "Size", "Ours", "Armadillo", "Gain"))
counts <- simulate_counts(20000, 50)
passes <- c(
  "scan_table", "has_fractions", "mean_logs", "fill_holes", "leave_one_out_mean_logs"
)
for (name in passes) {
  report_gain(name, counts)
}
report_gain("distances_from", simulate_composition(1024, 50))
report_gain("cross_product", simulate_composition(256, 20))
censored <- simulate_censored(200, 30)$x
report_gain("ProjectedSum", censored)
report_gain("add_projected_differences", censored)
report_gain("group_sums", counts[1:64, rep(1:50, 4)])
