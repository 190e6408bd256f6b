#' Compositional biplot
#'
#' Shows the samples as points and the parts as rays, on the first two principal
#' components (PC1 and PC2) of the centred log-ratios. A sample that lies in the
#' direction of a ray has relatively much of that part.
#'
#' In the covariance biplot, the distance between the tips of two rays
#' approximates the standard deviation of their log-ratio, so parts with close tips
#' are nearly proportional. In the form biplot, distances between points
#' approximate the Aitchison distances of [coda_dist()].
#'
#' A sample with structural zeros (true absences, see [as_part()]) is placed by the
#' log-ratios of the parts that it has: an absent part pulls it neither way.
#'
#' Up to 25 samples are named. Where the table has a taxonomy (see
#' [part_annotations()]), a ray is labelled by its lowest known rank.
#'
#' @section When not to use it:
#' Other zeros are errors: replace them first. Rows with missing values are left out,
#' with a message; [replace_missing()] fills them. The axes say how
#' much of the variance the picture keeps, and a small share can mislead.
#'
#' @inheritParams replace_rounded
#' @param groups String naming a column, or a vector with one element a row, to
#'   colour by. Rows without a group are grey.
#' @param mark Integer, character or logical vector: rows to circle and label.
#'   Strings are [sample names][set_parts].
#' @param robust Logical: take centre and axes from the robust estimate of
#'   [coda_var()], so that outliers stand out and do not turn the axes?
#' @param type String: `"covariance"` or `"form"`.
#' @param rays Integer: draw at most so many parts, those with the longest rays.
#' @returns A ggplot. Its data have a row for each sample, and the rays are
#'   scaled by one factor to fit among the points.
#' @inherit replace_rounded references
#' @family plots
#' @examples
#' plot_biplot(replace_rounded(assay, missing = "replace"), groups = "catchment")
#' plot_biplot(bauxite, mark = coda_atypicality(bauxite) > 0.99)
#' @export
plot_biplot <- function(x, groups = NULL, mark = NULL, robust = FALSE,
                        type = c("covariance", "form"), rays = 12, parts = NULL) {
  type <- check_choice(type, c("covariance", "form"), "type")
  whole <- log_ratio_table(x, parts, groups = colour_groups(x, groups))
  incomplete <- which(whole$stats$row_missing > 0)
  lone <- setdiff(which(count_observed(whole) < 2), incomplete)
  table <- placeable_rows(whole, incomplete, lone)
  moments <- if (check_flag(robust, "robust")) robust_moments(table)
  axes <- principal_axes(placing_clr(table, moments$mean), moments, type)
  points <- sample_frame(table, axes$rows)
  marked <- points[points$row %in% marked_rows(mark, whole), ]
  tips <- longest_rays(axes, plot_labels(table), check_count(rays, "rays", 0))
  count <- length(table$schema$parts)
  partial <- sum(count_observed(table) < count)
  # Thousands of solid points would hide the rays.
  opacity <- max(0.1, min(0.8, 500 / nrow(points)))
  biplot_frame(points, tips, axes$shares) +
    geom_samples(table$groups, plain = "grey70", alpha = opacity) +
    scale_groups(levels(table$groups)) +
    ggplot2::geom_point(data = marked, shape = 1, size = 4) +
    geom_biplot_labels(tips, if (nrow(points) <= 25) points else marked) +
    caption_left_out(
      c(length(incomplete), length(lone)), c("with missing values", "with fewer than two parts"),
      c(caption_rays(tips, count), if (partial > 0) {
        paste(quantity(partial, "row"), "with structural zeros placed by the observed parts")
      })
    )
}

# The table without its `incomplete` rows, and without the `lone` ones, which hold no ratio.
placeable_rows <- function(table, incomplete, lone) {
  rows <- seq_len(nrow(table$cells$value))
  if (length(incomplete) > 0 && length(rows) - length(incomplete) < 3) {
    raise_at_cells("incomplete", c(
      "{.arg x} has missing values in {parts} ({rows}), which leaves too few rows to draw.",
      i = "Fill them with {.fn replace_missing}, or choose other {.arg parts}."
    ), table, is.na(table$cells$value))
  }
  why <- c("some parts have no value", "fewer than two parts are present")
  why <- paste(why[c(length(incomplete), length(lone)) > 0], collapse = " or ")
  table <- drop_rows(table, sort(c(incomplete, lone)), why)
  check_enough_rows(table, 3)
  table
}

# The clr of each row. One with structural zeros departs from the clr `centre` only in the
# log-ratios that it has: the departure is projected on its observed parts (see ?coda_mean).
placing_clr <- function(table, centre = NULL) {
  absent <- structural_mask(table)
  if (is.null(absent)) {
    return(table_clr(table))
  }
  centre <- centre %||% projection_mean(table, warn = FALSE)
  departures <- sweep(log(replace(table$cells$value, absent, NA)), 2, centre)
  departures <- replace(departures - rowMeans(departures, na.rm = TRUE), absent, 0)
  sweep(departures, 2, centre, "+")
}

# The positions of the `rows` and `parts` of a clr table on the first two principal axes, and each
# axis's `shares` of the variance. Robust `moments`, if given, set the centre and the axes.
principal_axes <- function(clr, moments = NULL, type = "covariance") {
  if (ncol(clr) < 3) {
    raise_error("parts", c(
      "A picture of log-ratios in a plane needs at least three parts.",
      i = "Two parts have one log-ratio, which {.fn coda_ilr} gives."
    ))
  }
  centred <- sweep(clr, 2, moments$mean %||% colMeans(clr))
  decomposition <- svd(moments$var %||% centred, nu = 0, nv = 2)
  variances <- if (is.null(moments)) decomposition$d^2 / (nrow(clr) - 1) else decomposition$d
  if (variances[1] < 1e-24) {
    raise_error("singular", "All rows are the same composition, so there is nothing to draw.")
  }
  # The sign of an axis is arbitrary, so its largest loading is made to point right or up.
  loadings <- apply(decomposition$v, 2, function(v) v * sign(v[which.max(abs(v))]))
  sds <- if (type == "form") c(1, 1) else pmax(sqrt(variances[1:2]), 1e-6 * sqrt(variances[1]))
  rows <- centred %*% loadings %*% diag(1 / sds)
  parts <- loadings %*% diag(sds)
  reach <- function(points) sqrt(max(rowSums(points^2)))
  list(
    rows = rows, parts = parts * 0.9 * reach(rows) / reach(parts),
    shares = variances[1:2] / sum(variances)
  )
}

longest_rays <- function(axes, labels, most) {
  tips <- data.frame(x = axes$parts[, 1], y = axes$parts[, 2], part = labels)
  utils::head(tips[order(-tips$x^2 - tips$y^2), ], most)
}

caption_rays <- function(tips, parts) {
  if (nrow(tips) > 0 && nrow(tips) < parts) {
    paste("Rays of", nrow(tips), "of the", quantity(parts, "part"), "(the longest)")
  }
}

biplot_frame <- function(points, tips, shares) {
  titles <- sprintf("PC%d (%.1f%%)", 1:2, 100 * shares)
  # Long names need room beside the tips of their rays.
  margin <- 0.08 + 0.015 * max(0, nchar(tips$part))
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(x = 0, y = 0, xend = .data$x, yend = .data$y), tips,
      colour = "grey30", linewidth = 0.4, arrow = grid::arrow(length = grid::unit(1.5, "mm"))
    ) +
    ggplot2::scale_x_continuous(titles[1], expand = ggplot2::expansion(margin)) +
    ggplot2::scale_y_continuous(titles[2], expand = ggplot2::expansion(0.08)) +
    ggplot2::coord_equal(clip = "off") +
    theme_codazero()
}

# A part's name continues its ray, and the name of a `named` sample stands above it.
geom_biplot_labels <- function(tips, named = NULL) {
  geom_point_labels(data.frame(
    x = c(tips$x, named$x), y = c(tips$y, named$y), label = c(tips$part, named$label),
    direction = c(atan2(tips$y, tips$x), rep(pi / 2, NROW(named))),
    is_part = rep(c(TRUE, FALSE), c(nrow(tips), NROW(named)))
  ))
}

marked_rows <- function(mark, table) {
  count <- nrow(table$cells$value)
  rows <- if (is.character(mark)) {
    c(match(mark, table$row_names), which(table$row_names %in% mark))
  } else if (is.logical(mark) && length(mark) == count) {
    which(mark)
  } else {
    mark %||% integer()
  }
  if (!is.numeric(rows) || !all(rows %in% seq_len(count))) {
    reject_argument("mark", paste("names or numbers of the", count, "rows"), mark)
  }
  rows
}
