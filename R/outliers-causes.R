# From the verdicts of judge_cells() to a list of cells, each with its likely cause.

# The prior odds that a cell has changed places with another one of its row.
swap_odds <- 0.001

no_suspects <- function() {
  data.frame(
    row = integer(), part = integer(), value = double(), expected = double(), evidence = double(),
    probability = double(), cause = character()
  )
}

# The cells whose probability reaches `threshold`, the strongest first.
list_suspects <- function(table, verdicts, threshold) {
  values <- unname(table$cells$value)
  swaps <- find_swaps(log(values), verdicts)
  log_odds <- verdicts$log_odds
  log_odds[swaps$cell] <- pmax(log_odds[swaps$cell], swaps$log_odds)
  evidence <- verdicts$evidence
  evidence[swaps$cell] <- pmax(evidence[swaps$cell], swaps$evidence)
  cells <- which(log_odds > -Inf & stats::plogis(log_odds) >= threshold)
  cells <- cells[order(-log_odds[cells])]
  place <- arrayInd(cells, dim(values))
  cause <- shift_causes(log(values[cells]) - verdicts$expected[cells], verdicts$sd[cells])
  cause[values[cells] == 0] <- "unknown"
  cause[unanalysed_mask(table, log_odds > 0)[cells]] <- "not analysed"
  partner <- swaps$partner[match(cells, swaps$cell)]
  cause[!is.na(partner)] <- paste("swap with", part_labels(table)[partner[!is.na(partner)]])
  # The forecasts of swapped cells rest on each other, and the partner holds the right value.
  expected <- exp(verdicts$expected[cells])
  expected[!is.na(partner)] <- values[cbind(place[, 1], partner)][!is.na(partner)]
  data.frame(
    row = place[, 1], part = place[, 2], value = as.double(values[cells]),
    expected = expected, evidence = evidence[cells],
    probability = stats::plogis(log_odds[cells]), cause = cause
  )
}

# A power of ten is the cause if undoing it brings the cell within reach of its forecast.
shift_causes <- function(shifts, sd) {
  powers <- round(shifts / log(10))
  slipped <- is.finite(powers) & powers != 0 & abs(shifts - powers * log(10)) < 3 * sd
  factors <- ifelse(abs(powers) > 6, paste0("1e", abs(powers)), sprintf("%.0f", 10^abs(powers)))
  causes <- paste0("decimal mark or unit (", ifelse(powers > 0, "x ", "/ "), factors, ")")
  replace(causes[seq_along(shifts)], !slipped, "unknown")
}

# A wrong zero stands for "not analysed". One that was written as "<0.5" does so only in company:
# alone, it may as well be a value that slipped under its limit.
unanalysed_mask <- function(table, wrong) {
  zeros <- below_limit_mask(table)
  wrong <- zeros & !is.na(wrong) & wrong
  company <- outer(rowSums(wrong) > 1, colSums(wrong) > 2, "|")
  zeros & (company | is.na(table$cells$upper %||% NA))
}

# The measured cells that more likely than not have changed places: each `cell`, the part that is
# its `partner`, and the `evidence` and `log_odds` of the swap.
find_swaps <- function(logs, verdicts) {
  rows <- nrow(logs)
  logs[!is.finite(logs)] <- NA
  density <- function(at, cells) {
    sd <- verdicts$sd[cells]
    stats::dt((at - verdicts$expected[cells]) / sd, verdicts$df[cells], log = TRUE) - log(sd)
  }
  joint <- joint_swaps(logs, verdicts$completed)
  suspects <- union(which(verdicts$log_odds > -3 & !is.na(logs)), joint$first)
  first <- rep(suspects, ncol(logs))
  second <- (first - 1) %% rows + 1 + rows * rep(seq_len(ncol(logs)) - 1, each = length(suspects))
  evidence <- density(logs[second], first) + density(logs[first], second) -
    density(logs[first], first) - density(logs[second], second)
  pairs <- match(joint$first, suspects) + length(suspects) * ((joint$second - 1) %/% rows)
  evidence[pairs] <- pmax(evidence[pairs], joint$evidence)
  log_odds <- evidence + log(swap_odds / (ncol(logs) - 1))
  # The other explanations: that neither cell is wrong, or either, or both for their own reasons.
  others <- -stats::plogis(-verdicts$log_odds[first], log.p = TRUE) -
    stats::plogis(-verdicts$log_odds[second], log.p = TRUE)
  likely <- which(log_odds > others)
  likely <- likely[order(others[likely] - log_odds[likely])]
  # A cell has one partner: a pair stands if it is the best of both its cells.
  cell <- c(rbind(first[likely], second[likely]))
  partner <- c(rbind(second[likely], first[likely]))
  kept <- !duplicated(cell) & partner[match(partner, cell)] == cell
  pair <- rep(likely, each = 2)[kept]
  list(
    cell = cell[kept], partner = (partner[kept] - 1) %/% rows + 1, evidence = evidence[pair],
    log_odds = log_odds[pair]
  )
}

# Two swapped cells spoil each other's forecasts. So a far row is also tried whole, under one
# Student distribution of the log-ratios. The result has the `first` and `second` cell of the swap
# that makes such a row a typical one, as leaving out no single cell does, and its `evidence`.
joint_swaps <- function(logs, completed, tails = 5) {
  parts <- which(!is.na(colSums(completed)))
  centred <- function(logs) logs[, parts, drop = FALSE] - rowMeans(logs[, parts, drop = FALSE])
  if (length(parts) < 3 || nrow(logs) < 3 * length(parts)) {
    return(NULL)
  }
  mended <- centred(completed)
  clr <- centred(ifelse(is.na(logs), completed, logs))
  typical <- rep(TRUE, nrow(logs))
  for (round in 1:3) {
    variance <- stats::cov(mended[typical, ])
    precision <- solve(variance + diag(1e-3 * mean(diag(variance)) + 1e-9, length(parts)))
    precision <- precision - mean(precision)
    residuals <- sweep(clr, 2, colMeans(mended[typical, ]))
    slopes <- residuals %*% precision
    squared <- rowSums(slopes * residuals)
    typical <- squared <= stats::quantile(squared, 0.95)
  }
  stiffness <- outer(diag(precision), diag(precision), "+") - 2 * precision
  best <- vapply(which(!typical), function(i) {
    gaps <- outer(logs[i, parts], logs[i, parts], "-")
    after <- squared[i] - 2 * gaps * outer(slopes[i, ], slopes[i, ], "-") + gaps^2 * stiffness
    at <- which.min(replace(after, is.na(after), Inf))
    but_one <- squared[i] - max(slopes[i, ]^2 / diag(precision))
    c(i + nrow(logs) * (parts[arrayInd(at, dim(after))] - 1), squared[i], after[at], but_one)
  }, numeric(5))
  best <- best[, which(best[4, ] <= pmin(max(squared[typical]), best[5, ] - 9)), drop = FALSE]
  gain <- log((tails + best[3, ]) / (tails + best[4, ]))
  list(first = best[1, ], second = best[2, ], evidence = (tails + length(parts) - 1) / 2 * gain)
}
