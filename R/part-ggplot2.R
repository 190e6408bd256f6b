# A <coda_part> in ggplot2, whose scales must get true zeros.

# nolint start: object_name_linter. It does not know the generics of other packages.
#' @exportS3Method ggplot2::scale_type
scale_type.coda_part <- function(x) c("coda_part", "continuous")
# nolint end

#' Scales for columns with non-detects
#'
#' ggplot2 picks these scales by itself when a [`<coda_part>`][as_part] is
#' mapped to an axis, a colour or a size. They draw each cell at its
#' `as.double()`: a non-detect at 0, and a cell above a limit at that limit.
#'
#' Any other continuous scale takes a part too.
#'
#' @param ... Passed to the continuous scale of ggplot2, such as
#'   [ggplot2::scale_x_continuous()].
#' @returns A scale, to add to a plot.
#' @examples
#' x <- data.frame(Cu = as_part(c("12.5", "<0.5", "9.8")), Zn = c(40, 22, 31))
#' ggplot2::ggplot(x, ggplot2::aes(Cu, Zn)) +
#'   ggplot2::geom_point() +
#'   scale_x_coda_part(limits = c(0, 20))
#' @export
scale_x_coda_part <- function(...) part_scale(ggplot2::scale_x_continuous(...))

#' @rdname scale_x_coda_part
#' @export
scale_y_coda_part <- function(...) part_scale(ggplot2::scale_y_continuous(...))

#' @rdname scale_x_coda_part
#' @export
scale_colour_coda_part <- function(...) part_scale(ggplot2::scale_colour_continuous(...))

#' @rdname scale_x_coda_part
#' @export
scale_fill_coda_part <- function(...) part_scale(ggplot2::scale_fill_continuous(...))

#' @rdname scale_x_coda_part
#' @export
scale_size_coda_part <- function(...) part_scale(ggplot2::scale_size_continuous(...))

part_scale <- function(scale) {
  ggplot2::ggproto(NULL, scale, transform = function(self, x) {
    ggplot2::ggproto_parent(scale, self)$transform(if (is_part(x)) as.double(x) else x)
  })
}
