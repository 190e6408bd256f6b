#' Test whether groups differ in composition, and in which parts
#'
#' A permutation test of whether composition differs between groups of samples, or
#' changes with a measurement. It uses what non-detects and absences say, takes
#' counts at unequal depths, and allows for covariates and for repeated samples.
#' Give it the table as it was measured, and not one with its zeros replaced.
#' Without `groups`, it asks whether the rows with different patterns of zeros differ
#' in the parts that they share.
#'
#' @section Zeros:
#' * **Non-detects** and other cells within limits are filled by [`"em"`][method_em]
#'   (`"lowrank"` for over 60 parts), which sees the covariates but not the groups. So two
#'   laboratories' limits, or a dilution, make no difference between groups.
#' * **Counts** are rarefied: reads are left out at random until the groups' depths are alike
#'   (for pairs of parts, until every row has as few as the shallowest). Logs are taken of
#'   the count plus 1/2, which makes the estimate for a taxon with many zeros too small.
#' * **Structural zeros** are compared by presence, beside the amounts where present.
#' * **Missing cells** are left out, as are all zeros with `zeros = "drop"`. That gives wrong
#'   answers if the groups differ in how often a part is zero.
#'
#' @section The test of the whole composition:
#' 1. For each pair of parts and each pair of groups, compute Welch's \eqn{t}
#'    for the log-ratio, with its degrees of freedom \eqn{\nu}.
#' 2. Put it on the scale of a normal deviate,
#'    \eqn{z^2 = (\nu - 1/2) \log(1 + t^2 / \nu)}, so that small groups do not
#'    drown large ones.
#' 3. Pool them as \eqn{T = (\mathrm{mean}\, z^4)^{1/4}}{T = mean(z^4)^(1/4)},
#'    which responds both to one part that differs and to many.
#' 4. Shuffle the groups' labels and repeat. The p-value is the share of
#'    labellings, the true one included, whose \eqn{T} is at least the true one's.
#'
#' With covariates, subjects, a trend or structural zeros, and for over 60 parts with
#' zeros or over 3,000 without, \eqn{T} pools the \eqn{z} of the parts instead (see below).
#'
#' The test is exact if all groups have one distribution. It rejects a little too often
#' if a small group is much more spread out: 7% at the 5% level, in simulations of 12 rows
#' with twice the spread of 28 others. Without `groups` it is approximate: each group keeps
#' its pattern of zeros when the rows are shuffled, and a row that lacks a part of its new
#' group borrows it from a similar row. Use [set.seed()] for a repeatable result.
#'
#' @section Which parts differ:
#' Each part's log is regressed on the groups and the covariates. Compositions show only
#' relative changes, so the effect of the typical part (a robust mean of the effects) is taken
#' from each: one large change does not make all the others seem to fall. With \eqn{q} the
#' predictor and \eqn{y} the log, both less what the covariates explain, and \eqn{e} the residuals,
#' \deqn{z = \frac{\sum q y - \mathrm{typical}}{\sqrt{\sum q^2 e^2}}.}{z = (sum q y - typical) /
#' sqrt(sum q^2 e^2).}
#' The divisor is at least what equal spreads would give.
#' The p-value is the share of shuffles with as large a \eqn{z}. The q-value is
#' the share of false findings to expect among the parts that are at least as strong, as the
#' shuffles show it. Intervals allow for unequal spreads, and for the doubt about non-detects by ten
#' draws of them. The effects of rare taxa, and of non-detects among over 60 parts, are too small.
#'
#' @section Subjects:
#' Where the groups vary within a subject (pairs, blocks, before and after), each
#' subject is compared with itself, and labels are shuffled within it. A subject whose rows
#' are all in one group counts once, by its mean, and is shuffled as a whole.
#'
#' @section When not to use it:
#' If half of the parts change alike, they become the typical ones, and the others seem to
#' change. The shallowest row of counts sets the detail for all, so remove failed samples first.
#'
#' @inheritParams replace_rounded
#' @param x A table in any [container][codazero_containers]; for the methods, a result.
#' @param groups The name of a column, or a vector with one element a row. Numbers that seldom
#'   repeat are a measurement, and give a test of trend; `factor()` makes any numbers groups, and
#'   `I()` a measurement. `NULL` takes the groups of a grouped tibble, and otherwise the patterns of
#'   zeros.
#' @param ... Must be empty.
#' @param permutations Whole number: how often to shuffle. The smallest possible
#'   p-value is `1 / (permutations + 1)`.
#' @param covariates `NULL`, a one-sided formula such as `~ batch + age`, or a data frame: what to
#'   allow for.
#' @param subjects `NULL`, the name of a column, or a vector: rows with the same one are not
#'   independent.
#' @param zeros String: `"model"` uses what zeros say, and `"drop"` leaves them out, as is always
#'   done without `groups`.
#' @param counts Logical: does `x` hold counts? `NULL` decides as [audit_replacement()] does.
#' @param dl `NULL`, or the detection limits that the cells do not state, as in [replace_rounded()].
#' @param n Whole number: the most parts or log-ratios to show.
#' @returns An `"htest"` with three further elements. `groups` has each group's number of rows.
#'
#'   `parts` is a data frame with a row for each `part`, the strongest evidence first, which
#'   `tidy()` returns and `plot()` draws:
#'
#'   * `estimate`: the natural log of the fold change against the typical part, from the first
#'     group to the second or for one unit of the measurement. With more groups, it is that of
#'     the `group` that stands out most, against the others.
#'   * `lower`, `upper`: its 95% interval.
#'   * `p_value`, `q_value`: as above. They cover the difference in `presence` too, which is
#'     a column if there are structural zeros.
#'
#'   `log_ratios` has a row for each pair of parts, the strongest evidence first. Where \eqn{T}
#'   pools the parts, it has only the pairs of the 30 largest.
#'
#'   * `numerator`, `denominator`: the parts.
#'   * `group1`, `group2`: the two groups that differ most in it.
#'   * `difference`, `t`, `df`: the mean log-ratio of `group1` less that of
#'     `group2`, and Welch's statistic with its degrees of freedom. For a trend, it is the slope.
#'   * `share`: the log-ratio's share of the sum of all \eqn{z^4}.
#'   * `p_adjusted`: the share of labellings in which any comparison is as strong,
#'     a p-value that allows for all log-ratios and groups.
#' @references Štefelová, N., Palarea-Albaladejo, J. and Martín-Fernández, J. A.
#'   (2026). A permutation test of differences between externally or internally
#'   defined groupings in compositional data sets. *Statistical Methods in Medical
#'   Research*. \doi{10.1177/09622802251413737}. Their test, `perLog()` in
#'   zCompositions, also pools Welch's \eqn{t} over the log-ratios; its statistic
#'   has another scale.
#' @seealso [coda_summary()], [zero_patterns()]
#' @examples
#' set.seed(1)
#' x <- matrix(exp(rnorm(160)), 40, dimnames = list(NULL, c("Cu", "Zn", "Pb", "Ni")))
#' site <- rep(c("north", "south"), each = 20)
#' x[site == "north", "Cu"] <- 5 * x[site == "north", "Cu"]
#' x[x < 0.3] <- 0
#' found <- coda_test(x, site, dl = 0.3)
#' found
#' plot(found)
#'
#' # Do the samples with zeros differ in their other parts?
#' coda_test(x)$p.value
#' @export
coda_test <- function(x, groups = NULL, ..., permutations = 999, parts = NULL, covariates = NULL,
                      subjects = NULL, zeros = c("model", "drop"), counts = NULL, dl = NULL) {
  check_no_dots(...)
  permutations <- check_count(permutations, "permutations")
  if (permutations > 1e7) reject_argument("permutations", "at most 10,000,000", permutations)
  modelled <- check_choice(zeros, c("model", "drop"), "zeros") == "model"
  if (!is.null(counts)) check_flag(counts, "counts")
  labels <- c(deparse(substitute(x), nlines = 1), deparse(substitute(groups), nlines = 1))
  study <- read_study(raw_counts(x), parts, groups, covariates, subjects)
  by_zeros <- is.null(study$table$groups)
  by <- if (by_zeros) "pattern of zeros" else study$table$origin$group_columns %||% labels[2]
  seed <- draw_seed()
  cells <- cells_to_test(study, modelled && !by_zeros, counts, dl)
  found <- run_tests(cells, by_zeros, permutations, seed)
  trend <- !is.null(study$trend)
  groups <- cells$table$groups
  structure(list(
    statistic = c(T = found$statistic[1]), parameter = c(permutations = permutations),
    p.value = share_reaching(found$statistic[1], found$statistic),
    method = paste(
      "Permutation test of", if (trend) "a trend in composition" else "equal compositional centres"
    ),
    data.name = paste(labels[1], "by", toString(by)),
    groups = if (!trend) stats::setNames(tabulate(groups), levels(groups)),
    log_ratios = found$log_ratios, parts = found$parts
  ), parts = part_labels(study$table), class = c("coda_test", "htest"))
}

# More parts than these have too many pairs for a model's or a design's shuffles.
most_paired_parts <- 60

# The `statistic` of each labelling, and the tables of `log_ratios` and `parts`.
run_tests <- function(cells, by_zeros, permutations, seed) {
  count <- ncol(cells$values)
  plain <- is.null(c(cells$study$trend, cells$study$subjects, cells$table$design))
  paired <- count <= if (cells$filled) most_paired_parts else 3000
  if (by_zeros && !paired) {
    raise_error("too_large", c(
      "{count} parts have too many patterns of zeros to compare.",
      i = "Give {.arg groups}, or choose some {.arg parts}."
    ))
  }
  design <- if (!by_zeros) effect_design(cells)
  by_parts <- if (!by_zeros) test_parts(cells, design, permutations, seed)
  all_pairs <- paired && plain
  chosen <- order(-cells$table$stats$part_sum)
  chosen <- sort(utils::head(chosen, if (all_pairs) count else 30))
  by_pairs <- if (plain) {
    compare_pairs(cells, chosen, by_zeros, permutations, seed)
  } else {
    regress_pairs(cells, chosen, design, permutations, seed)
  }
  statistic <- (if (all_pairs && is.null(cells$absent)) by_pairs else by_parts)$statistic
  list(
    statistic = check_determined(statistic), log_ratios = by_pairs$log_ratios,
    parts = by_parts$parts
  )
}

check_determined <- function(statistic) {
  if (is.na(statistic[1])) {
    raise_error("undetermined", c(
      "No log-ratio can be compared between two groups.",
      i = "Two groups must each have two rows with the same two parts, in ratios that vary."
    ))
  }
  statistic
}

compare_pairs <- function(cells, chosen, by_zeros, permutations, seed) {
  values <- cells$values[, chosen, drop = FALSE]
  usable <- rowSums(values > 0, na.rm = TRUE) >= 2
  groups <- droplevels(cells$table$groups[usable])
  if (nlevels(groups) < 2) {
    return(list(statistic = NA))
  }
  found <- cpp_centre_test(
    values[usable, , drop = FALSE], as.integer(groups), by_zeros, permutations, seed,
    progress_reporter("Permuting"), threads()
  )
  pairs <- matrix(part_labels(cells$table)[chosen][found$parts], 2)
  list(
    statistic = found$statistic,
    log_ratios = log_ratio_findings(found, pairs, matrix(levels(groups)[found$groups], 2))
  )
}

regress_pairs <- function(cells, chosen, design, permutations, seed) {
  pairs <- utils::combn(chosen, 2)
  logs <- finite_logs(cells$values)
  ratios <- logs[, pairs[1, ], drop = FALSE] - logs[, pairs[2, ], drop = FALSE]
  fit <- fit_effects(ratios, design)
  found <- shuffle_effects(fit$residuals, 0, integer(), design, permutations, seed)
  fit <- strongest_effects(fit)
  found <- c(found[c("z_squared", "largest")], list(
    difference = fit$effect, t = fit$effect / fit$error, df = fit$df, pooled = found$z_squared^2
  ))
  names <- design$contrasts[, fit$column, drop = FALSE]
  list(log_ratios = log_ratio_findings(found, matrix(part_labels(cells$table)[pairs], 2), names))
}

# The patterns of zeros as a factor, the most frequent first.
zero_groups <- function(table) {
  zero <- !is.na(table$cells$value) & table$cells$value == 0
  ids <- as.vector(vctrs::vec_group_id(unname(zero)))
  parts <- part_labels(table)
  names <- vapply(which(!duplicated(ids)), function(row) {
    if (any(zero[row, ])) paste("no", toString(parts[zero[row, ]])) else "all parts"
  }, "")
  order <- order(-tabulate(ids, length(names)), names, method = "radix")
  factor(ids, order, make.unique(names[order]))
}

reject_few_groups <- function(count, by_zeros) {
  kind <- if (by_zeros) "patterns of zeros" else "groups"
  raise_error("groups", c(
    "The test needs two {kind} with at least two rows each, and {.arg x} has {count}.",
    i = if (by_zeros) "Give the groups to compare in {.arg groups}.",
    i = "A row counts only if two of its parts are observed."
  ))
}

# The share of `null` that is at least each `observed`. Equal labellings may differ by rounding.
share_reaching <- function(observed, null) {
  below <- findInterval(observed * (1 - 1e-9), sort(null), left.open = TRUE) + sum(is.na(null))
  (length(null) - below) / length(null)
}

# `parts` and `groups` have two rows of names, and a column for each log-ratio.
log_ratio_findings <- function(found, parts, groups) {
  groups[, is.na(found$t)] <- NA
  columns <- list(
    numerator = parts[1, ], denominator = parts[2, ], group1 = groups[1, ], group2 = groups[2, ],
    difference = found$difference, t = found$t, df = found$df,
    share = found$pooled / max(sum(found$pooled), .Machine$double.xmin),
    p_adjusted = share_reaching(found$z_squared, found$largest)
  )
  list2DF(lapply(columns, `[`, order(-found$z_squared)))
}
