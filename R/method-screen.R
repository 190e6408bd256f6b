# A model learns without the cells that are wrong beyond doubt, and by enough to spoil it.

# NULL, or for each such cell its `part`, its `value` and the `sum` of its row, which know it again
# in any order of the rows. A message names them.
screen_cells <- function(table, setting) {
  if (!can_judge(table)) {
    return(NULL)
  }
  own <- list(closed = !is.na(setting$total), dl = setting$dl %||% NA_real_, lower = setting$lower)
  verdicts <- judge_cells(table, own, effort = 0, least_shift = log(20))
  at <- which(verdicts$log_odds > log(19) & table$cells$value > 0, arr.ind = TRUE)
  # A row keeps one measured cell, which sets its scale.
  at <- at[order(verdicts$log_odds[at]), , drop = FALSE]
  emptied <- tabulate(at[, 1], nrow(verdicts$log_odds)) == count_observed(table)
  at <- at[duplicated(at[, 1]) | !emptied[at[, 1]], , drop = FALSE]
  if (nrow(at) == 0) {
    return(NULL)
  }
  raise_about(raise_message, "screened", c(
    "The model learns without the cells of {parts} in {rows} that are over 20 times too high or
     low.",
    i = "They stay as they are. {.fn cell_outliers} lists them, and {.code screen = FALSE} trusts
         them."
  ), table, rows = sort(unique(at[, 1])), parts = sort(unique(at[, 2])))
  list(
    part = unname(at[, 2]), value = table$cells$value[at],
    sum = unname(table$stats$row_sum[at[, 1]])
  )
}

# The `table` with those cells missing, and its `setting`.
without_gross <- function(table, setting, gross) {
  at <- NULL
  for (j in unique(gross$part)) {
    own <- which(gross$part == j)
    known <- own[match(table$cells$value[, j], gross$value[own])]
    rows <- which(abs(table$stats$row_sum / gross$sum[known] - 1) < 1e-9)
    at <- c(at, rows + (j - 1) * nrow(table$cells$value))
    # What such a row lacks of its total is as wrong as the cell.
    if (!is.null(setting[["remainder"]])) setting$remainder$value[rows] <- NA
  }
  list(table = with_cells(table, at, NA), setting = setting)
}
