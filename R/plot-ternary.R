#' Ternary diagram, with zeros and missing values
#'
#' Three parts in a triangle. A row that lacks one of them is drawn on the edge
#' of the other two, with a line through all the places where it could be: up to
#' the opposite vertex if the part is missing, and up to the limit if it is a
#' rounded zero. A cell above a limit or between two starts its line at its
#' lower bound. A structural zero has no line. A row that lacks two cannot be
#' drawn, and the caption counts it.
#'
#' Centres and ellipses are the estimates of [coda_mean()] and [coda_var()] for
#' the parts shown, with rounded zeros at 0.65 of their limits.
#'
#' @section When not to use it:
#' Distances near the edges are far larger than they look. Use `centre = TRUE`
#' or [plot_coordinates()].
#'
#' @inheritParams plot_biplot
#' @inheritParams replace_rounded
#' @param parts Character or integer: the three columns for the left, right and
#'   top vertex. It is needed if `x` has more parts. Rows with unknown cells in
#'   those other parts are then drawn as open circles.
#' @param centre Logical: move the centre of the data to the middle of the
#'   triangle? This spreads out samples that crowd in a corner. The grid moves too.
#' @param ellipse Logical: draw the mean and covariance, of each group if there
#'   are groups? Or a named list of `list(mean = , var = )`, to draw those.
#' @param level Number in (0, 1): the probability inside an ellipse.
#' @param robust Logical: use the robust estimates?
#' @returns A ggplot whose vertices are (0, 0), (1, 0) and (1/2, sqrt(3)/2). Its
#'   data have the columns `row`, `label`, `x`, `y`, `group` and `hole`, which is
#'   the kind of the sample's unknown cell.
#' @inherit coda_mean references
#' @family plots
#' @examples
#' plot_ternary(assay, c("Cu", "Pb", "As"), groups = "catchment", centre = TRUE, ellipse = TRUE)
#' @export
plot_ternary <- function(x, parts = NULL, groups = NULL, centre = FALSE, ellipse = FALSE,
                         level = 0.95, robust = FALSE, dl = NULL) {
  groups <- colour_groups(x, groups)
  asked <- with_other_parts(x, parts, groups, dl)
  job <- job_for_bounds(x, asked$dl, asked$parts, groups)
  table <- job$table
  chosen <- three_parts(table, parts)
  bounded <- bounded_table(job, chosen)
  middle <- numeric(3)
  if (check_flag(centre, "centre")) {
    whole <- table_for_moments(bounded, chosen)
    check_enough_rows(whole, 1)
    middle <- estimate_moments(whole, "mean", robust)$mean
  }
  place <- function(amounts) ternary_positions(amounts, middle)
  kinds <- table_kinds(table)
  unknown <- kinds[, chosen, drop = FALSE] != kind_code("observed")
  # For a row with one unknown cell, this sum is the code of that cell's kind.
  kind <- 1 + rowSums((kinds[, chosen, drop = FALSE] - 1) * unknown)
  drawn <- rowSums(unknown) < 2
  starts <- bounded$least[, chosen, drop = FALSE]
  points <- sample_frame(table, place(replace(starts, is.na(starts), 0)))
  points$hole <- shown_kinds(kind, rowSums(kinds != kind_code("observed")) > 0)

  # A cell without an upper bound could take its row to its corner.
  ends <- bounded$most[, chosen, drop = FALSE]
  unbounded <- points$hole %in% c("missing", "above a limit")
  ends[unbounded, ] <- unknown[unbounded, ]
  lines <- cbind(points, stats::setNames(place(ends), c("xend", "yend")))
  lines <- lines[drawn & rowSums(unknown) > 0 & points$hole != "structural zero", ]

  axes <- pivot_basis(3)
  ellipses <- ellipse_frames(
    ellipse_moments(ellipse, bounded, chosen, robust), axes, level,
    function(coordinates) place(cpp_closed_exp(coordinates %*% t(axes), threads()))
  )
  ternary_frame(points[drawn, ], plot_labels(table)[chosen], middle) +
    sample_layers(points[drawn, ], lines, ellipses, sum(!drawn))
}

# The parts that are not shown still count toward a row's total, so they are read too. This gives
# the arguments `parts` and `dl` for the whole table.
with_other_parts <- function(x, parts, groups, dl) {
  asked <- list(parts = parts, dl = dl)
  if (is.null(parts) || leaves_out(parts)) {
    return(asked)
  }
  schema <- function(parts) suppressMessages(suppressWarnings(read_table(x, parts, groups)))$schema
  picked <- schema(parts)
  columns <- sort(union(picked$parts, schema(NULL)$parts))
  if (length(columns) == length(picked$parts)) {
    return(asked)
  }
  if (rlang::is_bare_numeric(dl, 3) && is.null(names(dl))) {
    dl <- dl[picked$order %||% 1:3][match(columns, picked$parts)]
  }
  list(parts = columns, dl = dl)
}

three_parts <- function(table, parts) {
  schema <- table$schema
  chosen <- if (is.null(parts) || leaves_out(parts)) {
    seq_along(schema$parts)
  } else {
    match(select_columns(parts, schema$names, length(schema$role), schema$alias), schema$parts)
  }
  if (length(chosen) != 3 || anyNA(chosen) || anyDuplicated(chosen)) {
    raise_error("parts", c(
      "A ternary diagram needs three different parts, not {length(unique(chosen))}.",
      i = "Pick three of {enumerate('part', part_labels(table))} with {.arg parts}."
    ))
  }
  chosen
}

# `middle` is the clr of the composition that goes to the middle of the triangle.
ternary_positions <- function(amounts, middle = numeric(3)) {
  shares <- cpp_closed_exp(sweep(log(amounts), 2, middle), threads())
  data.frame(x = as.vector(shares %*% c(0, 1, 0.5)), y = as.vector(shares[, 3]) * sqrt(3) / 2)
}

# Lines of constant share, which stay straight under centring. Each is labelled at one end.
ternary_grid <- function(middle) {
  stack_rows(lapply(1:3, function(part) {
    shares <- 1:4 / 5
    if (any(middle != 0)) {
      odds <- stats::qlogis(close_logs(middle)[part]) + c(-0.7, 0.3, 1.1, 2)
      small <- signif(stats::plogis(-abs(odds)), 2)
      shares <- ifelse(odds < 0, small, 1 - small)
    }
    end <- function(other) {
      amounts <- matrix(0, 4, 3)
      amounts[, c(part, other)] <- c(shares, 1 - shares)
      ternary_positions(amounts, middle)
    }
    cbind(
      end((part + 1) %% 3 + 1), stats::setNames(end(part %% 3 + 1), c("xend", "yend")),
      text = paste0(formatC(100 * shares, format = "fg", digits = 6, width = 1), "%"),
      hjust = c(1.2, 0.5, -0.2)[part], vjust = c(0.3, 1.8, 0.3)[part]
    )
  }))
}

ternary_frame <- function(points, labels, middle = numeric(3)) {
  grid <- ternary_grid(middle)
  corners <- cbind(ternary_positions(diag(3)), text = wrap_labels(labels, 18))
  lines <- lengths(strsplit(corners$text, "\n", fixed = TRUE))
  # Long names at the base would cover the percentages, so they go under them.
  long <- max(nchar(labels[1:2])) > 5
  drop <- if (long) 0.07 else 0.025
  ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend), grid,
      colour = "grey90", linewidth = 0.3
    ) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$text), grid,
      hjust = grid$hjust, vjust = grid$vjust, size = 2.6, colour = "grey40", check_overlap = TRUE
    ) +
    ggplot2::geom_polygon(data = corners, fill = NA, colour = "grey30", linewidth = 0.4) +
    ggplot2::geom_text(
      ggplot2::aes(y = .data$y + c(-drop, -drop, 0.025), label = .data$text), corners,
      hjust = if (long) c(0.1, 0.9, 0.5) else c(0.7, 0.3, 0.5), vjust = c(1, 1, 0),
      fontface = "bold", size = 3.6, lineheight = 0.9
    ) +
    ggplot2::coord_equal(
      xlim = c(-0.04, 1.04), ylim = c(0.03 - drop - 0.06 * max(lines[1:2]), 0.86 + 0.06 * lines[3]),
      clip = "off"
    ) +
    theme_codazero() +
    ggplot2::theme(
      axis.text = ggplot2::element_blank(), axis.title = ggplot2::element_blank(),
      panel.grid = ggplot2::element_blank()
    )
}
