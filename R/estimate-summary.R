#' Means and quantiles that allow for non-detects
#'
#' Describes each part, in each group, in the units of the table. A non-detect
#' counts as what it is, a value somewhere under its limit: it is neither left out
#' nor taken for zero or for half the limit. A part may have several limits.
#'
#' @section Method:
#' A part that is measured in every sample gets the ordinary figures, as from
#' [mean()], [sd()] and [quantile()]. Otherwise its distribution is estimated
#' from the data as far as they reach, and from a fit beyond that:
#'
#' 1. Some cells cannot be compared with a measured value: those under the lowest
#'    limit, and those such as `>100` or `2-5`. They are spread evenly over the
#'    quantiles that a [censored lognormal fit][method_lognormal] has within their
#'    bounds. Measured values stay as they are.
#' 2. Each other non-detect is shared among the values under its limit. This is
#'    the Kaplan-Meier estimate: with \eqn{e_k} samples at the value \eqn{v_k}, and
#'    \eqn{r_k} known to be at most \eqn{v_k},
#'    \deqn{P(x \le v_j) = \prod_{k > j} (1 - e_k / r_k).}{P(x <= v_j) = product over
#'    k > j of (1 - e_k / r_k).}
#' 3. All figures are those of this distribution. So a quantile above the lowest
#'    limit is Kaplan-Meier's, and one under it rests on the fit.
#'
#' The fit needs three measured values, and is trusted with at most 80% of the
#' distribution. Beyond that, the figures that rest on it are `NA`.
#'
#' The interval for the mean \eqn{m} is \eqn{m \exp(\pm t s / m)}{m exp(+/- t s / m)},
#' with Student's \eqn{t}. The standard error \eqn{s} is Greenwood's, plus a term for
#' the fitted cells. A small sample of a skewed part seldom shows its long tail,
#' so the upper end is at least that of a lognormal part with the same spread of
#' logs, as far as the sample's own skew bears that out.
#'
#' Structural zeros are true zeros, and so are the zeros of a table of counts.
#' Missing cells are left out.
#'
#' @section The plot:
#' `plot()` draws, for each part and group, the share of the samples that are at
#' or under each value. Dashed lines are the limits. A curve starts at its lowest
#' limit, at the share that lies under it, and nothing is drawn further down.
#'
#' @param x A table with samples in rows (see [codazero_containers]), or one part
#'   as a vector. For `plot()` and `print()`, a result.
#' @param groups The name of a column, or a vector with one element a row. `NULL`
#'   takes the groups of a grouped tibble, and otherwise all rows together.
#' @param ... Must be empty; `print()` passes it on to [print.data.frame()].
#' @param dl The limits of the zeros, as in [replace_rounded()]. `NULL` takes those
#'   that the cells state, and otherwise the smallest measured value.
#' @inheritParams replace_rounded
#' @returns A data frame of class `"coda_summary"`, with a row for each part and group:
#'
#'   * `part`, and `group` if there are groups.
#'   * `n`: the samples that have a result. Of these, `below` are under a limit.
#'     `missing` counts the others. If the table has such cells, `above` counts
#'     those above a limit or between two, and `absent` the true zeros.
#'   * `limit_min`, `limit_max`: the range of the non-detects' limits.
#'   * `mean`, with `lower` and `upper`, its 95% confidence interval.
#'   * `geometric_mean`, `sd`, `q25`, `median`, `q75`.
#'   * `method`: `"measured"`, `"Kaplan-Meier"` (step 2), `"lognormal"` (step 1) or `"both"`.
#'
#'   A figure that the data cannot give is `NA`. `plot()` returns a ggplot.
#' @seealso [coda_test()] to compare the groups, and [coda_mean()] for the centre of
#'   the composition. [survival::survfit()] and [survival::survreg()] make the two
#'   estimates, and their help gives the literature.
#' @examples
#' found <- coda_summary(assay)
#' found
#' plot(found)
#'
#' coda_summary(as_part(c("<1", "<1", "1.2", "<2", "1.9", "2.4", "3.1", "5.6")))
#' @export
coda_summary <- function(x, groups = NULL, ..., dl = NULL, parts = NULL) {
  check_no_dots(...)
  if (is.atomic(x) && !is.null(x) && length(dim(x)) < 2) {
    name <- sub("^[[:alnum:]._]+[$]", "", deparse(substitute(x), nlines = 1))
    if (make.names(name) != name) name <- "x"
    x <- list2DF(stats::setNames(list(as_part(x)), name))
    parts <- 1
  }
  table <- load_table(read_table(x, parts, groups))
  if (length(table$schema$parts) == 0) {
    raise_error("parts", c("{.arg x} has no parts.", i = "Choose them with {.arg parts}."))
  }
  cells <- cells_to_summarise(table, dl)
  members <- group_members(table)
  index <- expand.grid(group = seq_along(members), part = seq_along(table$schema$parts))
  report <- progress_reporter("Summarising")
  done <- lapply(seq_len(nrow(index)), function(i) {
    if (i %% 200 == 0) report(i / nrow(index))
    summarise_part(lapply(cells, function(field) field[members[[index$group[i]]], index$part[i]]))
  })
  keys <- list2DF(list(part = part_labels(table)[index$part]))
  if (!is.null(table$groups)) keys$group <- factor(names(members), names(members))[index$group]
  new_summary(keys, done)
}

# Matrices of each cell's `value`, its `lower` and `upper` bound, and whether it is `absent`.
cells_to_summarise <- function(table, dl) {
  values <- unname(table$cells$value) + 0
  zero <- !is.na(values) & values == 0
  if (is.null(dl) && ncol(values) > 1 && any(hole_mask(table, "zeros")) && holds_counts(table)) {
    raise_message("counts", c(
      "Taking {.arg x} for counts, and its zeros for true zeros.",
      i = "If they are non-detects, give their limits in {.arg dl}."
    ))
    return(list(value = values, lower = NA * values, upper = NA * values, absent = zero))
  }
  absent <- zero & (structural_mask(table) %||% FALSE)
  c(list(value = values, absent = absent), bounds_of_zeros(table, dl, table$groups))
}

new_summary <- function(keys, done) {
  empty <- summarise_part(list(value = double(), absent = logical()))$figures
  figures <- t(vapply(done, `[[`, empty, "figures"))
  summary <- cbind(keys, figures, method = vapply(done, `[[`, "", "method"))
  tallies <- c("n", "below", "above", "absent", "missing")
  summary[tallies] <- lapply(summary[tallies], as.integer)
  for (rare in c("above", "absent")) if (all(summary[[rare]] == 0)) summary[[rare]] <- NULL
  keys$curve <- lapply(done, `[[`, "curve")
  structure(summary, curves = keys, class = c("coda_summary", "data.frame"))
}

# The `figures`, the `method` and the `curve` of one part's cells.
summarise_part <- function(cells) {
  measured <- cells$value[which(cells$value > 0)]
  unknown <- which(cells$value == 0 & !cells$absent)
  lower <- as.double(cells$lower[unknown])
  upper <- as.double(cells$upper[unknown])
  below <- is.na(lower) | lower == 0
  limits <- upper[below & !is.na(upper)]
  tally <- c(
    n = sum(!is.na(cells$value)), below = sum(below), above = sum(!below),
    absent = sum(cells$absent), missing = sum(is.na(cells$value)),
    stats::setNames(range_or_na(limits), c("limit_min", "limit_max"))
  )
  law <- if (tally[["n"]] > 0 && !anyNA(upper)) part_law(measured, lower, upper, sum(cells$absent))
  list(
    figures = c(tally, law_figures(law)), method = law$method %||% NA_character_,
    curve = law_curve(law, limits, lower[!below & upper == Inf])
  )
}

range_or_na <- function(values) if (length(values) > 0) range(values) else c(NA_real_, NA_real_)

#' @rdname coda_summary
#' @param digits Whole number: the significant digits to show.
#' @export
print.coda_summary <- function(x, ..., digits = 3) {
  shown <- structure(x, class = "data.frame", curves = NULL)
  # The parts of one column may differ a millionfold, so each figure has its own decimals.
  figures <- vapply(shown, is.double, NA)
  shown[figures] <- lapply(shown[figures], function(column) {
    vapply(column, format, "", digits = digits, scientific = 3)
  })
  if (!is.null(shown[["part"]])) shown$part <- short_labels(shown$part)
  rlang::exec(print, shown, !!!utils::modifyList(list(row.names = FALSE), list(...)))
  if (any(x[["median"]] < x[["limit_min"]], na.rm = TRUE)) {
    cat("A figure under `limit_min` rests on the lognormal fit.\n")
  }
  if (anyNA(x[["mean"]])) cat("NA: too little is measured to give this figure.\n")
  invisible(x)
}
