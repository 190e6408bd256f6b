#' Find and explain outliers
#'
#' Finds the samples that do not fit the bulk of the table, and says for each
#' whether one wrong part would explain it (Bren and others, 2008).
#'
#' Each row is graded by its Mahalanobis distance, which is its distance from the
#' centre in standard deviations of the log-ratios. The centre and covariance are
#' those of `coda_var(robust = TRUE)` on the complete rows, so that outliers cannot
#' hide each other.
#'
#' | Grade | The row lies |
#' |---|---|
#' | `"typical"` | among the inner \eqn{1 - \alpha} of a normal population (by chi-squared) |
#' | `"extreme"` | beyond that, as some rows of any table do |
#' | `"outlier"` | beyond the \eqn{1 - \alpha} quantile of the largest distance in a clean table |
#'
#' So a clean normal table shows any outlier with probability `alpha`. A part
#' explains an outlier if the row is typical without it. A row with zeros or
#' missing values is judged on its measured parts, at the same significance level.
#'
#' @section The limit for outliers:
#' It is interpolated from stored simulations, which cover 2 to 31 parts, up to
#' 120 rows a part or 1,100 rows, and `alpha` from 0.01 to 0.5. They are stored as
#' ratios to the limit for large samples, in which the distances are independent and
#' F-distributed, and those ratios are extrapolated beyond that range.
#'
#' With `simulations`, the limit is simulated for the size of your table instead.
#' Use [set.seed()] to repeat it. It runs on your [future::plan()] if you have set one.
#'
#' @section Several populations, non-detects and wide tables:
#' `method = "mixture"` grades the rows under the model of [cell_outliers()], which needs no
#' complete row. A row's squared distance from its own populations, over its degrees of freedom,
#' is taken to follow an F distribution whose scale and tail fit the table's median and ninth
#' decile. The row is an outlier if no row of a table of that size would be so far out, with
#' probability `1 - alpha`, or if the odds that one of its cells are wrong pass `10 / alpha`. That
#' cell then explains it. `distance` is the one that a normal row would have if it were as unusual.
#'
#' @section When not to use it:
#' For `"mcd"` the typical rows must be one roughly normal population, which real surveys
#' seldom are. With fewer than about five rows a part, only gross outliers show.
#'
#' @inheritParams replace_rounded
#' @param x A table in any container; for the methods, a `<coda_outliers>`.
#' @param alpha Number above 0 and at most 0.5: the significance level.
#' @param ... Must be empty.
#' @param simulations `NULL` to use the stored simulations, or an integer of at
#'   least `1 / alpha`: how many clean tables to simulate.
#' @param method String: `"mcd"` (minimum covariance determinant) for one population, or
#'   `"mixture"`.
#' @param dl `NULL`, or for `"mixture"` the detection limits, as in [cell_outliers()].
#' @param n Integer: the most outliers to print.
#' @returns A `<coda_outliers>` data frame, with a row for each row of `x`:
#'
#' | Column | Meaning |
#' |---|---|
#' | `row` | its number in `x` |
#' | `distance`, `df` | the distance (not squared), and its observed parts less one |
#' | `grade` | as above; `NA` for a row with fewer than two observed parts |
#' | `part` | the part that best explains an outlier; `NA` if no single part does |
#' | `direction` | whether that part is too `"high"` or too `"low"` |
#' | `candidates` | a list of all the parts that explain it, best first |
#' @inherit coda_mean references
#' @family outlier functions
#' @seealso [plot.coda_outliers()]
#' @examples
#' x <- bauxite
#' x$TiO2[c(5, 80)] <- 20 * x$TiO2[c(5, 80)]
#' found <- coda_outliers(x)
#' found
#' plot(found, "explanation")
#' @export
coda_outliers <- function(x, alpha = 0.05, ..., simulations = NULL, parts = NULL,
                          method = c("mcd", "mixture"), dl = NULL) {
  check_no_dots(...)
  method <- check_choice(method, c("mcd", "mixture"), "method")
  if (check_fraction(alpha, "alpha") > 0.5) reject_argument("alpha", "at most 0.5", alpha)
  unused <- if (method == "mcd") c(dl = !is.null(dl)) else c(simulations = !is.null(simulations))
  if (unused) {
    raise_error("argument", "{.arg {names(unused)}} is not used by method {.val {method}}.")
  }
  if (!is.null(simulations)) {
    simulations <- check_count(simulations, "simulations", ceiling(1 / alpha))
  }
  table <- as_table(x, parts)
  note_groups_ignored(table)
  graded <- switch(method,
    mcd = grade_by_mcd(table, alpha, simulations),
    mixture = grade_by_mixture(table, alpha, dl)
  )
  # Plots and clusters need the fit: the clr `mean` and `var` of the `complete` rows and `parts`,
  # each row's `residuals` with its unknown cells at their expected values, and the `cutoff`
  # distance.
  model <- c(graded$model, list(row_names = table$row_names, alpha = alpha))
  found <- new_result(graded$columns, "coda_outliers", model = model)
  if (!anyDuplicated(table$row_names) && !anyNA(table$row_names)) {
    row.names(found) <- table$row_names
  }
  found
}

mixture_advice <- "`method = \"mixture\"` takes several populations, non-detects and wide tables."

grade_by_mcd <- function(table, alpha, simulations) {
  moments <- withCallingHandlers(robust_moments(table), codazero_error = function(condition) {
    condition$body <- c(condition$body, i = mixture_advice)
    rlang::cnd_signal(condition)
  })
  report <- progress_reporter("Distances")
  departures <- cpp_subcomposition_distances(
    table$cells$value, moments$mean, clr_precision(moments$var), report
  )
  df <- as.integer(pmax(count_observed(table) - 1, 0))
  cutoff <- outlier_cutoff(moments, sum(df > 0), alpha, simulations)
  columns <- grade_rows(departures$squared, df, ncol(table$cells$value) - 1, cutoff, alpha)
  outliers <- which(columns$grade == "outlier")
  if (length(outliers) > length(df) / 10) {
    raise_message("many_outliers", c(
      "Over a tenth of the rows are outliers, so the table is hardly one normal population.",
      i = "{mixture_advice}"
    ))
  }
  labels <- part_labels(table)
  list(
    columns = c(columns, explain_outliers(outliers, departures, df, alpha, labels)),
    model = list(
      mean = moments$mean, var = moments$var, residuals = unname(departures$residual),
      parts = labels, complete = moments$rows, cutoff = sqrt(cutoff)
    )
  )
}

# `cutoff` is the squared distance past which a row with `full_df` degrees of freedom is an outlier.
grade_rows <- function(squared, df, full_df, cutoff, alpha) {
  past <- function(limit) squared > equivalent_distance(limit, full_df, df)
  extreme <- past(stats::qchisq(alpha, full_df, lower.tail = FALSE))
  grade <- outlier_grades[1 + extreme + past(cutoff)]
  list(row = seq_along(df), distance = sqrt(squared), df = df, grade = grade)
}

outlier_grades <- c("typical", "extreme", "outlier")

# The Moore-Penrose inverse of a clr covariance.
clr_precision <- function(variance) {
  basis <- pivot_basis(nrow(variance))
  basis %*% solve(t(basis) %*% variance %*% basis, t(basis))
}

# The squared distance on `to` degrees of freedom with the tail probability of one on `from`.
equivalent_distance <- function(squared, from, to) {
  tail <- stats::pchisq(squared, from, lower.tail = FALSE, log.p = TRUE)
  convert <- function(tail, to) stats::qchisq(tail, to, lower.tail = FALSE, log.p = TRUE)
  # One limit for many rows needs a quantile only for each distinct `to`.
  if (length(tail) == 1) convert(tail, unique(to))[match(to, unique(to))] else convert(tail, to)
}

# The squared distance of a complete row past which it is an outlier, among `judged` rows.
outlier_cutoff <- function(moments, judged, alpha, simulations) {
  df <- length(moments$mean) - 1
  # The quantile covers only the complete rows, so they get their share of the table's `alpha`.
  share <- -expm1(log1p(-alpha) * moments$rows / judged)
  quantile <- if (is.null(simulations)) {
    tabled_quantile(moments$rows, df, share)
  } else {
    simulated_quantile(moments$rows, df, share, simulations)
  }
  max(quantile / moments$factor, stats::qchisq(alpha, df, lower.tail = FALSE))
}

explain_outliers <- function(outliers, departures, df, alpha, labels) {
  part <- direction <- rep(NA_character_, length(df))
  candidates <- rep(list(character()), length(df))
  for (i in outliers[df[outliers] > 1]) {
    without <- departures$squared[i] - departures$score[i, ]^2
    enough <- which(without <= stats::qchisq(alpha, df[i] - 1, lower.tail = FALSE))
    enough <- enough[order(without[enough])]
    if (length(enough) == 0) next
    candidates[[i]] <- labels[enough]
    part[i] <- labels[enough[1]]
    direction[i] <- if (departures$score[i, enough[1]] > 0) "high" else "low"
  }
  list(part = part, direction = direction, candidates = I(candidates))
}

outlier_columns <- c("row", "distance", "df", "grade", "part", "direction", "candidates")

is_whole_outliers <- function(x) {
  inherits(x, "coda_outliers") && has_columns(x, outlier_columns) && !is.null(attr(x, "model"))
}

outlier_model <- function(x, name) {
  if (!is_whole_outliers(x)) reject_argument(name, "a result of coda_outliers(), whole", x)
  attr(x, "model")
}

describe_explanations <- function(x) {
  ifelse(is.na(x$part), "no single part", paste(x$part, "too", x$direction))
}

#' @rdname coda_outliers
#' @export
print.coda_outliers <- function(x, ..., n = 20) {
  if (!is_whole_outliers(x)) {
    return(NextMethod())
  }
  model <- attr(x, "model")
  counts <- table(factor(x$grade, outlier_grades))
  writeLines(c(
    paste0("<coda_outliers> ", quantity(nrow(x), "row"), ", alpha = ", model$alpha),
    paste0("  ", counts[1], " typical, ", counts[2], " extreme, ", quantity(counts[3], "outlier")),
    if (anyNA(x$grade)) paste0("  ", sum(is.na(x$grade)), " not judged, with no ratio observed"),
    if (model$complete < nrow(model$residuals)) {
      paste("  Fitted on the", quantity(model$complete, "complete row"))
    }
  ))
  outliers <- x[order(x$grade != "outlier", -x$distance)[seq_len(counts[3])], ]
  shown <- utils::head(outliers, check_count(n, "n"))
  if (nrow(shown) > 0) {
    labels <- short_labels(model$parts)
    shorten <- function(parts) labels[match(parts, model$parts)]
    shown$part <- shorten(shown$part)
    text <- data.frame(
      row = model$row_names[shown$row] %||% shown$row, distance = shown$distance,
      explanation = describe_explanations(shown),
      or = vapply(shown$candidates, function(parts) toString(shorten(parts[-1])), "")
    )
    text$cluster <- shown[["cluster"]]
    cat("\n")
    print_columns(text, setdiff(names(text), if (all(text$or == "")) "or"), digits = 3)
  }
  if (counts[3] > n) cat("... and", quantity(counts[3] - n, "more outlier"), "\n")
  invisible(x)
}
