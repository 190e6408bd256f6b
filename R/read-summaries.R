# Rows that summarise the samples above them: sums, means, standard deviations.

without_summary_rows <- function(body, settings) {
  count <- length(body$labels)
  numeric <- count_numbers(body$tally) > 0 & is_mostly_measured(body$tally)
  if (count < 2 || sum(numeric) < 2) {
    return(body)
  }
  # A long table is judged by its end.
  rows <- utils::tail(seq_len(count), if (count > 3000) 200 else count)
  labels <- sheet_text(body$sheet, rows, union(1, utils::head(which(!numeric), 3)))
  says <- function(list, before) {
    rowSums(array(has_word(labels, list, before, "[ .:)%]*$"), dim(labels))) > 0
  }
  summary <- says("summary row", "(?:^|[ _(-])")
  spread <- says("spread row", "(?:^|[ _(%-])")
  values <- sheet_numbers(body$sheet, rows, spread_rows(which(numeric), 16), settings$dec %||% "")
  found <- find_summaries(values, summary, spread) | alternating_spreads(values, spread, labels)
  doubted <- which(says("summary row", "^") & !found)
  lines <- function(at) {
    shown <- utils::head(unique(body$labels[rows[at]]), 5)
    paste0(enumerate("line", cell_lines(body$sheet, rows[at])), " (", toString(shown), ")")
  }
  if (length(doubted) > 0) {
    places <- as.double(rows[doubted] - cumsum(found)[doubted])
    raise_warning("summary_rows", c(
      "Taking {lines(doubted)} as data.",
      i = "If these sum up other rows, remove them: {.code x <- x[-{deparse1(places)}, ]}"
    ))
  }
  if (!any(found) || identical(settings$controls, "keep")) {
    return(body)
  }
  add_note(
    settings, "Sums, means or standard deviations of other rows are left out: ",
    lines(which(found)),
    ". `controls = \"keep\"` keeps them."
  )
  cut_body(body, setdiff(seq_len(count), rows[found]))
}

# Which rows are the sum or the mean of some just above them, or follow such a row with another
# figure of the same rows. Rows that are `labelled` so, or as a `spread`, need less proof.
find_summaries <- function(values, labelled, spread) {
  found <- logical(nrow(values))
  if (ncol(values) < 3 && !any(labelled)) {
    return(found)
  }
  starts <- cpp_summarised_rows(values, labelled, spread)
  for (row in which(starts > 0)) {
    found[row] <- TRUE
    block <- values[starts[row]:(row - 1), , drop = FALSE]
    block <- block[!(found | spread | labelled)[starts[row]:(row - 1)], , drop = FALSE]
    for (after in row + seq_len(min(6, nrow(values) - row))) {
      if (!any(labelled[after], spread[after], is_spread_of(values[after, ], block))) break
      found[after] <- TRUE
    }
    # Minimum and maximum may come before the mean.
    before <- rev(seq_len(row - 1))
    found[before[cumsum(!(labelled | spread)[before]) == 0]] <- TRUE
  }
  found
}

is_spread_of <- function(row, block) {
  sds <- apply(block, 2, stats::sd, na.rm = TRUE)
  fits <- function(figure) isTRUE(mean(abs(row / figure - 1) < 0.1, na.rm = TRUE) >= 0.75)
  fits(sds) || fits(100 * sds / colMeans(block, na.rm = TRUE)) || fits(sds / sqrt(nrow(block)))
}

# Instruments write a row of errors under each sample. SD and SE may be places, so these must be
# smaller.
alternating_spreads <- function(values, spread, labels) {
  rows <- setdiff(which(spread), 1)
  relative <- rowSums(array(grepl("(?i)rsd|%|dev", labels, perl = TRUE), dim(labels))) > 0
  smaller <- values[rows, , drop = FALSE] < values[rows - 1, , drop = FALSE]
  likely <- all(relative[rows]) || isTRUE(mean(smaller, na.rm = TRUE) > 0.9)
  spread & length(rows) > 1 & mean(spread) >= 0.1 & !spread[1] & likely
}
