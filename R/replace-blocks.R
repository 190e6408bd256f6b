# The engine's two steps for a table that is larger than memory, block by block.

# Whether the fit can work on blocks. Arguments given per cell, in `...`, mean a table in memory.
streams <- function(fit, ...) {
  per_cell <- vapply(list(...), function(given) length(dim(given)) == 2 && nrow(given) > 1, NA)
  !any(per_cell) && !is.null(find_method(fit$type, fit$method)$merge)
}

train_in_blocks <- function(fit, table, write) {
  table$training <- TRUE
  table$pool <- new_pool()
  merge <- find_method(fit$type, fit$method)$merge
  levels <- levels(table$groups)
  gathered <- stats::setNames(vector("list", max(1, length(levels))), levels)
  for_each_block(table, gather_block, fit, label = "Reading", consume = function(found, number) {
    for (group in found) {
      earlier <- gathered[[group$at]]
      gathered[[group$at]] <<- list(
        stats = c(earlier$stats, list(group$stats)),
        params = if (is.null(earlier)) group$params else merge(earlier$params, group$params)
      )
    }
  })
  members <- split(seq_len(nrow(table$values)), table$groups %||% 1L)
  stats <- lapply(gathered, function(group) merge_stats(group$stats))
  table$stats <- merge_stats(stats, order(unlist(members, use.names = FALSE)))
  delayedAssign("shared_total", total_of_groups(fit, table))
  fit$models <- Map(function(group, stats, rows) {
    piece <- subset_table(table, rows)
    piece$stats <- stats
    c(if (fit$type != "counts") learn_scale(fit, piece, shared_total), list(params = group$params))
  }, gathered, stats, members)
  treated <- apply_in_blocks(fit, table, write)
  for (i in seq_along(treated$models)) fit$models[[i]]$report <- treated$models[[i]]
  list(fit = fit, values = treated$values)
}

# For each group in the block: its number `at`, its `stats` and the method's `params`.
gather_block <- function(block, fit) {
  check_rows(block, fit)
  learn <- find_method(fit$type, fit$method)$learn
  stated <- fit$type != "counts" && (isTRUE(block$has_dl) || !is.null(block$given$delta))
  over_groups(block, FALSE, function(piece, level) {
    if (stated) {
      piece$stats$row_hidden <- hidden_mass(piece, hiding_limits(piece, piece$given$dl, fit))
    }
    at <- if (is.null(level)) 1L else match(level, levels(block$groups))
    list(model = list(at = at, stats = piece$stats, params = learn(piece, fit$options)))
  })$models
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

hidden_mass_in_blocks <- function(table, limits) {
  masses <- list()
  for_each_block(table, hidden_mass, limits, label = "Reading", consume = function(mass, number) {
    masses[[number]] <<- mass
  })
  unlist(masses)
}

apply_in_blocks <- function(fit, table, write) {
  table$pool <- table$pool %||% new_pool()
  sink <- if (write) delayed_sink(table$values, delayed_block_rows(table$values))
  finished <- FALSE
  on.exit(if (write && !finished) sink$discard())
  reports <- vector("list", if (write) 0 else length(fit$models))
  consume <- function(done, number) {
    if (write) sink$write(number, done$values)
    for (i in seq_along(done$models)) {
      at <- if (is.null(table$groups)) 1 else match(names(done$models)[i], names(fit$models))
      reports[[at]] <<- merge_reports(reports[[at]], done$models[[i]])
    }
  }
  for_each_block(table, treat_block, fit, write, label = "Replacing", consume = consume)
  values <- if (write) sink$finish()
  raise_pooled(table$pool)
  finished <- TRUE
  list(values = values, models = reports)
}

treat_block <- function(block, fit, write) {
  done <- apply_fit(fit, check_rows(block, fit), write = write)
  if (write) list(values = done$values %||% (block$values + 0)) else done
}

merge_reports <- function(a, b) {
  if (is.null(a)) {
    return(b)
  }
  counts <- setdiff(names(a), c("rescued", "guessed", "holes"))
  a[counts] <- Map(`+`, a[counts], b[counts])
  a[c("rescued", "guessed")] <- list(c(a$rescued, b$rescued), union(a$guessed, b$guessed))
  a
}
