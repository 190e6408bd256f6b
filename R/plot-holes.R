# What the ternary and the coordinate plot share: symbols for holes, ellipses and the caption.

hole_shapes <- c(
  "complete" = 16, "rounded zero" = 6, "missing" = 4, "structural zero" = 0, "hole elsewhere" = 1
)

# `kind` is the code of the hole that the picture shows, if any; `elsewhere` says there are others.
hole_labels <- function(kind, elsewhere) {
  labels <- c("complete", "rounded zero", "structural zero", "missing", "missing")[kind]
  labels[is.na(labels)] <- "complete"
  labels[labels == "complete" & elsewhere] <- "hole elsewhere"
  factor(labels, names(hole_shapes))
}

# The layers of `points`, `lines` (each from x, y to xend, yend) and `ellipses`.
hole_layers <- function(points, lines, ellipses, left_out) {
  colours <- union(levels(points[["group"]]), levels(ellipses$paths$name))
  shown <- levels(droplevels(points$hole))
  list(
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), lines,
      colour = "grey60", linewidth = 0.3
    ),
    geom_samples(points[["group"]], shape = .data$hole),
    if (!is.null(ellipses)) {
      list(
        ggplot2::geom_path(ggplot2::aes(colour = .data$name), ellipses$paths, linewidth = 0.7),
        ggplot2::geom_point(
          ggplot2::aes(colour = .data$name), ellipses$centres, shape = 18, size = 3
        )
      )
    },
    scale_groups(colours),
    ggplot2::scale_shape_manual(
      NULL,
      values = hole_shapes, limits = shown,
      guide = if (any(shown != "complete")) "legend" else "none"
    ),
    ggplot2::labs(caption = if (left_out > 0) {
      paste(quantity(left_out, "row"), "with too many holes not drawn")
    })
  )
}

# The values with each rounded zero at 0.65 of its limit, and without the rows that hold no ratio.
# Missing values are left to the projection estimators.
table_for_moments <- function(table, chosen, rows = TRUE) {
  values <- table$at_limits * ifelse(hole_mask(table, "zeros"), 0.65, 1)
  values <- values[rows, chosen, drop = FALSE]
  colnames(values) <- table$names[chosen]
  as_table(values[rowSums(values > 0, na.rm = TRUE) > 1, , drop = FALSE], seq_along(chosen))
}

# A named list of the clr `mean` and `var` of the `chosen` parts, one for each ellipse.
ellipse_moments <- function(ellipse, table, chosen, robust) {
  if (is.list(ellipse)) {
    given <- if (is.null(ellipse[["mean"]])) ellipse else list(given = ellipse)
    names(given) <- names(given) %||% seq_along(given)
    return(lapply(given, given_moments, table, chosen))
  }
  if (!check_flag(ellipse, "ellipse")) {
    return(list())
  }
  name <- if (check_flag(robust, "robust")) "robust estimate" else "estimate"
  groups <- table$groups %||% rep(name, nrow(table$values))
  lapply(split(seq_along(groups), groups), function(rows) {
    piece <- table_for_moments(table, chosen, rows)
    check_enough_rows(piece, 3)
    estimate_moments(piece, c("mean", "var"), robust, nearest = TRUE)
  })
}

given_moments <- function(given, table, chosen) {
  if (!is.list(given) || !has_columns(given, c("mean", "var"))) {
    reject_argument("ellipse", "TRUE, FALSE or a list of list(mean = , var = )", given)
  }
  centre <- log_ratio_table(given[["mean"]], NULL, complete = TRUE, name = "mean")
  if (ncol(centre$values) != ncol(table$values)) {
    table <- select_parts(table, chosen)
    chosen <- seq_along(chosen)
  }
  order <- part_order(table$names, ncol(table$values), centre, c("`x`", "`ellipse`"))[chosen]
  root <- covariance_root(given[["var"]], centre)
  list(mean = log(centre$values[1, order]), var = crossprod(root[, order]))
}

# The `paths` and `centres` of the ellipses that hold `level` of each normal law on the two
# columns of `axes`; place() turns such coordinates into a data frame of x and y.
ellipse_frames <- function(moments, axes, level, place) {
  if (length(moments) == 0) {
    return(NULL)
  }
  if (check_fraction(level, "level") == 1) reject_argument("level", "under 1", level)
  angles <- seq(0, 2 * pi, length.out = 181)
  circle <- sqrt(stats::qchisq(level, 2)) * cbind(cos(angles), sin(angles))
  trace <- function(offsets) {
    stack_rows(Map(function(one, name) {
      plane <- eigen(t(axes) %*% one$var %*% axes, symmetric = TRUE)
      spread <- offsets %*% (sqrt(pmax(plane$values, 0)) * t(plane$vectors))
      positions <- place(sweep(spread, 2, one$mean %*% axes, "+"))
      cbind(positions, name = factor(name, names(moments)))
    }, moments, names(moments)))
  }
  list(paths = trace(circle), centres = trace(matrix(0, 1, 2)))
}
