#' Two log-ratio coordinates, with zeros and missing values
#'
#' A scatter plot of two balances. A row with a missing part is a line through
#' all the places where it could be, and one with a rounded zero a half line
#' that ends at the limit. A cell above a limit gives a half line the other way,
#' and one between limits a segment. Rows with a structural zero are ticks on an axis
#' through the centre, at the one log-ratio that they have. Unknown cells that
#' affect neither coordinate are marked. A row that is free in two directions
#' cannot be drawn, and the caption counts it.
#'
#' @section When not to use it:
#' Where most rows have several unknown cells, few can be drawn. Try
#' `coda_basis(x, "missingness")`, whose last balances are the most often known.
#'
#' @inheritParams coda_clr
#' @inheritParams plot_ternary
#' @inheritParams replace_rounded
#' @param coordinates Integer or character: the two columns of `basis` to show.
#' @param parts Character, integer or logical vector: the columns that are
#'   parts. `NULL` finds them.
#' @returns A ggplot. Its data have the columns `row`, `label`, `x`, `y`, `hole`
#'   and `group`. A rounded zero stands at its limit, and a missing part where
#'   its line passes closest to the centre.
#' @inherit coda_mean references
#' @family plots
#' @seealso [coordinate_states()] for the same as data.
#' @examples
#' plot_coordinates(assay, parts = c("Zn", "As", "Ni"), groups = "catchment", ellipse = TRUE)
#' @export
plot_coordinates <- function(x, basis = NULL, coordinates = 1:2, groups = NULL, ellipse = FALSE,
                             level = 0.95, robust = FALSE, dl = NULL, parts = NULL) {
  bounded <- bounded_table(x, dl, parts, groups)
  table <- bounded$table
  check_enough_rows(table, 1)
  axes <- two_balances(basis, coordinates, table)
  used <- which(rowSums(axes != 0) > 0)
  whole <- table_for_moments(bounded, used)
  check_enough_rows(whole, 1)
  centre <- as.vector(projection_mean(whole) %*% axes[used, ])
  sets <- compatible_sets(bounded, axes, centre)
  points <- sample_frame(table, sets$position)
  points$hole <- hole_labels(sets$kind, count_observed(table) < ncol(table$cells$value))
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
    hole_layers(shown, lines, ellipses, sum(!sets$drawn)) +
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

balance_title <- function(axes, k, table) {
  side <- function(chosen) toString(plot_labels(table)[chosen], width = 24)
  paste0(colnames(axes)[k], ": ", side(axes[, k] > 0), " / ", side(axes[, k] < 0))
}

# For each row: a `position` that it could have, the unit `direction` in which a larger value in
# its unknown cell moves it, the `kind` that its unknown cells amount to, whether it can be `drawn`,
# and the `end` of its range if it lies between limits.
compatible_sets <- function(bounded, axes, centre) {
  table <- bounded$table
  kinds <- table_kinds(table)
  kinds[, rowSums(axes != 0) == 0] <- kind_code("observed")
  units <- axes / sqrt(rowSums(axes^2))
  patterns <- vctrs::vec_group_id(kinds)
  freedom <- vapply(which(!duplicated(patterns)), function(i) {
    holes <- which(kinds[i, ] != kind_code("observed"))
    if (length(holes) == 0) {
      return(c(0, 0, kind_code("observed"), TRUE))
    }
    cosines <- units[holes, , drop = FALSE] %*% units[holes[1], ]
    kind <- if (any(kinds[i, holes] == kind_code("structural"))) {
      "structural"
    } else if (all(kinds[i, holes] == kinds[i, holes[1]] & cosines > 0)) {
      sub("mnar", "missing", cell_kinds[kinds[i, holes[1]]])
    } else {
      "missing"
    }
    c(units[holes[1], ], kind_code(kind), all(abs(cosines) > 1 - 1e-9))
  }, numeric(4))
  freedom <- t(freedom)[patterns, , drop = FALSE]
  direction <- freedom[, 1:2, drop = FALSE]
  place <- function(amounts) {
    cpp_balances(replace(amounts, !is.finite(amounts) | amounts == 0, 1), axes, threads())
  }
  position <- place(ifelse(bounded$least > 0, bounded$least, bounded$most))
  sliding <- freedom[, 3] %in% kind_code(c("structural", "missing"))
  position <- position - sliding * direction * rowSums(sweep(position, 2, centre) * direction)
  list(
    position = position, direction = direction, kind = freedom[, 3], drawn = freedom[, 4] == 1,
    end = place(bounded$most)
  )
}

# Lines and half lines that reach past a picture of this `size`, and the rugs with their axes.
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
  rugs <- of_kind("structural")
  rug_axes <- rugs & !duplicated(cbind(rugs, round(across, 9)))
  rbind(
    segments(of_kind("rounded"), sets$position, sets$direction, 0, -far),
    segments(of_kind("above"), sets$position, sets$direction, 0, far),
    segments(of_kind("between"), sets$position, sets$end - sets$position, 0, 1),
    segments(of_kind("missing"), sets$position, sets$direction, far, -far),
    segments(rugs, sets$position, sets$direction, 0.03 * size, -0.03 * size),
    segments(rug_axes, matrix(centre, length(rugs), 2, byrow = TRUE), across, far, -far)
  )
}
