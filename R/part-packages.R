# A <coda_part> in packages that would take it for text, because it is stored as text.

# nolint start: object_name_linter. It does not know the generics of other packages.

# The frame of a package's function, if that is on the chain of callers.
caller_frame <- function(package, name) {
  if (!isNamespaceLoaded(package)) {
    return(NULL)
  }
  wanted <- get0(name, asNamespace(package), inherits = FALSE)
  parents <- sys.parents()
  frame <- sys.nframe()
  while (frame > 0 && !identical(sys.function(frame), wanted)) {
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  if (frame > 0) sys.frame(frame)
}

# Three functions turn whatever is.character() into a factor, without asking its class. Their call
# of unique() is the only moment at which a part can object.
#' @export
unique.coda_part <- function(x, incomparables = FALSE, ...) {
  levels <- caller_frame("recipes", "get_levels")
  # The answer that recipes gives for a column without levels, which it then leaves alone.
  if (!is.null(levels)) rlang::return_from(levels, list(values = NA, ordered = NA))
  coding <- caller_frame("stats", "model.matrix.default") %||% caller_frame("base", "data.matrix")
  if (!is.null(coding)) {
    raise_error("part_as_factor", c(
      "A {.cls coda_part} would be taken for a factor here.",
      i = "Replace its non-detects by {.fn replace_rounded}, or take them for 0 by {.fn as.double}."
    ))
  }
  NextMethod()
}

# What match() compares. ggplot2 would give each value of a part a group, and so a line or a box, of
# its own.
#' @rawNamespace if (getRversion() >= "4.2.0") S3method(mtfrm, coda_part)
mtfrm.coda_part <- function(x) {
  grouping <- caller_frame("ggplot2", "add_group")
  if (!is.null(grouping) && is.null(grouping$data[["group"]])) {
    return(character(length(x)))
  }
  as.character(x)
}

#' @exportS3Method recipes::.get_data_types
.get_data_types.coda_part <- function(x) c("double", "numeric")

# hardhat casts new rows to the types of the training rows, so a part that had no non-detect there
# would lose its limits before the recipe's step could use them.
is_forging_for_replacement <- function() {
  frames <- Filter(function(frame) {
    environmentName(topenv(frame)) == "hardhat" && exists("blueprint", frame, inherits = FALSE)
  }, sys.frames())
  length(frames) > 0 &&
    any(vapply(frames[[length(frames)]]$blueprint[["recipe"]]$steps, inherits, NA, replace_steps))
}

#' @exportS3Method ggplot2::scale_type
scale_type.coda_part <- function(x) c("coda_part", "continuous")
# nolint end

#' Scales for columns with non-detects
#'
#' ggplot2 picks these scales by itself when a [`<coda_part>`][as_part] is
#' mapped to an axis, a colour or a size. They draw each cell at its
#' `as.double()`: a non-detect at 0, and a cell above a limit at that limit.
#'
#' Use them in place of `scale_x_continuous()` and its kin, which refuse a part,
#' or map `as.double(Cu)`. `scale_x_log10()` takes a part as it is.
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
