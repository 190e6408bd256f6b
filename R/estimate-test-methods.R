#' @rdname coda_test
#' @export
print.coda_test <- function(x, ..., n = 5) {
  shown <- utils::head(x$log_ratios[!is.na(x$log_ratios$t), ], check_count(n, "n"))
  print(structure(x, class = "htest"), ...)
  # All the parts are shortened together, so that their labels are those of the plots.
  shorten <- function(own, all) short_labels(all)[match(own, all)]
  if (!is.null(x[["parts"]])) {
    cat(describe_estimate(x), ". ", sum(x$parts$q_value <= 0.05, na.rm = TRUE), " of ", sep = "")
    cat(quantity(nrow(x$parts), "part"), "with q at most 0.05:\n")
    parts <- utils::head(x$parts, n)
    parts$part <- shorten(parts$part, attr(x, "parts"))
    print(parts, digits = 3, row.names = FALSE)
    cat("\n")
  }
  if (NROW(shown) > 0) {
    cat("Log-ratios that differ most, of ", nrow(x$log_ratios), ":\n", sep = "")
    shown[1:2] <- lapply(shown[c("numerator", "denominator")], shorten, attr(x, "parts"))
    shown[3:4] <- lapply(shown[3:4], shorten, c(names(x$groups), "the others"))
    hidden <- c("df", "share", if (is.null(x$groups)) c("group1", "group2"))
    print(shown[setdiff(names(shown), hidden)], digits = 3, row.names = FALSE)
  }
  invisible(x)
}

describe_estimate <- function(x, measure = "Log fold change") {
  groups <- short_labels(as.character(names(x$groups)))
  paste(measure, if (length(groups) == 2) {
    paste("from", groups[1], "to", groups[2])
  } else if (length(groups) == 0) {
    "for one unit"
  } else {
    "of a group against the others"
  })
}

tested_parts <- function(x) {
  if (is.null(x[["parts"]])) {
    raise_error("argument", c("This test has no table of parts.", i = "Test with {.arg groups}."))
  }
  x$parts
}

# nolint start: object_name_linter. It does not know the generics of other packages.
#' @exportS3Method generics::tidy
tidy.coda_test <- function(x, ...) tested_parts(x)
# nolint end

#' @rdname coda_test
#' @export
plot.coda_test <- function(x, ..., n = 25) {
  check_no_dots(...)
  all <- tested_parts(x)
  parts <- utils::head(all[!is.na(all$estimate), ], check_count(n, "n"))
  labels <- short_labels(attr(x, "parts"))[match(parts$part, attr(x, "parts"))]
  if (!is.null(parts[["group"]])) labels <- paste0(labels, " (", parts$group, ")")
  parts$place <- rank(parts$estimate, ties.method = "first")
  kinds <- c("q at most 0.05", "q above 0.05")
  parts$found <- factor(kinds[1 + (parts$q_value > 0.05)], kinds)
  ggplot2::ggplot(parts, ggplot2::aes(exp(.data$estimate), .data$place, colour = .data$found)) +
    ggplot2::geom_vline(xintercept = 1, colour = "grey50") +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = exp(.data$lower), xmax = exp(.data$upper)), na.rm = TRUE
    ) +
    ggplot2::geom_point() +
    ggplot2::scale_x_log10(describe_estimate(x, "Fold change"), labels = plain_numbers) +
    ggplot2::scale_y_continuous(NULL, breaks = parts$place, labels = labels, minor_breaks = NULL) +
    ggplot2::scale_colour_manual(NULL, values = c(palette_colours(1), "grey55"), drop = FALSE) +
    ggplot2::labs(caption = paste0(
      "Against the typical part, with 95% intervals",
      if (nrow(parts) < nrow(all)) {
        paste0("; the ", nrow(parts), " strongest of ", nrow(all), " parts")
      }
    )) +
    theme_codazero() +
    ggplot2::theme(legend.position = "top")
}
