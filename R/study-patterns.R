#' Patterns of zeros and missing values
#'
#' Shows which parts have zeros, missing values or cells known only by their
#' limits, and in which combinations. Look at this before choosing a method.
#'
#' @section When not to use it:
#' In a sparse table of many parts nearly every row has its own pattern, and
#' only the shares tell much.
#'
#' @inheritParams replace_rounded
#' @param x A table in any container; for the methods, a `<coda_patterns>`.
#' @param n Integer: how many of the most frequent patterns to show.
#' @param ... Not used.
#' @returns A `<coda_patterns>`, a list of
#' * `patterns`: a character matrix of [kinds][as_part], one row a pattern, the
#'   most frequent first. Plain zeros, counts included, are `"rounded"`.
#' * `frequency`: the number of rows with each pattern.
#' * `pattern`: the number of each row's pattern.
#' * `by_part`: a data frame with each part's share of cells of each kind.
#' * `by_kind`: the shares in the whole table.
#'
#' `plot()` returns a ggplot.
#' @family studies
#' @examples
#' patterns <- zero_patterns(assay)
#' patterns
#' plot(patterns)
#' @export
zero_patterns <- function(x, parts = NULL) {
  table <- as_table(x, parts, jointly = FALSE)
  kinds <- table_kinds(table)
  ids <- vctrs::vec_group_id(kinds)
  distinct <- kinds[!duplicated(ids), , drop = FALSE]
  frequency <- tabulate(ids, nrow(distinct))
  order <- order(-frequency, vctrs::vec_rank(distinct))
  counts <- vapply(seq_along(cell_kinds), function(k) colSums(kinds == k), numeric(ncol(kinds)))
  shares <- matrix(counts / max(1, nrow(kinds)), ncol(kinds), dimnames = list(NULL, cell_kinds))
  # Cells above and between limits are listed only where there are some.
  listed <- colSums(shares) > 0 | !cell_kinds %in% c("above", "between")
  shares <- shares[, listed, drop = FALSE]
  labels <- part_labels(table)
  structure(list(
    patterns = array(cell_kinds[distinct[order, ]], dim(distinct), list(NULL, labels)),
    frequency = frequency[order],
    pattern = stats::setNames(match(ids, order), table$row_names),
    by_part = data.frame(part = labels, shares),
    by_kind = colMeans(shares)
  ), class = "coda_patterns")
}

#' @rdname zero_patterns
#' @export
print.coda_patterns <- function(x, ..., n = 15) {
  rows <- seq_len(min(check_count(n, "n"), length(x$frequency)))
  parts <- seq_len(min(ncol(x$patterns), 20))
  marks <- stats::setNames(c("+", "0", "S", "?", "!", ">", "~"), cell_kinds)
  shares <- x$by_kind[cell_kinds]
  cat(
    "<coda_patterns> ", quantity(length(x$frequency), "pattern"), " in ",
    quantity(length(x$pattern), "row"), " of ", quantity(ncol(x$patterns), "part"), "\n  ",
    toString(sprintf("%s %s %.1f%%", marks, kind_labels, 100 * shares)[which(shares > 0)]), "\n\n",
    sep = ""
  )
  text <- matrix(marks[x$patterns[rows, parts]], length(rows), length(parts))
  unknown <- 100 * rowSums(x$by_part[parts, names(x$by_kind)[-1]])
  text <- rbind(cbind(x$frequency[rows], text), c("% unknown", sprintf("%.1f", unknown)))
  labels <- short_labels(colnames(x$patterns))[parts]
  dimnames(text) <- list(character(nrow(text)), c("rows", labels))
  print(text, quote = FALSE, right = TRUE)
  left <- dim(x$patterns) - c(length(rows), length(parts))
  more <- c(quantity(left[1], "more pattern"), quantity(left[2], "more part"))[left > 0]
  if (length(more) > 0) cat("... and ", paste(more, collapse = " and "), "\n", sep = "")
  invisible(x)
}

#' @rdname zero_patterns
#' @export
plot.coda_patterns <- function(x, ..., n = 30) {
  rows <- seq_len(min(check_count(n, "n"), length(x$frequency)))
  count <- ncol(x$patterns)
  cells <- expand.grid(pattern = rows, part = seq_len(count))
  cells$kind <- factor(x$patterns[rows, ], cell_kinds, kind_labels)
  labels <- if (count <= 80) short_labels(colnames(x$patterns)) else character()
  shares <- sprintf("%.0f%%", 100 * (1 - x$by_part$observed))[seq_along(labels)]
  colours <- stats::setNames(c("grey90", palette_colours(6)), kind_labels)
  ggplot2::ggplot(cells, ggplot2::aes(.data$part, .data$pattern, fill = .data$kind)) +
    ggplot2::geom_tile(colour = if (count <= 100) "white" else NA, linewidth = 0.4) +
    ggplot2::scale_x_continuous(
      if (count <= 80) "Part, with its share of unknown cells" else paste("The", count, "parts"),
      breaks = seq_along(labels), expand = c(0, 0),
      labels = paste(labels, shares, sep = if (needs_upright(labels)) "  " else "\n")
    ) +
    ggplot2::scale_y_reverse(
      "Rows with the pattern",
      breaks = rows, labels = x$frequency[rows], expand = c(0, 0)
    ) +
    ggplot2::scale_fill_manual(NULL, values = colours, limits = levels(droplevels(cells$kind))) +
    ggplot2::labs(caption = if (n < length(x$frequency)) {
      paste("The", n, "most frequent of", length(x$frequency), "patterns")
    }) +
    theme_codazero() +
    theme_part_axis(labels) +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}
