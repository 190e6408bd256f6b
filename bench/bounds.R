# Cells above a limit, on simulated tables whose logs or log-ratios are normal.
source("bench/helpers.R")
source("bench/tables.R")
set.seed(11)

# Every third part is reported as ">limit" above its 80% quantile. The error is the mean squared
# difference of the logs in those cells.
errors_above <- function(truth, total, methods) {
  limits <- matrix(apply(truth, 2, quantile, 0.8), nrow(truth), ncol(truth), byrow = TRUE)
  above <- truth > limits & col(truth) %% 3 == 0
  x <- as.data.frame(ifelse(above, paste0(">", limits), truth))
  error <- function(values) mean(log(values[above] / truth[above])^2)
  filled <- lapply(methods, function(method) replace_rounded(x, method = method, total = total))
  c(error(limits / 0.65), vapply(filled, function(table) error(as.matrix(table)), 0))
}

neighbouring <- function(correlation, rows = 300, parts = 10) {
  root <- chol(correlation^abs(outer(seq_len(parts), seq_len(parts), "-")))
  exp(matrix(rnorm(rows * parts), rows) %*% root)
}

tables <- list(
  "Common factors, closed" = list(function() simulate_factors(300, 10), 1),
  "Common factors, open" = list(function() simulate_factors(300, 10) * rlnorm(300), NA),
  "Open, neighbouring parts correlated 0.8" = list(function() neighbouring(0.8), NA),
  "Open, neighbouring parts correlated 0.5" = list(function() neighbouring(0.5), NA)
)
methods <- c("em", "regression", "lowrank", "lognormal")
table_header(
  "Cells above a limit: squared error over that of limit / 0.65",
  c("Table, 300 x 10", methods, "em under 0.7")
)
for (name in names(tables)) {
  kind <- tables[[name]]
  errors <- rowMeans(replicate(20, errors_above(kind[[1]](), kind[[2]], methods)))
  ratios <- errors[-1] / errors[1]
  table_row(name, sprintf("%.2f", ratios), yes_no(ratios[1] < 0.7))
}
