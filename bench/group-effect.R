# Pooled draws of "em" for a group effect, on simulated amounts of a part that is half zeros.
source("bench/helpers.R")
# Thousands of tiny fits gain nothing from threads.
options(codazero.threads = 1)
set.seed(12)

# The first part is e times as large in the second group, so the effect on its log-ratio is 1.
simulate_groups <- function(group, parts, total) {
  rows <- length(group)
  common <- outer(rnorm(rows), seq(-0.5, 0.5, length.out = parts))
  x <- exp(common + rnorm(rows * parts, sd = 0.6))
  x[, 1] <- x[, 1] * exp(group - 1)
  close <- function(x) if (is.na(total)) x else total * x / rowSums(x)
  x <- close(x)
  dl <- median(x[, 1])
  x[x[, 1] < dl, 1] <- 0
  list(x = close(x), dl = dl)
}

# Rubin's rules for the difference between the groups, with Barnard and Rubin's df.
pool_effect <- function(tables, group) {
  ratios <- sapply(tables, function(x) log(x[, 1]) - rowMeans(log(x[, -1])))
  fit <- lm.fit(cbind(1, group), ratios)
  effects <- fit$coefficients[2, ]
  free <- fit$df.residual
  between <- (1 + 1 / length(effects)) * var(effects)
  total <- mean(colSums(fit$residuals^2)) / free / sum((group - mean(group))^2) + between
  lost <- between / total
  df <- 1 / (lost^2 / (length(effects) - 1) + (free + 3) / ((free + 1) * free * (1 - lost)))
  c(effect = mean(effects), covered = abs(mean(effects) - 1) < qt(0.975, df) * sqrt(total))
}

report_effect <- function(rows, parts, total, runs = 500) {
  group <- rep_len(0:1, rows)
  covariates <- data.frame(group)
  means <- rowMeans(replicate(runs, {
    case <- simulate_groups(group, parts, total)
    fit <- quietly(fit_rounded(case$x, case$dl, "em", total = total, covariates = covariates))
    pool_effect(quietly(draw_replacements(fit, case$x, 10, covariates = covariates)), group)
  }))
  table_row(
    paste0(rows, " x ", parts, ", ", if (is.na(total)) "open" else "closed"), runs,
    sprintf("%+.1f%%", 100 * (means[1] - 1)), sprintf("%.1f%%", 100 * means[2]),
    yes_no(abs(means[1] - 1) < 0.1 && means[2] >= 0.92 && means[2] <= 0.98)
  )
}

table_header(
  "A group effect from pooled draws of `\"em\"`",
  c("Table", "Runs", "Bias", "Coverage", "Under 10%, and 92% to 98%")
)
report_effect(100, 3, NA)
report_effect(100, 6, 100)
report_effect(40, 8, NA)
report_effect(40, 8, 100)
