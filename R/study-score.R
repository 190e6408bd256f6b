# How compare_methods() scores a method against what is known.

# What the estimates are compared with:
#
#   floor  the log of each cell's original limit, under which values cannot be told apart
#   logs   the log of each value, raised to the floor; NA for a cell that is not scored
#   depth  the sum of each row
known_logs <- function(table, setting, type) {
  values <- table$cells$value
  zeros <- if (type == "missing") array(FALSE, dim(values)) else below_limit_mask(table)
  floor <- switch(type,
    rounded = original_limits(table, setting, zeros),
    counts = 1,
    missing = 0
  )
  logs <- log(pmax(values, floor))
  logs[!is.finite(logs) | values %in% 0 & !zeros] <- NA
  list(logs = logs, floor = log(floor), depth = table$stats$row_sum)
}

# Each cell's limit before hiding, on the scale of its row. A measured cell without a limit takes
# the median limit of its part's zeros. A part without zeros has the limit 0.
original_limits <- function(table, setting, zeros) {
  limits <- expand_grid(setting$dl, table)
  for (j in seq_len(ncol(limits))) {
    of_zeros <- limits[zeros[, j], j]
    if (length(of_zeros) == 0) {
      limits[, j] <- 0
    } else {
      limits[!is.finite(limits[, j]), j] <- stats::median(of_zeros)
    }
  }
  limits <- limits / limit_scale(table, setting)
  measured <- which(table$cells$value > 0)
  replace(limits, measured, pmin(limits[measured], table$cells$value[measured]))
}

# Runs one method on one table with hidden cells. It returns each row's squared distance to the
# truth as `value`, a `note` of any warning or error, and a `signature` of sums by which methods
# that give the same table are recognised.
contest_run <- function(task, truth) {
  contender <- task$contender
  if (!is.null(contender$error)) {
    return(list(note = condition_note(contender$error)))
  }
  table <- revise_table(task$table, design = contender$design)
  run <- noting_failure(log(treated_values(new_job(contender$fit, table, contender$given))))
  logs <- run$value
  if (is.null(logs)) {
    return(run)
  }
  logs[!is.finite(logs)] <- NA
  difference <- log_errors(logs, table, truth, contender$fit$type)
  list(
    value = rowSums((difference - rowMeans(difference, na.rm = TRUE))^2, na.rm = TRUE),
    note = run$note, signature = c(rowSums(logs, na.rm = TRUE), colSums(logs, na.rm = TRUE))
  )
}

# The estimated `logs` of a `table` with hidden cells, raised to the floor, less the known ones.
log_errors <- function(logs, table, truth, type) {
  hidden <- table$cells$value %in% c(0, NA)
  if (type == "counts") {
    # The counts that are left differ from the full ones by chance, which is no method's doing.
    logs <- logs + log(truth$depth / table$stats$row_sum)
    return((pmax(logs, truth$floor) - truth$logs) * hidden)
  }
  # A closed row has been rescaled, as its measured cells show.
  scale <- rowMeans(replace(logs - truth$logs, hidden, NA), na.rm = TRUE)
  pmax(logs - scale, truth$floor) - truth$logs
}

# Each row's mean error over one method's runs; NA if one of them failed.
row_errors <- function(runs) {
  distances <- lapply(runs, `[[`, "value")
  if (any(lengths(distances) == 0)) NA_real_ else Reduce(`+`, distances) / length(runs)
}

# One method's row of the result, from its runs.
score_outcomes <- function(runs) {
  failed <- lengths(lapply(runs, `[[`, "value")) == 0
  notes <- vapply(if (any(failed)) runs[failed] else runs, `[[`, "", "note", USE.NAMES = FALSE)
  by_row <- row_errors(runs)
  list(
    error = mean(by_row), se = stats::sd(by_row) / sqrt(length(by_row)),
    note = notes[!is.na(notes)][1]
  )
}

# For each method, the number of the first one with the same signature. A method that failed has no
# signature, and gets its own number.
first_twins <- function(signatures) {
  same <- function(a, b) length(a) > 0 && length(a) == length(b) && all(abs(a - b) < 1e-8)
  vapply(seq_along(signatures), function(i) {
    min(i, which(vapply(signatures, same, NA, signatures[[i]])))
  }, 0)
}
