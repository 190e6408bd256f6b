# Rows graded under the model of the wrong cells. See grade_by_mcd() for the result.

grade_by_mixture <- function(whole, alpha, dl) {
  search <- prepare_search(whole, dl)
  table <- search$table
  judged <- judged_parts(table)
  verdicts <- judge_cells(table, search$setting)
  log_odds <- verdicts$log_odds[, judged, drop = FALSE]
  values <- table$cells$value[, judged, drop = FALSE]
  df <- as.integer(pmax(rowSums(values > 0, na.rm = TRUE) - 1, 0))
  # A non-detect says about half of what a value says.
  dimension <- df + (!search$setting$closed) + rowSums(values == 0, na.rm = TRUE) / 2
  level <- -expm1(log1p(-alpha) / sum(df > 0))
  by_cell <- log(level) + log(10 / alpha) - apply(log_odds, 1, max)
  log_tail <- pmin(distance_tails(verdicts$distance, pmax(dimension, 1)), by_cell)
  squared <- replace(stats::qchisq(log_tail, df, lower.tail = FALSE, log.p = TRUE), df == 0, NA)
  cutoff <- stats::qchisq(level, length(judged) - 1, lower.tail = FALSE)
  # The rows in which nothing is measured were left out.
  rows <- match(row_numbers(whole), row_numbers(table))
  df <- replace(df[rows], is.na(rows), 0L)
  columns <- grade_rows(squared[rows], df, length(judged) - 1, cutoff, alpha)
  labels <- part_labels(table)[judged]
  logs <- verdicts$completed[rows, judged, drop = FALSE]
  high <- logs > verdicts$expected[rows, judged, drop = FALSE]
  explanations <- explain_by_cells(columns$grade, log_odds[rows, , drop = FALSE], high, labels)
  model <- typical_moments(logs - rowMeans(logs), columns$grade)
  list(
    columns = c(columns, explanations),
    model = c(model, list(parts = labels, complete = length(rows), cutoff = sqrt(cutoff)))
  )
}

# The log of the chance of a greater distance, under the F distribution that fits the bulk of them.
distance_tails <- function(squared, dimension) {
  ratios <- squared / dimension
  shown <- stats::quantile(ratios, c(0.5, 0.9), names = FALSE)
  tails <- c(4, 5, 7, 10)
  typical <- stats::median(dimension)
  widths <- stats::qf(0.9, typical, tails) / stats::qf(0.5, typical, tails)
  # A few rows do not show that the tails are light.
  tail <- min(
    tails[which.min(abs(log(widths * shown[1] / shown[2])))], max(4, length(ratios) / 3), Inf
  )
  scale <- max(shown[1], 1e-3) / stats::qf(0.5, typical, tail)
  stats::pf(ratios / scale, dimension, tail, lower.tail = FALSE, log.p = TRUE)
}

explain_by_cells <- function(grade, log_odds, high, labels) {
  part <- direction <- rep(NA_character_, length(grade))
  candidates <- rep(list(character()), length(grade))
  for (i in which(grade == "outlier")) {
    ranked <- order(-log_odds[i, ])
    chances <- stats::plogis(log_odds[i, ranked])
    # The chances of rivals add up to one wrong cell.
    if (abs(sum(chances) - 1) > 0.6) next
    candidates[[i]] <- labels[ranked[chances > min(0.1, chances[1] / 2)]]
    part[i] <- labels[ranked[1]]
    direction[i] <- if (high[i, ranked[1]]) "high" else "low"
  }
  list(part = part, direction = direction, candidates = I(candidates))
}

# One centre and covariance for the plots and clusters, shrunk so that any number of rows will do.
typical_moments <- function(clr, grade) {
  typical <- clr[grade %in% c("typical", "extreme"), , drop = FALSE]
  if (nrow(typical) < 2) typical <- clr[!is.na(clr[, 1]), , drop = FALSE]
  parts <- ncol(clr)
  variance <- stats::cov(typical)
  floor <- max(mean(diag(variance)), 1e-6) * (diag(parts) - 1 / parts)
  weight <- parts / (parts + 2 * nrow(typical))
  mean <- colMeans(typical)
  residuals <- sweep(clr, 2, mean)
  list(
    mean = mean, var = (1 - weight) * variance + weight * floor,
    residuals = replace(residuals, is.na(residuals), 0)
  )
}
