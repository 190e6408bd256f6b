# The search for wrong cells, on a table (see new_table()). ?cell_outliers states the model.

# A part with fewer measured values is not judged, and says nothing of the others.
fewest_judged_values <- 5

# A wider table is judged in panels of parts, which keeps the time linear in the parts.
widest_panel <- 120

# What the search needs to know of a table: whether it is `closed`, and the grids `dl` and `lower`
# of the bounds of its zeros. `dl` is NULL or from as_limit_grid().
search_setting <- function(table, dl = NULL) {
  job <- new_job(NULL, table, list(dl = dl))
  stated <- if (is.character(dl)) limit_grid(job, NULL) else stated_limits(job)
  limits <- coalesce_grids(stated, part_grid(unstated_limits(table)), table)
  list(
    closed = !is.na(settle_total(job, NULL, learn_limits(job))), dl = limits,
    lower = table$cells$lower, guessed = uncovered_parts(stated, table, "zeros")
  )
}

# Each part's smallest value, if its values crowd against that as they would against a limit.
# Otherwise at most half their median: values that hardly vary are far above any limit.
unstated_limits <- function(table) {
  limits <- table$stats$part_smallest
  zeros <- count_holes(table, "zeros")
  for (j in which(zeros > 0 & limits < Inf)) {
    values <- table$cells$value[, j]
    heights <- log(values[which(values > 0)] / limits[j])
    lowest <- mean(heights < stats::median(heights) / 2)
    crowded <- zeros[j] >= 5 && length(heights) >= 20 && lowest >= 0.15
    if (!crowded) limits[j] <- limits[j] * min(1, exp(stats::median(heights)) / 2)
  }
  replace(limits, limits == Inf, NA)
}

judged_parts <- function(table) {
  which(count_values(table) >= fewest_judged_values)
}

# Matrices of the table's shape, on the scale of the logs and NA in the parts that are not judged:
#
#   expected, sd, df    Student's law of each cell, given the right cells of its row
#   evidence, log_odds  the log Bayes factor and the posterior log odds that it is wrong
#   completed           the logs, with the expected ones in the unknown cells
#
# and each row's squared `distance`. `effort` is the most arithmetic to spend on mixtures. Only the
# cells that lie `least_shift` from their forecast are judged.
judge_cells <- function(table, setting, effort = 2e9, least_shift = 0) {
  input <- list(
    values = table$cells$value, limit = censoring_limits(table, setting), lower = setting$lower,
    design = grouped_design(table), fills_missing = TRUE
  )
  panels <- deal_panels(table)
  report <- progress_reporter("Judging cells")
  found <- lapply(seq_along(panels), function(p) {
    panel <- panel_input(input, panels[[p]])
    guarding_numerics(cpp_find_wrong_cells(
      panel, setting$closed, plan_components(panel$values, effort / length(panels)), least_shift,
      function(fraction) report((p - 1 + fraction) / length(panels)), threads()
    ))
  })
  join_panels(found, panels, dim(input$values))
}

# Each group has its own centre.
grouped_design <- function(table) {
  groups <- if (!is.null(table$groups)) droplevels(table$groups)
  if (nlevels(groups) < 2) {
    return(table$design)
  }
  cbind(design_of(table), outer(as.integer(groups), seq_len(nlevels(groups)), "==") + 0)
}

# The parts are dealt by their sums, so that their order does not matter.
deal_panels <- function(table) {
  parts <- judged_parts(table)
  count <- ceiling(length(parts) / widest_panel)
  if (count == 1) {
    return(list(parts))
  }
  stats <- table$stats
  parts <- parts[order(stats$part_sum[parts], stats$part_smallest[parts])]
  unname(split(parts, seq_along(parts) %% count))
}

panel_input <- function(input, parts) {
  for (name in c("values", "limit", "lower")) {
    if (NCOL(input[[name]]) > length(parts)) input[[name]] <- input[[name]][, parts, drop = FALSE]
  }
  input
}

# The components of each mixture: as many as the rows can fill and the `effort` can pay for.
plan_components <- function(values, effort) {
  if (effort == 0) {
    return(integer())
  }
  parts <- ncol(values)
  unknown <- parts - rowSums(values > 0, na.rm = TRUE)
  work <- sum(parts^2 + parts * unknown^2 + unknown^3)
  components <- pmin(c(3, 4, 2, 6), nrow(values) %/% max(40, 2 * parts))
  as.integer(components[components > 1 & cumsum(components) * work <= effort])
}

join_panels <- function(found, panels, size) {
  spread <- function(name) {
    whole <- array(NA_real_, size)
    for (p in seq_along(panels)) whole[, panels[[p]]] <- found[[p]][[name]]
    whole
  }
  names <- c("expected", "sd", "df", "evidence", "log_odds", "completed")
  verdicts <- lapply(stats::setNames(nm = names), spread)
  c(verdicts, list(distance = Reduce(`+`, lapply(found, `[[`, "distance"))))
}

can_judge <- function(table) length(judged_parts(table)) >= 2

# What cell_outliers() finds, with `row` and `part` as positions in the table. It spends less on
# mixtures, and finds nothing in a table that is too small.
suspect_cells <- function(table, dl = NULL, threshold = 0.5) {
  rows <- which(table$stats$row_sum > 0)
  job <- subset_job(new_job(NULL, table, list(dl = dl)), rows)
  if (!can_judge(job$table)) {
    return(no_suspects())
  }
  setting <- search_setting(job$table, job$given[["dl"]])
  found <- list_suspects(job$table, judge_cells(job$table, setting, effort = 1e8), threshold)
  found$row <- rows[found$row]
  found
}
