# Whether pooled draws of counts keep a group effect in a part that is half zeros.
source("bench/helpers.R")
set.seed(5)
rows <- 40
parts <- 40
data <- data.frame(group = rep(0:1, rows / 2))
effect <- 2 * (parts - 1) / parts

# Counts at a depth of 3,000. The first part is exp(2) times as plentiful in the second group.
count_simulator <- function(factors, noise) {
  means <- rnorm(parts)
  loadings <- matrix(rnorm(factors * parts, sd = 0.4), factors, parts)
  others <- sum(exp(means + (noise^2 + colSums(loadings^2)) / 2)[-1])
  means[1] <- log(0.6 * others / 3000) - 1
  function() {
    logs <- matrix(rnorm(rows * factors), rows, factors) %*% loadings + rep(means, each = rows) +
      rnorm(rows * parts, sd = noise)
    logs[, 1] <- logs[, 1] + 2 * data$group
    t(apply(exp(logs), 1, rmultinom, n = 1, size = 3000))
  }
}

# Rubin's rules for the difference in the first part's clr, with Barnard and Rubin's df.
pool_effect <- function(tables) {
  groups <- lapply(tables, function(clr) split(clr[, 1], data$group))
  estimates <- sapply(groups, function(clr) diff(sapply(clr, mean)))
  between <- (1 + 1 / length(tables)) * var(estimates)
  total <- mean(sapply(groups, function(clr) sum(sapply(clr, var)))) / (rows / 2) + between
  lost <- between / total
  df <- 1 / (lost^2 / (length(tables) - 1) + (rows + 1) / ((rows - 1) * (rows - 2) * (1 - lost)))
  c(mean(estimates), abs(mean(estimates) - effect) < qt(0.975, df) * sqrt(total))
}

report_effect <- function(name, simulate, covariates, runs) {
  means <- rowMeans(replicate(runs, {
    x <- simulate()
    fit <- fit_counts(x, "logistic_normal", output = "clr", covariates = covariates)
    draws <- draw_replacements(fit, x, 10, observed = "draw", covariates = covariates)
    c(mean(x[, 1] == 0), pool_effect(draws))
  }))
  bias <- means[2] / effect - 1
  met <- abs(bias) < 0.1 && means[3] >= 0.92 && means[3] <= 0.98
  table_row(
    name, if (is.null(covariates)) "none" else "group", runs, sprintf("%.0f%%", 100 * means[1]),
    sprintf("%.1f%%", 100 * c(bias, means[3])), if (is.null(covariates)) "" else yes_no(met)
  )
}

table_header("A group effect of 1.95 in counts, 40 x 40", c(
  "Logs", "Covariates", "Tables", "Zeros in the part", "Bias", "Coverage",
  "Under 10%, and 92% to 98%"
))
correlated <- count_simulator(3, 0.5)
report_effect("Three factors, noise 0.5", correlated, data, 400)
report_effect("No factors, noise 1", count_simulator(0, 1), data, 400)
report_effect("Three factors, noise 0.5", correlated, NULL, 100)
