#' Two log-ratio coordinates, with zeros and missing values
#'
#' A scatter plot of two balances, which are log-ratios between two sets of parts
#' (see [coda_basis()]). A sample with an unknown cell is drawn as all the places
#' where it could be.
#'
#' | The sample has | It is drawn as |
#' |---|---|
#' | a missing value | a line |
#' | a rounded zero, or a cell above a limit | a half line that ends at the limit |
#' | a cell between two limits | a segment |
#' | a structural zero | a tick on an axis through the centre, at the one log-ratio that it has |
#' | unknown cells that affect neither coordinate | an open circle |
#'
#' A sample whose unknown cells leave it free in two directions cannot be drawn,
#' and the caption counts it.
#'
#' @section When not to use it:
#' Where most rows have several unknown cells, few can be drawn. Try
#' `coda_basis(x, "missingness")`, whose last balances are the most often known.
#'
#' @inheritParams replace_rounded
#' @inheritParams coda_clr
#' @inheritParams plot_ternary
#' @param groups String naming a column, or a vector with one element a row, to
#'   colour by. Rows without a group are grey.
#' @param coordinates Integer or character: the two columns of `basis` to show.
#' @returns A ggplot. Its data have the columns `row`, `label`, `x`, `y`, `group`
#'   and `hole`, which is the kind of the sample's unknown cell. A rounded zero
#'   stands at its limit, and a missing part where its line passes closest to the
#'   centre.
#' @inherit coda_mean references
#' @family plots
#' @seealso [coordinate_states()] for the same as data.
#' @examples
#' plot_coordinates(assay, parts = c("Zn", "As", "Ni"), groups = "catchment", ellipse = TRUE)
#' @export
plot_coordinates <- function(x, basis = NULL, coordinates = 1:2, groups = NULL, ellipse = FALSE,
                             level = 0.95, robust = FALSE, dl = NULL, parts = NULL) {
  job <- job_for_bounds(x, dl, parts, colour_groups(x, groups))
  table <- job$table
  check_enough_rows(table, 1)
  axes <- two_balances(basis, coordinates, table)
  used <- which(rowSums(axes != 0) > 0)
  bounded <- bounded_table(job, used)
  whole <- table_for_moments(bounded, used)
  check_enough_rows(whole, 1)
  centre <- as.vector(projection_mean(whole) %*% axes[used, ])
  sets <- compatible_sets(bounded, axes, centre)
  points <- sample_frame(table, sets$position)
  points$hole <- shown_kinds(sets$kind, count_observed(table) < ncol(table$cells$value))
  ellipses <- ellipse_frames(
    ellipse_moments(ellipse, bounded, used, robust), axes[used, ], level,
    function(positions) data.frame(x = positions[, 1], y = positions[, 2])
  )
  shown <- points[sets$drawn, ]
  limits <- lapply(c(x = 1, y = 2), function(k) {
    range(centre[k], sets$position[sets$drawn, k], ellipses$paths[[k]])
  })
  size <- max(diff(limits$x), diff(limits$y), 0.1)
  margin <- c(-0.1, 0.1) * size
  lines <- compatible_lines(points, sets, centre, size)
  ggplot2::ggplot(shown, ggplot2::aes(.data$x, .data$y)) +
    sample_layers(shown, lines, ellipses, sum(!sets$drawn)) +
    ggplot2::coord_equal(xlim = limits$x + margin, ylim = limits$y + margin) +
    ggplot2::labs(x = balance_title(axes, 1, table), y = balance_title(axes, 2, table)) +
    theme_codazero()
}

two_balances <- function(basis, coordinates, table) {
  basis <- basis_for(basis %||% pivot_basis(ncol(table$cells$value)), table)
  colnames(basis) <- colnames(basis) %||% balance_names(ncol(basis))
  known <- if (is.character(coordinates)) colnames(basis) else seq_len(ncol(basis))
  chosen <- match(coordinates, known)
  if (length(chosen) != 2 || anyNA(chosen) || chosen[1] == chosen[2]) {
    expected <- paste("two different ones of the", ncol(basis), "that the basis has")
    reject_argument("coordinates", expected, coordinates)
  }
  basis[, chosen]
}

# "ilr1: Cu / Zn, Pb". A side with too many names to list is counted.
balance_title <- function(axes, k, table) {
  labels <- plot_labels(table)
  sides <- vapply(list(labels[axes[, k] > 0], labels[axes[, k] < 0]), function(side) {
    if (nchar(toString(side)) > 32) quantity(length(side), "part") else toString(side)
  }, "")
  paste0(colnames(axes)[k], ": ", sides[1], if (sum(nchar(sides)) > 30) " /\n" else " / ", sides[2])
}

# The places where each row could be:
#
#   position   one such place
#   direction  the unit vector along which a larger value of its unknown cell moves the row
#   end        the other end of the range, for a cell between two limits
#   kind       the code of the kind that its unknown cells amount to
#   drawn      FALSE if the row is free to move in two directions
compatible_sets <- function(bounded, axes, centre) {
  kinds <- table_kinds(bounded$table)
  kinds[, rowSums(axes != 0) == 0] <- kind_code("observed")
  patterns <- vctrs::vec_group_id(kinds)
  freedom <- stack_rows(lapply(which(!duplicated(patterns)), function(i) {
    row_freedom(kinds[i, ], axes)
  }))[patterns, ]
  direction <- cbind(freedom$x, freedom$y)
  place <- function(amounts) {
    cpp_balances(replace(amounts, !is.finite(amounts) | amounts == 0, 1), axes, threads())
  }
  position <- place(ifelse(bounded$least > 0, bounded$least, bounded$most))
  # A row that has no limit to stand at is moved to where its line passes closest to the centre.
  sliding <- freedom$kind %in% kind_code(c("structural", "missing"))
  position <- position - sliding * direction * rowSums(sweep(position, 2, centre) * direction)
  list(
    position = position, direction = direction, kind = freedom$kind, drawn = freedom$drawn,
    end = place(bounded$most)
  )
}

# The direction (`x`, `y`), `kind` and `drawn` of compatible_sets(), for one row's `kinds` of cell.
row_freedom <- function(kinds, axes) {
  unknown <- which(kinds != kind_code("observed"))
  if (length(unknown) == 0) {
    return(list(x = 0, y = 0, kind = kind_code("observed"), drawn = TRUE))
  }
  kinds <- cell_kinds[kinds[unknown]]
  ways <- unname(axes[unknown, , drop = FALSE])
  ways <- ways / sqrt(rowSums(ways^2))
  cosines <- ways %*% ways[1, ]
  # Limits bound the row only if they are all of one kind and move it the same way.
  bounded <- all(kinds == kinds[1] & cosines > 0) && kinds[1] != "mnar"
  kind <- if ("structural" %in% kinds) "structural" else if (bounded) kinds[1] else "missing"
  list(x = ways[1, 1], y = ways[1, 2], kind = kind_code(kind), drawn = all(abs(cosines) > 1 - 1e-9))
}

# The segments to draw. Lines and half lines reach past a picture of this `size`. A structural zero
# is a short tick, on an axis through the centre.
compatible_lines <- function(points, sets, centre, size) {
  segments <- function(rows, start, direction, from, to) {
    ends <- cbind(start + from * direction, start + to * direction)[rows, , drop = FALSE]
    cbind(
      points[rows, c("row", "hole")], stats::setNames(data.frame(ends), c("x", "y", "xend", "yend"))
    )
  }
  of_kind <- function(kind) sets$drawn & sets$kind == kind_code(kind)
  far <- 3 * size
  across <- sets$direction %*% rbind(c(0, 1), c(-1, 0))
  ticks <- of_kind("structural")
  tick_axes <- ticks & !duplicated(cbind(ticks, round(across, 9)))
  rbind(
    segments(of_kind("rounded"), sets$position, sets$direction, 0, -far),
    segments(of_kind("above"), sets$position, sets$direction, 0, far),
    segments(of_kind("between"), sets$position, sets$end - sets$position, 0, 1),
    segments(of_kind("missing"), sets$position, sets$direction, far, -far),
    segments(ticks, sets$position, sets$direction, 0.03 * size, -0.03 * size),
    segments(tick_axes, matrix(centre, length(ticks), 2, byrow = TRUE), across, far, -far)
  )
}
