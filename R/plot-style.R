#' @importFrom rlang .data
NULL

# The Okabe-Ito colours, which stay distinct under the common kinds of colour blindness, and
# viridis where there are too many groups for them.
palette_colours <- function(n) {
  okabe_ito <- c(
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"
  )
  if (n <= length(okabe_ito)) okabe_ito[seq_len(n)] else grDevices::hcl.colors(n, "viridis")
}

# NULL without levels.
scale_groups <- function(levels) {
  values <- stats::setNames(palette_colours(length(levels)), levels)
  if (length(levels) > 0) ggplot2::scale_colour_manual(NULL, values = values)
}

theme_codazero <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank(), plot.title.position = "plot")
}

plain_numbers <- function(breaks) {
  format(breaks, scientific = FALSE, drop0trailing = TRUE, trim = TRUE)
}

# The data of a plot of samples, from two columns of `positions`.
sample_frame <- function(table, positions) {
  rows <- row_numbers(table)
  points <- data.frame(
    row = rows, label = row_labels(table) %||% as.character(rows),
    x = as.vector(positions[, 1]), y = as.vector(positions[, 2])
  )
  points$group <- table$groups
  points
}

# Points, coloured by their `group` if there are `groups`. `...` are further aesthetics.
geom_samples <- function(groups, ..., plain = "grey35", alpha = 0.8) {
  if (is.null(groups)) {
    return(ggplot2::geom_point(ggplot2::aes(...), colour = plain, alpha = alpha))
  }
  ggplot2::geom_point(ggplot2::aes(colour = .data$group, ...), alpha = alpha)
}

plot_labels <- function(table) short_labels(part_labels(table))

caption_left_out <- function(count, why) {
  ggplot2::labs(caption = if (count > 0) paste(quantity(count, "row"), why, "not drawn"))
}
