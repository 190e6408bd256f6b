#' Bring counts to one sequencing depth
#'
#' A deeper sample finds more rare taxa, so after any replacement of zeros its
#' log-ratios still tell its depth, and a test can find a "difference" between
#' samples of one community. Rarefying removes that, but adds noise.
#' `even_depth()` gives the average of all possible rarefactions instead. It
#' uses no random numbers, and leaves no zeros.
#'
#' @section Method:
#' A count \eqn{c} in a row with total \eqn{n} gets the log
#' \deqn{l = E \log \max(K, 0.325),}{l = E log max(K, 0.325),}
#' where \eqn{K} is the count that is left when `depth` of the row's \eqn{n}
#' reads are drawn without replacement, which is hypergeometric. A zero is
#' counted as 0.325, as in the `"czm"` (count zero multiplicative) method of
#' [replace_counts()]. Then each row's \eqn{l} is centred, or its exponentials
#' are scaled to sum to 1. Over repeated sequencing of a sample, the mean of
#' \eqn{l} does not depend on \eqn{n}.
#'
#' Fractional counts, such as estimated reads, are rounded, with a warning.
#' Structural zeros stay zero. A table on disk is treated block by block.
#'
#' @section Which analysis needs which:
#' The average evens the means, but a deep sample stays less noisy than a shallow one, and some
#' tests take that for a difference.
#'
#' | Analysis | Use |
#' |---|---|
#' | Ordinations, plots and clusters | `even_depth(x)` |
#' | Rank tests, tests of dispersion, other packages' tests | `even_depth(x, rarefy = TRUE)` |
#' | [coda_test()] | the counts themselves |
#'
#' @section When not to use it:
#' Unlike [replace_counts()], it changes the ratios between the observed parts,
#' most of all the rare ones. Use it to compare samples of different depths,
#' and not to estimate one sample's proportions. Tables
#' that are to be compared need the same `depth`. The shallowest sample sets the
#' detail for all, so remove failed samples first.
#'
#' @inheritParams replace_counts
#' @param depth Whole number: the reads to keep of each row. `NULL` takes the
#'   smallest row total. A row with fewer is an error.
#' @param ... Must be empty.
#' @param output String: `"proportions"`, or `"clr"` for centred log-ratios. With `rarefy`
#'   also `"counts"`, which keeps the zeros.
#' @param rarefy Logical: draw one rarefaction at random, in place of their average? Use
#'   [set.seed()] to repeat it.
#' @returns `x` in its own class, on the scale of `output`.
#' @seealso [replace_counts()]
#' @examples
#' range(rowSums(microbes))
#' even_depth(microbes)[1:3, 55:60]
#'
#' clr <- even_depth(microbes, output = "clr")
#' plot(stats::prcomp(clr)$x[, 1:2])
#' @export
even_depth <- function(x, depth = NULL, ..., output = c("proportions", "clr"), parts = NULL,
                       rarefy = FALSE) {
  check_no_dots(...)
  outputs <- c("proportions", "clr", if (check_flag(rarefy, "rarefy") && !missing(output)) "counts")
  options <- list(output = check_choice(output, outputs, "output"), seed = if (rarefy) draw_seed())
  if (!is.null(depth)) depth <- check_count(depth, "depth")
  treatment <- find_treatment("counts")
  table <- as_table(treatment$source(x), parts, stays_lazy = function(storage) storage$on_disk)
  if (!is_lazy(table)) treatment$check(table, options)
  job <- new_job(list(type = "counts", options = options), table)
  totals <- unlist(map_blocks(job, whole_totals, label = "Reading"))
  values <- NULL
  if (any(totals > 0, na.rm = TRUE)) {
    depth <- settle_depth(depth, totals, table)
    values <- even_blocks(job, depth)
  }
  treatment$restore(table, values, options)
}

# The table with its counts rounded.
whole_counts <- function(table) {
  if (!cpp_has_fractions(table$cells$value, threads())) {
    return(table)
  }
  revise_table(table, cells = new_cells(round(table$cells$value), table$cells$kind))
}

# NA for a row that is missing altogether.
whole_totals <- function(job) {
  table <- whole_counts(job$table)
  check_empty_counts(table)
  totals <- round(table$stats$row_sum)
  if (max(0, totals) > 2^53) {
    raise_about(raise_error, "not_counts", c(
      "The total of {rows} is too large to be a number of reads.",
      i = "Give the raw counts."
    ), table, rows = which(totals > 2^53))
  }
  replace(totals, lost_rows(table), NA)
}

settle_depth <- function(depth, totals, table) {
  least <- min(totals, na.rm = TRUE)
  if (is.null(depth)) {
    note_shallow_rows(totals, least, table)
    return(least)
  }
  if (least < depth) {
    raise_about(raise_error, "depth", c(
      "There are fewer than {format_reads(depth)} reads in {rows}.",
      i = "Remove such rows from {.arg x}, or use a {.arg depth} of at most {format_reads(least)}."
    ), table, rows = which(totals < depth))
  }
  depth
}

# One failed sample would blur all the others.
note_shallow_rows <- function(totals, least, table, accept = " To accept it, give `depth`.") {
  usual <- stats::median(totals, na.rm = TRUE)
  if (least < usual / 20) {
    raise_about(raise_message, "shallow_rows", c(
      "Every row is brought down to {format_reads(least)} reads, where the median row has
       {format_reads(usual)}.",
      i = "To keep more detail, remove {rows} from {.arg x}.{accept}"
    ), table, rows = which(totals < usual / 20))
  }
}

format_reads <- function(reads) format(round(reads), big.mark = ",", scientific = FALSE)

even_blocks <- function(job, depth) {
  # The first pass has given the warnings about these rows.
  quietly(writing_blocks(job$table, function(write) {
    for_each_block(
      job, even_block, depth, holds_own_copy(job$table),
      label = "Evening depths", consume = function(values, number) write(number, values)
    )
  }))
}

even_block <- function(job, depth, overwrite) {
  table <- whole_counts(job$table)
  values <- table$cells$value
  totals <- round(table$stats$row_sum)
  if (!is.null(job$fit$options$seed)) {
    rows <- which(totals > 0)
    seed <- (job$fit$options$seed + min(row_numbers(table))) %% .Machine$integer.max
    values[rows, ] <- with_seed(seed, rarefy_rows(values[rows, , drop = FALSE], depth))
    totals[rows] <- depth
    if (job$fit$options$output == "counts") {
      return(values)
    }
  }
  values <- cpp_even_depth(
    values, totals, depth, job$fit$options$output == "clr",
    overwrite, progress_reporter("Evening depths"), threads()
  )
  structural <- structural_mask(table)
  if (is.null(structural)) {
    return(values)
  }
  values[structural] <- 0
  values / rowSums(values)
}

# So many reads of each row, drawn without replacement. Rows and parts take their turns in an order
# that the counts decide.
rarefy_rows <- function(counts, depths) {
  rows <- order(rowSums(counts), rowSums(counts^2))
  left <- rowSums(counts)[rows]
  wanted <- rep_len(depths, nrow(counts))[rows]
  for (j in order(colSums(counts), colSums(counts^2), colSums(counts * rowSums(counts)))) {
    own <- counts[rows, j]
    left <- left - own
    some <- which(own > 0)
    own[some] <- stats::rhyper(length(some), own[some], left[some], wanted[some])
    wanted <- wanted - own
    counts[rows, j] <- own
  }
  counts
}
