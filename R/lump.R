#' Sum the rare parts into one
#'
#' A part that is seen in few samples is nearly all zeros, and after their
#' replacement its log-ratios show little but the method and the sequencing
#' depth. `lump_parts()` sums such parts into one. Unlike dropping them, this
#' keeps each sample's total. Use it before the zeros are replaced.
#'
#' A part is seen where it is positive, and its prevalence is the share of such
#' rows among those in which it is not missing. A sum with a missing value is
#' missing, and one with non-detects keeps their bounds: `<1` and `<2` make `<3`.
#' Parts whose units differ, such as ppb and percent, are not summed: that is an error.
#'
#' @section Containers:
#' The sum is the last part. A sparse matrix stays sparse. In a phyloseq object
#' it has no taxonomy, and takes the place of its most abundant member in a tree
#' or among sequences. In a `SummarizedExperiment` it has no row data, keeps
#' the range of its first member, and is missing in the assays other than the one
#' that was read and `"replaced"`.
#'
#' @param x A matrix, data frame or other [container][codazero_containers] of
#'   counts or amounts.
#' @param prevalence Number from 0 to 1: parts that are seen in a smaller share of
#'   the rows are summed.
#' @param into String: the name of the sum. If a part has that name, the others
#'   are added to it.
#' @inheritParams replace_rounded
#' @returns `x` in its own class, with the rare parts replaced by their sum, or
#'   unchanged if there are none.
#' @seealso [audit_replacement()], [even_depth()]
#' @examples
#' lumped <- lump_parts(microbes, prevalence = 0.5)
#' dim(microbes)
#' dim(lumped)
#' all(rowSums(lumped) == rowSums(microbes))
#' @export
lump_parts <- function(x, prevalence = 0.1, into = "other", parts = NULL) {
  if (!is_number(prevalence) || prevalence < 0 || prevalence > 1) {
    reject_argument("prevalence", "one number from 0 to 1", prevalence)
  }
  if (!rlang::is_string(into) || into == "") reject_argument("into", "one name", into)
  table <- as_table(raw_counts(x), parts, stays_lazy = function(storage) TRUE, jointly = FALSE)
  rare <- rare_parts(table, prevalence, into)
  if (!any(rare)) {
    return(if (inherits(x, "codazero_assay")) x$experiment else x)
  }
  advice <- "Convert them to one unit, or choose {.arg parts} that share one."
  check_summable(raise_error, table, advice, rare)
  columns <- table$schema$parts
  count <- length(table$schema$role)
  kept <- setdiff(seq_len(count), columns[rare])
  lump <- list(
    cells = sum_parts(table, rare), name = into, members = columns[rare],
    order = append(kept, count + 1, after = sum(kept <= max(columns)))
  )
  write_lump(table$origin$x, table, lump)
}

# Which parts go into the sum.
rare_parts <- function(table, prevalence, into) {
  values <- table$cells$value
  column_sums <- sums_for(values)$columns
  # A table that stays sparse or on disk is unchecked. Loading it raises the usual error.
  if (is_lazy(table) && any(column_sums(values < 0, na.rm = TRUE) > 0)) load_table(table)
  seen <- column_sums(values > 0, na.rm = TRUE)
  if (!is.null(table$cells$lower)) seen <- seen + colSums(lower_bounded_mask(table) %||% matrix(0))
  rare <- unname(seen < (prevalence - 1e-12) * (nrow(values) - column_sums(is.na(values))))
  if (!any(rare)) {
    return(rare)
  }
  schema <- table$schema
  if (into %in% schema$names[-schema$parts]) {
    raise_error("names", c(
      "{.arg x} has a column {.val {into}} already, which is not a part.",
      i = "Give the sum another name with {.arg into}."
    ), parts = into)
  }
  rare <- rare | part_labels(table) == into
  if (all(rare)) {
    raise_error("parts", c(
      "No part would be left beside the sum: the commonest is seen in
       {max(seen)} of {quantity(nrow(values), 'row')}.",
      i = "Lower {.arg prevalence}."
    ))
  }
  rare
}

# Sparse matrices and those on disk are summed by their own packages, without being loaded.
sums_for <- function(values) {
  package <- if (is_s4(values, "Matrix")) "Matrix" else if (isS4(values)) "DelayedArray"
  package <- package %||% "base"
  list(rows = getExportedValue(package, "rowSums"), columns = getExportedValue(package, "colSums"))
}

# The cells of the sum of the `chosen` parts, as vectors. A zero that states no limit adds nothing.
sum_parts <- function(table, chosen) {
  cells <- map_cells(table$cells, function(field) field[, chosen, drop = FALSE])
  value <- unname(sums_for(cells$value)$rows(cells$value))
  if (is.null(cells$kind) && is.null(cells$upper)) {
    return(new_cells(value))
  }
  kinds <- table_kinds(table)[, chosen, drop = FALSE]
  bound <- function(field) value + if (is.null(field)) 0 else rowSums(field, na.rm = TRUE)
  lower <- bound(cells$lower)
  upper <- bound(cells$upper)
  kind <- plain_kinds(value)
  kind[rowSums(kinds != kind_code("structural")) == 0] <- kind_code("structural")
  kind[which(lower > 0 & upper > lower)] <- kind_code("between")
  kind[rowSums(kinds == kind_code("above")) > 0 & !is.na(value)] <- kind_code("above")
  bounded <- kind >= kind_code("above")
  new_cells(
    replace(value, bounded, 0), kind, replace(lower, !bounded, NA),
    replace(upper, !kind %in% kind_code(c("rounded", "between")) | upper == 0, NA)
  )
}
