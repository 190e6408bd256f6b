#' @rdname coda_summary
#' @param n Whole number: the most parts to draw.
#' @export
plot.coda_summary <- function(x, ..., n = 20) {
  check_no_dots(...)
  curves <- attr(x, "curves")
  keys <- setdiff(names(curves), "curve")
  if (is.null(curves) || !all(keys %in% names(x))) {
    raise_error("argument", c(
      "{.arg x} has lost the distributions of its parts.",
      i = "Plot the result of {.fn coda_summary}, or some of its rows, with all its columns."
    ))
  }
  names <- unique(curves$part)
  curves <- curves[vctrs::vec_in(curves[keys], list2DF(unclass(x)[keys])), ]
  curves <- curves[vapply(curves$curve, function(curve) length(curve$value) > 0, NA), ]
  if (nrow(curves) == 0) {
    raise_error("undetermined", "{.arg x} has no measured value and no limit to draw.")
  }
  shown <- utils::head(unique(curves$part), check_count(n, "n"))
  left_out <- length(unique(x$part)) - length(shown)
  curves <- curves[curves$part %in% shown, ]
  curves$part <- factor(curves$part, names, short_labels(names))
  draw_distributions(curves, keys) + ggplot2::labs(caption = paste0(
    "Dashed lines are limits. A curve starts at the share under its lowest limit.",
    if (left_out > 0) paste0("\n", quantity(left_out, "part"), " not drawn: see `n` and `parts`")
  ))
}

draw_distributions <- function(curves, keys) {
  stacked <- function(pick) {
    pieces <- lapply(curves$curve, function(curve) list2DF(pick(curve)))
    rows <- rep(seq_along(pieces), vapply(pieces, nrow, 0L))
    cbind(vctrs::vec_slice(curves[keys], rows), vctrs::vec_rbind(!!!pieces))
  }
  # The last point is doubled, so that a curve of one point is still a line.
  steps <- stacked(function(curve) {
    lapply(curve[c("value", "share")], function(field) c(field, field[length(field)]))
  })
  starts <- stacked(function(curve) list(value = curve$value[1], share = curve$share[1]))
  # An instrument may give every sample its own limit.
  limits <- stacked(function(curve) {
    list(value = if (length(curve$limits) > 4) range(curve$limits) else curve$limits)
  })
  colour <- if ("group" %in% keys) ggplot2::aes(colour = .data$group) else ggplot2::aes()
  ggplot2::ggplot(steps, ggplot2::aes(.data$value, .data$share)) +
    ggplot2::geom_vline(
      utils::modifyList(colour, ggplot2::aes(xintercept = .data$value)), limits,
      linetype = "dashed", alpha = 0.6, show.legend = FALSE
    ) +
    ggplot2::geom_step(colour) +
    ggplot2::geom_point(colour, starts, size = 1.3) +
    ggplot2::facet_wrap("part", scales = "free_x") +
    ggplot2::scale_x_log10(
      NULL,
      labels = plain_numbers, guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_continuous(
      "Samples at or under the value",
      limits = c(0, 1 + 1e-9), labels = function(share) paste0(100 * share, "%")
    ) +
    scale_groups(levels(curves[["group"]])) +
    theme_codazero() +
    ggplot2::theme(panel.spacing = grid::unit(1, "lines"))
}
