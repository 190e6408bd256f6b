# The effect of the groups on each part, beside covariates and within subjects.

# The units that are compared, in an order that the data decide:
#
#   unit         each row's. A subject whose predictor does not vary is one unit, and otherwise
#                each row
#   blocks       of the units: one for each subject that varies, and one for all other units
#   x, z         the predictor and the covariates of the units
#   predictor    x, less what the blocks and the orthonormal `covariates` explain
#   contrasts    for each column of x, the names of the two groups that it compares
#   rows         the predictor of the table's rows
#   sparse       whether the cells are counts
effect_design <- function(cells) {
  groups <- cells$table$groups
  levels <- levels(groups)
  if (!is.null(cells$study$trend)) {
    x <- matrix(cells$study$trend)
    contrasts <- matrix(NA_character_, 2)
  } else if (length(levels) == 2) {
    x <- matrix(as.double(groups == levels[2]))
    contrasts <- matrix(rev(levels))
  } else {
    x <- outer(as.integer(groups), seq_along(levels), "==") + 0
    contrasts <- unname(rbind(levels, "the others"))
  }
  logs <- finite_logs(cells$table$cells$value)
  spreads <- rowMeans((logs - rowMeans(logs, na.rm = TRUE))^2, na.rm = TRUE)
  sorted <- order(signif(spreads, 10), cells$table$stats$row_sum)
  subjects <- cells$study$subjects %||% seq_along(sorted)
  subjects <- match(subjects, unique(subjects[sorted]))
  varies <- subjects %in% subjects[groups != groups[match(subjects, subjects)]]
  key <- ifelse(varies, seq_along(subjects), -subjects)
  first <- sorted[order((subjects * varies)[sorted])]
  first <- first[!duplicated(key[first])]
  design <- list(
    unit = match(key, key[first]),
    blocks = as.vector(vctrs::vec_group_id((subjects * varies)[first])),
    contrasts = contrasts, rows = x, sparse = !is.null(cells$counts)
  )
  design$x <- unit_means(x, design)
  design$z <- unit_means(design_of(cells$table)[, -1, drop = FALSE], design)
  space <- nuisance_space(design, TRUE)
  design[c("predictor", "covariates")] <- list(space$without(design$x), space$basis)
  check_testable(design, space)
  design
}

finite_logs <- function(values) log(replace(values, values == 0, NA))

unit_means <- function(values, design) {
  if (!anyDuplicated(design$unit)) {
    return(values[order(design$unit), , drop = FALSE])
  }
  unname(rowsum(values, design$unit, na.rm = TRUE) / rowsum(1 - is.na(values), design$unit))
}

# What the blocks and covariates explain in some `units`: its orthonormal `basis` within the blocks,
# each unit's `leverage`, and a function that gives values `without` it.
nuisance_space <- function(design, units) {
  blocks <- as.vector(vctrs::vec_group_id(design$blocks[units]))
  sizes <- tabulate(blocks)[blocks]
  centre <- function(values) values - unname(rowsum(values, blocks))[blocks, , drop = FALSE] / sizes
  z <- centre(design$z[units, , drop = FALSE])
  decomposition <- qr(z[, colSums(z^2) > 1e-12, drop = FALSE])
  basis <- qr.Q(decomposition)[, seq_len(decomposition$rank), drop = FALSE]
  without <- function(values) {
    values <- centre(values)
    if (ncol(basis) > 0) values - basis %*% crossprod(basis, values) else values
  }
  list(basis = basis, leverage = 1 / sizes + rowSums(basis^2), without = without)
}

check_testable <- function(design, space) {
  spread <- colSums(design$predictor^2) / colSums(scale(design$rows, scale = FALSE)^2)
  if (sum(1 - space$leverage) < 1.5 || !any(spread > 1e-9)) {
    raise_error("covariates", c(
      "{.arg groups} cannot be told from the covariates and subjects, which leave nothing to
       compare.",
      i = "Leave out a covariate that repeats the groups. Each group needs several subjects."
    ))
  }
}

# The regression of each column of `values` on each column of the predictor, on the rows that have
# it: matrices of the `effect`, its standard `error` and their `df`, and the `residuals` without the
# predictor.
fit_effects <- function(values, design) {
  values <- unit_means(values, design)
  blank <- matrix(NA_real_, ncol(values), ncol(design$x))
  fit <- list(effect = blank, error = blank, df = blank, residuals = array(0, dim(values)))
  patterns <- if (anyNA(values)) vctrs::vec_group_id(t(is.na(values))) else rep(1, ncol(values))
  for (columns in split(seq_along(patterns), patterns)) {
    units <- which(!is.na(values[, columns[1]]))
    if (length(units) < 3) next
    space <- nuisance_space(design, units)
    y <- space$without(values[units, columns, drop = FALSE])
    y[, colSums(y^2) < 1e-20] <- 0
    fit$residuals[units, columns] <- y
    x <- space$without(design$x[units, , drop = FALSE])
    for (k in which(colSums(x^2) > 1e-9)) {
      found <- regress_on(y, x[, k], space$leverage, design$sparse)
      for (field in names(found)) fit[[field]][columns, k] <- found[[field]]
    }
  }
  fit
}

# With two groups the error is Welch's, and with pairs that of the paired t test. A group with
# nothing but zeros has no spread, so `sparse` data get at least half the variance of equal
# spreads.
regress_on <- function(y, x, leverage, sparse) {
  weights <- x / sum(x^2)
  effect <- colSums(y * weights)
  free <- pmax(1 - leverage - x * weights, 1e-9)
  squares <- (y - outer(x, effect))^2
  variance <- colSums(squares * (weights^2 / free))
  if (sparse) variance <- pmax(variance, colSums(squares) * sum(weights^2) / sum(free) / 2)
  # Satterthwaite's rule, for equal spreads.
  df <- min(sum(weights^2)^2 / sum(weights^4 / free), sum(free))
  list(effect = effect, error = ifelse(variance > 1e-24, sqrt(variance), NA), df = max(df, 1))
}

# For each response, the `column` of the predictor with the largest t, and its figures.
strongest_effects <- function(fit) {
  t <- abs(fit$effect / fit$error)
  at <- cbind(seq_len(nrow(t)), max.col(replace(t, is.na(t), -1), "first"))
  c(lapply(fit[c("effect", "error", "df")], `[`, at), list(column = at[, 2]))
}

shuffle_effects <- function(residuals, parts, reference, design, permutations, seed) {
  cpp_effect_test(
    residuals, parts, reference, design, permutations, seed, progress_reporter("Permuting"),
    threads()
  )
}

# The logs less each row's level, to which the parts of the `reference` add by their steadiness.
levelled_logs <- function(logs, reference) {
  centred <- logs[, reference, drop = FALSE]
  centred <- centred - rep(colMeans(centred, na.rm = TRUE), each = nrow(logs))
  spread <- colMeans((centred - rowMeans(centred, na.rm = TRUE))^2, na.rm = TRUE)
  weights <- 1 / pmax(spread, stats::median(spread), 1e-12)
  known <- !is.na(centred)
  logs - c(replace(centred, !known, 0) %*% weights) / c(known %*% weights)
}

# fit_effects() of the parts, less the `typical` effect. `response` is the share of a change that
# a part's logs show. Only the residuals stay on the scale of the whole change.
part_effects <- function(values, reference, design, response = 1) {
  logs <- finite_logs(values) / rep(response, each = nrow(values))
  fit <- fit_effects(levelled_logs(logs, reference), design)
  fit$typical <- vapply(seq_len(ncol(fit$effect)), function(k) {
    known <- reference[!is.na(fit$error[reference, k])]
    cpp_typical_effect(fit$effect[known, k], fit$error[known, k])
  }, 0)
  fit$effect <- response * (fit$effect - rep(fit$typical, each = nrow(fit$effect)))
  fit$error <- response * fit$error
  fit
}
