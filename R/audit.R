#' Check a replacement of zeros
#'
#' Compares a table with its treated version, and tells whether the inserted
#' values could drive your results. It works for count zeros, non-detects and
#' missing values, whichever function or package replaced them.
#'
#' @section Findings:
#' Each finding names its remedy.
#'
#' * `"left"`: zeros or missing values remain, other than structural zeros.
#' * `"moved"`: measured amounts have changed: by over 1% in a row that had room for
#'   its missing values, or else by 5% more than its zeros needed.
#' * `"depth"`: the samples' total counts (their depths) differ at least twofold,
#'   and one of the first three principal components of the centred log-ratios has
#'   a correlation over 0.5 with the log of depth, with p under 0.01.
#' * `"invented"`: the values put in for zeros make over 5% of a row.
#' * `"outranks"`: a zero now exceeds something that was observed. For counts, that
#'   is a part that was seen in its row. For a zero without a limit, it is the
#'   smallest observed value of its part and, in closed data, of its row too.
#' * `"above"`: under a high limit, a non-detect now exceeds all measured values of its
#'   part, or most such cells were put near the limit and above most measured values.
#' * `"split"`: a part's limits differ between rows, and the values put under the
#'   higher ones lie far above what the other rows show there.
#' * `"outside"`: a value lies outside the limits of its cell.
#' * `"tiny"`: a value is under 1/100 of its limit, or 1/1000 of one count.
#'   Without a limit, the smallest observed value stands in.
#' * `"sparse"`: a part is seen in under a tenth of the rows of counts, or under
#'   half of the rows of amounts.
#' * `"sparse_group"`: nine tenths of a part are inserted in one of the `groups`.
#' * `"absences"`: the measured values of a part do not run down to its zeros.
#' * `"unanalysed"`, `"suspect"`: [cell_outliers()] takes zeros for "not analysed", or other cells
#'   for wrong, with a probability over 0.9.
#' * `"dwarfs"`: one part is over four fifths of the typical row (nine tenths of a
#'   closed one) and 15 times the next, as an age or a value in another unit would be.
#'
#' The thresholds are rules of thumb. Changed amounts show only if `treated` has one
#' scale for all rows. To compare inserted values with limits,
#' each treated row is scaled so that its observed parts have their sum in `x`.
#' The principal components of a long table are computed from 500 of its rows.
#'
#' @section The plot:
#' For amounts it shows the observed and the inserted values of up to twelve
#' parts, doubtful ones first. For counts, the upper panel shows observed and
#' inserted counts against depth, and the lower one the first principal component
#' (PC1) against depth.
#'
#' @param x The table before the replacement, in any
#'   [container][codazero_containers]. For `print()` and `plot()`, an audit.
#' @param treated The same table afterwards, on any scale, or its centred
#'   log-ratios.
#' @param ... Must be empty; `print()` ignores it.
#' @param dl Numeric: the detection limits that the cells of `x` do not state, as
#'   in [replace_rounded()].
#' @param counts Logical: does `x` hold counts? `NULL` decides by the numbers and
#'   names, and the print says what was decided.
#' @param groups `NULL`, the name of a column, or a vector with one element a row:
#'   the groups that you will compare.
#' @inheritParams replace_rounded
#' @returns A `<codazero_audit>`, which is a list with these data frames:
#'
#' * `findings`: each `finding`, the `problem` in words, and its `remedy`.
#' * `parts` and `rows`: how many cells were `replaced`, the share of the part's
#'   or row's sum that was `invented`, and how many cells `outrank` observed
#'   values or are `tiny`. For counts, `rows` also has the `depth` and `PC1`.
#' * `depth`, for counts: each `component`, its share of the `variance`, and its
#'   `correlation` with the log of depth.
#' @seealso [lump_parts()], [even_depth()], [compare_methods()]
#' @examples
#' audit <- audit_replacement(microbes, replace_counts(microbes))
#' audit
#' plot(audit)
#'
#' audit_replacement(grains, replace_rounded(grains, dl = 0.001), dl = 0.001)
#' @export
audit_replacement <- function(x, treated, ..., dl = NULL, counts = NULL, parts = NULL,
                              groups = NULL) {
  check_no_dots(...)
  if (!is.null(counts)) check_flag(counts, "counts")
  table <- as_table(raw_counts(x), parts, groups, jointly = FALSE)
  check_enough_rows(table, 1)
  after <- read_treated(treated, table)
  counts <- counts %||% (is.null(dl) && holds_counts(table, after))
  cells <- compare_cells(table, after, counts, dl)
  audit <- list(
    counts = counts, closed = cells$closed, ratios_kept = cells$ratios_kept,
    parts = data.frame(part = part_labels(table), tally_cells(cells, colSums)),
    rows = data.frame(
      row = row_labels(table) %||% row_numbers(table), tally_cells(cells, rowSums)
    )
  )
  if (counts) audit <- with_depth(audit, after, table$stats$row_sum)
  checks <- audit_checks(counts, grouped = !is.null(table$groups))
  audit$checked <- unique(vapply(checks, `[[`, "", "about", USE.NAMES = FALSE))
  audit$findings <- audit_findings(checks, audit, cells)
  audit$values <- plotted_values(audit, cells)
  structure(audit, class = "codazero_audit")
}

# By part or by row, as `add_up` is colSums() or rowSums().
tally_cells <- function(cells, add_up) {
  values <- cells$values
  if (cells$closed) values <- values / rowSums(values, na.rm = TRUE)
  invented <- add_up(values * cells$replaced, na.rm = TRUE) / add_up(values, na.rm = TRUE)
  data.frame(
    replaced = add_up(cells$replaced), invented = replace(invented, is.nan(invented), 0),
    outrank = add_up(cells$outrank), tiny = add_up(cells$tiny)
  )
}

with_depth <- function(audit, after, depth) {
  audit$rows$depth <- depth
  audit$rows$PC1 <- NA_real_
  whole <- which(is.finite(rowSums(log(after))) & depth > 0)
  if (length(whole) < 3) {
    return(audit)
  }
  found <- leading_components(log(after[whole, , drop = FALSE]))
  if (length(found$shares) == 0) {
    return(audit)
  }
  varies <- max(depth[whole]) > min(depth[whole])
  correlation <- if (varies) c(stats::cor(found$scores, log(depth[whole]))) else 0 * found$shares
  # The sign of a component is arbitrary, so it is made to rise with depth.
  audit$rows$PC1[whole] <- found$scores[, 1] * if (correlation[1] < 0) -1 else 1
  audit$depth <- data.frame(
    component = paste0("PC", seq_along(correlation)), variance = found$shares,
    correlation = abs(correlation)
  )
  audit
}

# The `scores` of up to three principal components of the centred log-ratios, and their `shares`.
leading_components <- function(logs) {
  clr <- logs - rowMeans(logs)
  clr <- clr - rep(colMeans(clr), each = nrow(clr))
  some <- clr[unique(round(seq(1, nrow(clr), length.out = 500))), , drop = FALSE]
  # The product of the rows is small however many parts there are.
  gram <- eigen(tcrossprod(some), symmetric = TRUE)
  kept <- utils::head(which(gram$values > 1e-10 * max(gram$values, 1e-10)), 3)
  axes <- crossprod(some, gram$vectors[, kept, drop = FALSE])
  scores <- clr %*% (axes / rep(sqrt(gram$values[kept]), each = nrow(axes)))
  list(scores = scores, shares = colSums(scores^2) / sum(clr^2))
}
