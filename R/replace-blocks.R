# Learning from a table that is read block by block.

# Arguments that are given per cell mean a table in memory. A model needs its rows at once: a
# sparse table is loaded for it, and one on disk is sampled.
works_in_blocks <- function(fit, given, storage, write) {
  per_cell <- vapply(given, function(grid) length(dim(grid)) == 2 && nrow(grid) > 1, NA)
  method <- find_method(fit$type, fit$method)
  !any(per_cell) && (storage$on_disk || !write && (!is.null(method$merge) || isTRUE(method$sparse)))
}

# The job with its table's stats, and with one model for each group in its fit.
learn_from_blocks <- function(job) {
  treatment <- find_treatment(job$fit$type)
  gathered <- gather_blocks(job)
  members <- group_members(job$table)
  with_stats <- function(job, stats) {
    new_job(job$fit, revise_table(job$table, stats = stats), job$given)
  }
  stats <- lapply(gathered, `[[`, "stats")
  job <- with_stats(job, merge_stats(stats, order(unlist(members, use.names = FALSE))))
  grouped <- !is.null(job$table$groups)
  delayedAssign("whole", if (grouped) quietly(treatment$learn(job, NULL)))
  models <- Map(function(rows, group) {
    piece <- if (grouped) with_stats(subset_job(job, rows), group$stats) else job
    model <- treatment$learn(piece, whole)
    model$params <- group$params %||% learn_at_once(piece, model)
    model
  }, members, gathered)
  job$fit$models <- models
  job
}

# For each group: its `stats` and, if the method can merge them, its `params`.
gather_blocks <- function(job) {
  merge <- find_method(job$fit$type, job$fit$method)$merge
  gathered <- vector("list", max(1, nlevels(job$table$groups)))
  for_each_block(job, gather_block, label = "Reading", consume = function(found, number) {
    for (group in found) {
      earlier <- gathered[[group$at]]
      gathered[[group$at]] <<- list(
        stats = c(earlier$stats, list(group$stats)),
        params = Reduce(merge %||% c, Filter(Negate(is.null), list(earlier$params, group$params)))
      )
    }
  })
  lapply(gathered, function(group) list(stats = merge_stats(group$stats), params = group$params))
}

gather_block <- function(block) {
  method <- find_method(block$fit$type, block$fit$method)
  grouped <- !is.null(block$table$groups)
  lapply(group_members(block$table), function(rows) {
    piece <- if (grouped) subset_job(block, rows) else block
    stats <- piece$table$stats
    # With limits that need no learning, this spares the pass that tells open rows from closed.
    stated <- any(c("dl", "delta") %in% names(piece$given))
    if (stated) stats$row_hidden <- hidden_in_job(piece, NULL)
    if (length(empty_rows(piece$table)) > 0) piece <- subset_job(piece, which(stats$row_sum > 0))
    list(
      at = if (grouped) as.integer(block$table$groups[rows[1]]) else 1L, stats = stats,
      params = if (!is.null(method$merge)) learn_params(piece, plain_setting(piece, TRUE))
    )
  })
}

# The stats of some sets of rows together. `order` rearranges the rows.
merge_stats <- function(pieces, order = TRUE) {
  lapply(stats::setNames(nm = names(pieces[[1]])), function(field) {
    values <- lapply(pieces, `[[`, field)
    if (startsWith(field, "row_")) {
      unlist(values, use.names = FALSE)[order]
    } else {
      Reduce(if (field == "part_smallest") pmin else `+`, values)
    }
  })
}

# The rows that a model learns from if the table is on disk: two million cells, or more if they
# would be too few rows for so many parts.
most_training_rows <- function(parts) max(2e6 %/% parts, min(2000, 2.5e8 %/% parts))

learn_at_once <- function(job, model) {
  table <- job$table
  rows <- which(table$stats$row_sum > 0)
  most <- most_training_rows(length(table$schema$parts))
  on_disk <- storage_of(table)$on_disk
  if (on_disk && length(rows) > most) {
    shown <- c(quantity(most, "row"), quantity(length(rows), "row"))
    raise_about(raise_message, "sampled", c(
      "Fitting the model on a random sample of {shown[1]}, and applying it to all {shown[2]}.",
      i = "The sample is the same every time. To fit on every row, give {.code as.matrix(x)}."
    ), table)
    rows <- sort(rows[with_seed(1, sample.int(length(rows), most))])
  }
  if (on_disk || length(rows) < nrow(table$cells$value)) job <- gather_rows(job, rows, on_disk)
  learn_params(job, find_treatment(job$fit$type)$setting(job, model, TRUE))
}

# Some rows of a lazy job. Scattered rows are read block by block, which touches each chunk once.
gather_rows <- function(job, rows, load) {
  chosen <- subset_job(job, rows)
  take <- function(fields) lapply(fields, function(per_row) per_row[rows])
  table <- if (load) {
    blocks <- map_blocks(job, rows_of_block, row_numbers(chosen$table), label = "Sampling")
    revise_table(chosen$table, cells = new_cells(do.call(rbind, blocks)))
  } else {
    stats <- job$table$stats
    by_row <- startsWith(names(stats), "row_")
    revise_table(chosen$table, stats = replace(stats, by_row, take(stats[by_row])))
  }
  new_job(job$fit, table, chosen$given)
}

rows_of_block <- function(block, numbers) {
  block$table$cells$value[row_numbers(block$table) %in% numbers, , drop = FALSE]
}
