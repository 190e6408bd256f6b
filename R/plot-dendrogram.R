#' Dendrogram of balances
#'
#' A balance is the log-ratio between two sets of parts (see [coda_basis()]). This
#' plot, known as the CoDa-dendrogram, shows the tree that splits the parts into
#' such sets, with the distribution of each balance on its horizontal bar.
#'
#' Every bar spans the same `range`, with the denominator's parts on the left
#' and a cross at zero. The line that rises from a bar stands at the balance's
#' mean, and its thick part is as long as the balance's variance, so these add
#' up to the total variance.
#'
#' A balance is summarised over the rows in which all its parts are measured.
#'
#' @section When not to use it:
#' Zeros, unless structural, are an error: replace them first. Beyond some 30 parts the bars are too
#' short to read.
#'
#' @inheritParams replace_rounded
#' @param basis Numeric matrix from [coda_basis()]: the balances of a sequential
#'   binary partition. By default the `"variation"` basis.
#' @param type String: `"boxplot"` (quartiles, and whiskers to the 5% and 95%
#'   quantiles), `"points"`, `"lines"` (the tree alone), `"histogram"` or
#'   `"density"`.
#' @param range Numeric: the two ends of every bar. By default they are
#'   symmetric about zero and hold all the values.
#' @returns A ggplot. Its data have a row for each balance, with its `mean`, its
#'   `variance` and the places `left`, `right`, `x` and `y`.
#' @inherit coda_mean references
#' @family plots
#' @examples
#' plot_dendrogram(bauxite)
#' plot_dendrogram(bauxite, coda_basis(bauxite), type = "density")
#' @export
plot_dendrogram <- function(x, basis = NULL,
                            type = c("boxplot", "points", "lines", "histogram", "density"),
                            range = NULL, parts = NULL) {
  type <- check_choice(type, c("boxplot", "points", "lines", "histogram", "density"), "type")
  table <- drop_rows(log_ratio_table(x, parts))
  basis <- basis_for(basis %||% clustered_basis(table, "variation"), table)
  values <- known_balances(table, basis)
  range <- bar_range(range, values)
  tree <- layout_tree(basis, values, range)
  bars <- tree$bars
  labels <- plot_labels(table)[tree$leaves]
  rows <- nrow(table$cells$value)
  fewest <- min(lengths(values))
  caption <- c(
    sprintf("Each bar spans %.3g to %.3g", range[1], range[2]),
    if (fewest < rows) {
      sprintf("A bar shows the rows with all its parts: %d or more of %d", fewest, rows)
    }
  )
  segment <- function(data, ...) {
    ggplot2::geom_segment(ggplot2::aes(xend = .data$xend, yend = .data$yend), data, ...)
  }
  # A cross marks zero on each bar, if the range includes it.
  zeros <- data.frame(x = along_bars(0, bars, range), y = bars$y)
  if (prod(range) > 0) zeros <- zeros[0, ]
  ggplot2::ggplot(bars, ggplot2::aes(.data$x, .data$y)) +
    segment(tree$branches, colour = "grey55", linewidth = 0.3) +
    balance_marks(type, values, bars, range, 0.7 * tree$gap) +
    segment(cbind(bars, xend = bars$x, yend = bars$y + bars$variance),
            colour = palette_colours(2)[2], linewidth = 1.1) +
    ggplot2::geom_point(data = zeros, shape = 3, size = 1.5) +
    ggplot2::scale_x_continuous(NULL, breaks = seq_along(labels), labels = labels) +
    ggplot2::labs(y = "Variance", caption = paste(caption, collapse = "\n")) +
    theme_codazero() +
    theme_part_axis(labels) +
    ggplot2::theme(panel.grid.major.x = ggplot2::element_blank())
}

# A list of each balance's known values.
known_balances <- function(table, basis) {
  balances <- cpp_balances(table$cells$value, basis, threads())
  values <- lapply(seq_len(ncol(basis)), function(k) balances[!is.na(balances[, k]), k])
  scarce <- lengths(values) < 2
  if (any(scarce)) {
    raise_error("too_few_rows", c(
      "Fewer than two rows have all the parts of {enumerate('balance', which(scarce))}.",
      i = if (anyNA(table$cells$value)) "Fill the missing values first with {.fn replace_missing}.",
      i = if (!is.null(structural_mask(table))) {
        "Leave out the parts with structural zeros by {.arg parts}, or use {.fn plot_biplot}."
      }
    ))
  }
  values
}

bar_range <- function(range, values) {
  range <- range %||% (c(-1, 1) * max(abs(unlist(values)), 1e-6))
  if (!is.numeric(range) || length(range) != 2 || !all(is.finite(range)) || diff(range) <= 0) {
    reject_argument("range", "two increasing numbers", range)
  }
  range
}

along_bars <- function(values, bars, range) {
  bars$left + (bars$right - bars$left) * pmin(1, pmax(0, (values - range[1]) / diff(range)))
}

# The `bars`, the thin `branches`, the order of the `leaves`, and the `gap` left under each bar.
layout_tree <- function(basis, values, range) {
  signs <- sign(basis) * (abs(basis) > 1e-9)
  if (ncol(basis) != nrow(basis) - 1 || !isTRUE(max(abs(basis_from_signs(signs) - basis)) < 1e-6)) {
    raise_error("basis", c(
      "{.arg basis} does not come from a sequential binary partition, so it has no tree.",
      i = "Use one from {.fn coda_basis}."
    ))
  }
  upward <- order(colSums(signs != 0))
  leaves <- do.call(order, lapply(rev(upward), function(k) signs[, k]))
  bars <- data.frame(
    balance = colnames(basis) %||% balance_names(ncol(basis)), mean = vapply(values, mean, 0),
    variance = vapply(values, stats::var, 0), left = 0, right = 0, x = 0, y = 0
  )
  gap <- max(sum(bars$variance), 1e-6) / max(6, ncol(basis))
  # The tree is built upward. For each part, `tops` has the top of the subtree that holds it so far.
  tops <- cbind(x = order(leaves), y = 0)
  branches <- list()
  for (k in upward) {
    children <- tops[c(which(signs[, k] < 0)[1], which(signs[, k] > 0)[1]), ]
    bars[k, c("left", "right", "y")] <- c(children[, "x"], max(children[, "y"]) + gap)
    bars$x[k] <- along_bars(bars$mean[k], bars[k, ], range)
    branches[[k]] <- data.frame(
      x = children[c(1, 2, 1), "x"], y = c(children[, "y"], bars$y[k]),
      xend = children[c(1, 2, 2), "x"], yend = bars$y[k]
    )
    joined <- signs[, k] != 0
    tops[joined, ] <- rep(c(bars$x[k], bars$y[k] + bars$variance[k]), each = sum(joined))
  }
  list(bars = bars, branches = stack_rows(branches), leaves = leaves, gap = gap)
}

# The layer that hangs each distribution under its bar, at most `height` deep.
balance_marks <- function(type, values, bars, range, height) {
  if (type == "lines") {
    return(NULL)
  }
  marks <- stack_rows(lapply(seq_along(values), function(k) {
    outline <- balance_outline(type, values[[k]], range)
    list(
      balance = rep(k, length(outline$value)), x = along_bars(outline$value, bars[k, ], range),
      y = bars$y[k] - height * outline$depth
    )
  }))
  colour <- palette_colours(1)
  if (type == "points") {
    return(ggplot2::geom_point(data = marks, colour = colour, size = 0.5, alpha = 0.5))
  }
  ggplot2::geom_polygon(
    ggplot2::aes(group = .data$balance), marks,
    colour = colour, fill = colour, alpha = 0.25, linewidth = 0.3
  )
}

# Points, or the corners of a polygon: each a `value` of the balance and a `depth` from 0 to 1.
balance_outline <- function(type, values, range) {
  hanging <- function(value, depth) {
    list(value = c(range[1], value, range[2]), depth = c(0, depth / max(depth, 1e-300), 0))
  }
  switch(type,
    # The golden ratio spreads the points evenly without random numbers.
    points = list(value = values, depth = 0.1 + 0.7 * (seq_along(values) * 0.618034) %% 1),
    boxplot = {
      quantiles <- stats::quantile(values, c(0.05, 0.25, 0.5, 0.75, 0.95), names = FALSE)
      list(
        value = quantiles[c(1, 2, 2, 3, 3, 3, 4, 4, 5, 4, 4, 2, 2)],
        depth = 0.4 + 0.3 * c(0, 0, -1, -1, 1, -1, -1, 0, 0, 0, 1, 1, 0)
      )
    },
    histogram = {
      breaks <- seq(range[1], range[2], length.out = 41)
      counts <- tabulate(findInterval(values, breaks, rightmost.closed = TRUE), 40)
      hanging(rep(breaks, each = 2)[2:81], rep(counts, each = 2))
    },
    density = {
      width <- max(stats::bw.nrd0(values), diff(range) / 400)
      curve <- stats::density(values, width, from = range[1], to = range[2])
      hanging(curve$x, curve$y)
    }
  )
}
