# Labels beside points that do not cover each other. How much room a text takes among the data
# depends on the size of the picture, so the labels are placed when the plot is drawn.

# `labels` has each point's `x` and `y`, its `label`, the `direction` (in radians) in which the
# label should stand, and `is_part`, which is FALSE for a sample.
geom_point_labels <- function(labels) {
  geom <- ggplot2::ggproto("GeomPointLabels", ggplot2::Geom,
    required_aes = c("x", "y", "label", "direction", "is_part"),
    draw_panel = function(data, panel_params, coord) {
      points <- coord$transform(data, panel_params)
      grid::delayGrob(label_grobs(points), list(label_grobs = label_grobs, points = points))
    }
  )
  ggplot2::layer(
    geom, "identity", labels,
    ggplot2::aes(label = .data$label, direction = .data$direction, is_part = .data$is_part),
    position = "identity", show.legend = FALSE
  )
}

# The texts, and a dotted line to each one that had to move away from its point.
label_grobs <- function(points) {
  in_mm <- function(grob) {
    c(
      grid::convertWidth(grid::grobWidth(grob), "mm", TRUE),
      grid::convertHeight(grid::grobHeight(grob), "mm", TRUE)
    )
  }
  style <- grid::gpar(fontsize = ifelse(points$is_part, 8.5, 8), fontface = 1 + points$is_part)
  sizes <- vapply(seq_len(nrow(points)), function(i) {
    in_mm(grid::textGrob(points$label[i], gp = style[i]))
  }, numeric(2))
  panel <- in_mm(grid::rectGrob())
  anchors <- cbind(points$x * panel[1], points$y * panel[2])
  clearance <- ifelse(points$is_part, 0.75, 2)
  placed <- place_labels(anchors, t(sizes) / 2 + 0.5, points$direction, clearance, panel)
  grid::grobTree(
    grid::segmentsGrob(
      anchors[, 1], anchors[, 2], placed$line_ends[, 1], placed$line_ends[, 2], "mm",
      gp = grid::gpar(col = "grey30", lty = "dotted", lwd = 0.8)
    ),
    grid::textGrob(
      points$label, placed$centres[, 1], placed$centres[, 2],
      default.units = "mm", gp = style, name = "point_labels"
    )
  )
}

# Each label in turn takes the best of many places around its anchor. Covering an earlier label or
# an anchor is worst, then leaving the panel, then standing far away or in another direction.
# `halves` has half of each label's width and height. All lengths are in mm.
place_labels <- function(anchors, halves, directions, clearance, panel) {
  tries <- expand.grid(turn = -7:8 * pi / 8, distance = 0:12 * 2)
  centres <- line_ends <- anchors
  for (i in seq_along(directions)) {
    way <- cbind(cos(directions[i] + tries$turn), sin(directions[i] + tries$turn))
    near <- sweep(way * (clearance[i] + tries$distance), 2, anchors[i, ], "+")
    places <- near + sweep(way / pmax(abs(way[, 1]), abs(way[, 2])), 2, halves[i, ], "*")
    # No picture has room for more than 100 labels, and the time must not grow with their square.
    earlier <- seq_len(min(i - 1, 100))
    covered <- covered_area(
      places, halves[i, ], centres[earlier, , drop = FALSE], halves[earlier, , drop = FALSE]
    )
    others <- utils::head(anchors, 100)
    covered <- covered + covered_area(places, halves[i, ], others, 0 * others + 0.5)
    outside <- rowSums(pmax(sweep(abs(sweep(places, 2, panel / 2)), 2, panel / 2 - halves[i, ]), 0))
    best <- which.min(20 * covered + 4 * outside + tries$distance + 6 * abs(tries$turn))
    centres[i, ] <- places[best, ]
    if (tries$distance[best] > 0) line_ends[i, ] <- near[best, ]
  }
  list(centres = centres, line_ends = line_ends)
}

# For each of the `places`, the area that a box with its centre there shares with the other boxes.
covered_area <- function(places, half, centres, halves) {
  shared <- function(k) {
    ends <- outer(places[, k] + half[k], centres[, k] + halves[, k], pmin)
    starts <- outer(places[, k] - half[k], centres[, k] - halves[, k], pmax)
    pmax(ends - starts, 0)
  }
  rowSums(shared(1) * shared(2))
}
