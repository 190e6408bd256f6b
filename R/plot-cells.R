#' A map of the suspect cells
#'
#' Shows the rows that have a suspect cell, and all the parts. Red cells are too high and blue ones
#' too low, the darker the further. A cross marks a zero that seems to stand for "not analysed". A
#' stripe down a part points to a unit or a batch, and one along a row to a sample.
#'
#' @param x A `<coda_cell_outliers>` from [cell_outliers()].
#' @param ... Must be empty.
#' @param n Integer: the most rows to show. Those with the strongest evidence are chosen.
#' @returns A ggplot.
#' @family plots
#' @examples
#' x <- bauxite
#' x$TiO2[c(5, 80)] <- c(10, 0.01) * x$TiO2[c(5, 80)]
#' plot(cell_outliers(x))
#' @export
plot.coda_cell_outliers <- function(x, ..., n = 50) {
  check_no_dots(...)
  check_result(x, cell_outlier_columns, "cell_outliers")
  searched <- attr(x, "searched") %||% list(parts = unique(x$part), rows = max(0, x$row))
  suspect <- unique(x$row[order(-x$evidence)])
  rows <- sort(utils::head(suspect, check_count(n, "n")))
  parts <- which(searched$parts %in% x$part | length(searched$parts) <= 60)
  x <- x[x$row %in% rows, ]
  cells <- data.frame(
    part = match(x$part, searched$parts[parts]), row = match(x$row, rows),
    shift = pmin(pmax(log10(x$value / x$expected), -3), 3), zero = x$cause == "not analysed"
  )
  axis <- function(scale, labels, ...) {
    scale(NULL, breaks = seq_along(labels), labels = labels, expand = c(0, 0), ...)
  }
  text <- function(count, ...) ggplot2::element_text(size = if (count > 30) 6.5 else 9, ...)
  ggplot2::ggplot(cells, ggplot2::aes(.data$part, .data$row)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$shift), width = 0.9, height = 0.9) +
    ggplot2::geom_point(data = cells[cells$zero, ], shape = 4, colour = "white") +
    ggplot2::scale_fill_gradientn(
      "Value /\nexpected",
      colours = c("#053061", "#2166AC", "#92C5DE", "#F4A582", "#B2182B", "#67001F"),
      values = c(0, 0.3, 0.499, 0.501, 0.7, 1), limits = c(-3, 3), breaks = -3:3,
      labels = c("1/1000", "1/100", "1/10", "1", "10", "100", "1000")
    ) +
    axis(
      ggplot2::scale_x_continuous, short_labels(searched$parts)[parts],
      limits = c(0.5, max(1, length(parts)) + 0.5)
    ) +
    axis(
      ggplot2::scale_y_reverse, as.character(suspect_row_names(rows, searched) %||% rows),
      limits = c(max(1, length(rows)) + 0.5, 0.5)
    ) +
    ggplot2::labs(caption = paste0(
      length(suspect), " of ", quantity(searched$rows, "row"), " with a suspect cell",
      if (length(rows) < length(suspect)) paste("; the", length(rows), "strongest are shown")
    )) +
    theme_codazero() +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(), axis.text.y = text(length(rows)),
      axis.text.x = text(length(parts), angle = 90, hjust = 1, vjust = 0.5)
    )
}
