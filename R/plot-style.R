#' @importFrom rlang .data
NULL

# The Okabe-Ito colours, which stay distinct under the common kinds of colour blindness, and
# viridis where there are too many groups for them.
palette_colours <- function(n) {
  okabe_ito <- c(
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"
  )
  if (n <= length(okabe_ito)) okabe_ito[seq_len(n)] else grDevices::hcl.colors(n, "viridis")
}

# A discrete scale for `levels`, which also serves fills.
scale_groups <- function(levels, name = NULL, aesthetics = "colour") {
  values <- stats::setNames(palette_colours(length(levels)), levels)
  ggplot2::scale_colour_manual(name = name, values = values, aesthetics = aesthetics)
}

theme_codazero <- function() {
  ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid.minor = ggplot2::element_blank(), plot.title.position = "plot")
}
