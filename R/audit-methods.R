#' @rdname audit_replacement
#' @export
print.codazero_audit <- function(x, ...) {
  cells <- as.double(nrow(x$rows)) * nrow(x$parts)
  replaced <- sum(x$parts$replaced)
  writeLines(c(
    paste0(
      "<codazero_audit> ", quantity(nrow(x$rows), "row"), ", ", quantity(nrow(x$parts), "part"),
      ", read as ", if (x$counts) "counts" else "amounts", " (`counts = ", x$counts, "`)"
    ),
    paste0(
      "  Replaced ", quantity(replaced, "cell"), " (", percent_text(replaced / cells), ") in ",
      quantity(sum(x$rows$replaced > 0), "row"), " and ",
      quantity(sum(x$parts$replaced > 0), "part")
    ),
    paste0(
      "  Inserted values make up ", percent_text(mean(x$rows$invented)),
      " of the average row, and at most ", percent_text(max(x$rows$invented))
    ),
    if (!x$ratios_kept) "  The ratios between observed parts have changed too",
    if (!is.null(x$depth)) {
      paste0(
        "  Correlation with log depth: ",
        toString(sprintf("%s %.2f", x$depth$component, x$depth$correlation))
      )
    },
    "",
    if (nrow(x$findings) == 0) describe_checks(x$checked),
    unlist(Map(describe_finding, x$findings$problem, x$findings$remedy)),
    "See $parts and $rows for the details, and plot() for the values."
  ))
  invisible(x)
}

describe_checks <- function(checked) {
  c(
    "Nothing to flag.",
    if (length(checked) > 0) strwrap(paste0("Checked: ", toString(checked), "."))
  )
}

describe_finding <- function(problem, remedy) {
  c(strwrap(paste("!", problem), exdent = 2), strwrap(remedy, indent = 2, exdent = 2), "")
}

# The values that plot() shows: at most 5,000 observed and 5,000 inserted ones, so that an audit
# stays small. For amounts they come from twelve parts. Those with doubtful cells come first, and
# then those that have many of both kinds to compare.
plotted_values <- function(audit, cells) {
  tally <- audit$parts
  both <- pmin(tally$replaced, colSums(cells$observed))
  parts <- order(tally$outrank + tally$tiny == 0, -both, -tally$replaced)
  if (!audit$counts) parts <- utils::head(parts, min(12, max(2, sum(tally$replaced > 0))))
  rows <- nrow(cells$values)
  pick <- function(mask, kind) {
    at <- which(mask[, parts, drop = FALSE] & cells$values[, parts, drop = FALSE] > 0) - 1
    if (length(at) > 5000) at <- at[round(seq(1, length(at), length.out = 5000))]
    at <- cbind(at %% rows + 1, parts[at %/% rows + 1])
    data.frame(row = at[, 1], part = at[, 2], value = cells$values[at], kind = rep(kind, nrow(at)))
  }
  values <- rbind(pick(cells$observed, "observed"), pick(cells$replaced, "inserted"))
  values$kind <- factor(values$kind, c("observed", "inserted"))
  values
}

#' @rdname audit_replacement
#' @export
plot.codazero_audit <- function(x, ...) {
  check_no_dots(...)
  (if (x$counts) plot_audited_counts(x) else plot_audited_amounts(x)) +
    scale_groups(levels(x$values$kind)) +
    ggplot2::guides(colour = ggplot2::guide_legend(override.aes = list(alpha = 1, size = 2))) +
    ggplot2::theme(legend.position = "top")
}

plot_audited_amounts <- function(audit) {
  values <- audit$values
  shown <- unique(values$part[order(-audit$parts$replaced[values$part], values$part)])
  # The golden ratio spreads the points evenly, and leaves the random numbers alone.
  spread <- (values$row * 0.618034) %% 1 - 0.5
  values$height <- 0.3 * spread - match(values$part, shown) +
    ifelse(values$kind == "observed", 0.19, -0.19)
  labels <- paste0(short_labels(audit$parts$part), " (", audit$parts$replaced, ")")
  ggplot2::ggplot(values, ggplot2::aes(.data$value, .data$height, colour = .data$kind)) +
    ggplot2::geom_point(alpha = 0.6, size = 0.9) +
    ggplot2::scale_x_log10("value", labels = plain_numbers) +
    ggplot2::scale_y_continuous(
      "part (cells replaced)",
      breaks = -seq_along(shown), labels = labels[shown]
    ) +
    theme_codazero()
}

plot_audited_counts <- function(audit) {
  titles <- c("log10(count)", "first component")
  if (!is.null(audit$depth)) {
    titles[2] <- sprintf("PC1 (%.1f%%)", 100 * audit$depth$variance[1])
  }
  values <- audit$values
  values$depth <- audit$rows$depth[values$row]
  values$panel <- factor(rep(titles[1], nrow(values)), titles)
  samples <- audit$rows[!is.na(audit$rows$PC1), ]
  samples$panel <- factor(rep(titles[2], nrow(samples)), titles)
  ggplot2::ggplot(values[values$depth > 0, ], ggplot2::aes(.data$depth)) +
    ggplot2::geom_point(
      ggplot2::aes(y = log10(.data$value), colour = .data$kind),
      alpha = 0.4, size = 0.9
    ) +
    ggplot2::geom_point(ggplot2::aes(y = .data$PC1), samples, colour = "grey25") +
    ggplot2::facet_grid(ggplot2::vars(.data$panel), scales = "free_y", switch = "y") +
    ggplot2::scale_x_log10("depth (total count of the sample)", labels = plain_numbers) +
    ggplot2::labs(y = NULL, caption = if (!is.null(audit$depth)) {
      sprintf("Correlation of PC1 with log depth: %.2f", audit$depth$correlation[1])
    }) +
    theme_codazero() +
    ggplot2::theme(
      strip.placement = "outside", strip.text = ggplot2::element_text(size = 11),
      panel.spacing = grid::unit(6, "mm")
    )
}
