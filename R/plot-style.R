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

no_group <- "no group"

# The `groups` with which to read a table for a plot. A fit refuses rows without a group, but a
# plot puts them in a last group of their own, which is grey.
colour_groups <- function(x, groups) {
  grouping <- read_groups(x, groups, container_for(x))
  values <- grouping$values
  lacking <- if (is.atomic(values)) is.na(values) | as.character(values) %in% c("", NA)
  if (!any(lacking)) {
    return(groups)
  }
  levels <- c(setdiff(levels(factor(values[!lacking])), no_group), no_group)
  grouping$values <- factor(replace(as.character(values), lacking, no_group), levels)
  names(grouping$values) <- names(values)
  structure(grouping, class = "grouping")
}

# The colours and the legend of the groups; NULL if there are none. A legend of very many groups,
# as a column of depths makes, would crowd out the picture, so it shows an even selection.
scale_groups <- function(levels) {
  if (length(levels) == 0) {
    return(NULL)
  }
  colours <- stats::setNames(palette_colours(length(levels)), levels)
  grey <- intersect(no_group, levels)
  colours[grey] <- "grey70"
  listed <- labels <- levels <- setdiff(levels, grey)
  title <- NULL
  if (length(levels) > 20) {
    listed <- labels <- levels[round(seq(1, length(levels), length.out = 8))]
    numbers <- suppressWarnings(as.double(listed))
    if (!anyNA(numbers)) labels <- format(numbers, digits = 3, trim = TRUE)
    title <- paste(8, "of", length(levels), "groups")
  }
  ggplot2::scale_colour_manual(
    title,
    values = colours, breaks = c(listed, grey), labels = wrap_labels(c(labels, grey), 20)
  )
}

wrap_labels <- function(labels, width) {
  vapply(strwrap(labels, width, simplify = FALSE), paste, "", collapse = "\n")
}

# Whether the labels of a horizontal axis would run into each other unless they are turned upright.
needs_upright <- function(labels) length(labels) * max(0, nchar(labels) + 1) > 60

# The text of a horizontal axis of parts. It gets smaller where there are many.
theme_part_axis <- function(labels) {
  if (needs_upright(labels)) {
    ggplot2::theme(axis.text.x = ggplot2::element_text(
      angle = 90, hjust = 1, vjust = 0.5, size = ggplot2::rel(max(0.5, min(1, 35 / length(labels))))
    ))
  }
}

theme_codazero <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank(), plot.title.position = "plot")
}

plain_numbers <- function(breaks) {
  format(breaks, scientific = FALSE, drop0trailing = TRUE, trim = TRUE)
}

# The data of a plot of samples. The first two columns of `positions` are x and y.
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

# A caption that counts the rows that are not drawn for each reason `why`, under `earlier` lines.
caption_left_out <- function(count, why, earlier = NULL) {
  lines <- c(earlier, paste(vapply(count, quantity, "", "row"), why, "not drawn")[count > 0])
  ggplot2::labs(caption = if (length(lines) > 0) paste(lines, collapse = "\n"))
}
