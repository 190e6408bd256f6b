# Which parts differ: the `statistic` that pools them in each labelling, and their table, `parts`.

test_parts <- function(cells, design, permutations, seed) {
  values <- cells$values
  reference <- reference_parts(values, !is.null(cells$counts))
  if (!is.null(cells$counts)) values <- matched_counts(cells, reference, design)
  # A zero count cannot fall, so a taxon follows its rows' level only as often as it is seen.
  response <- if (is.null(cells$counts)) 1 else pmax(colMeans(values > 0.5, na.rm = TRUE), 1e-6)
  fit <- part_effects(values, reference, design, response)
  # A taxon that rarefying has lost shows only the rows' levels.
  least <- if (is.null(cells$counts)) 0 else 0.5
  tested <- which(colSums(fit$residuals^2) > 0 & colSums(values > least, na.rm = TRUE) > 0)
  lacking <- which(colSums(cells$absent %||% matrix(0)) > 0)
  presence <- fit_effects(1 - cbind(cells$absent[, lacking], matrix(0, nrow(values), 0)), design)
  responses <- cbind(fit$residuals[, tested, drop = FALSE], presence$residuals)
  if (ncol(responses) == 0) {
    return(list(statistic = NA))
  }
  reference_at <- which(tested %in% reference)
  found <- shuffle_effects(responses, length(tested), reference_at, design, permutations, seed)
  if (!is.null(cells$redraw)) fit <- effects_with_doubt(cells, reference, design) %||% fit
  parts <- describe_effects(fit, part_labels(cells$table), tested, design)
  if (length(lacking) > 0) {
    parts$presence <- replace(numeric(nrow(parts)), lacking, strongest_effects(presence)$effect)
  }
  list(
    statistic = found$pooled^0.25,
    parts = with_evidence(parts, found, c(tested, lacking), permutations)
  )
}

# The parts that most rows have, which set a row's level and the typical effect.
reference_parts <- function(values, counts) {
  shares <- colMeans(!is.na(values) & values > if (counts) 0.5 else 0)
  fewest <- min(length(shares), if (counts) 5 else 2)
  which(shares >= min(0.5, sort(shares, decreasing = TRUE)[fewest]) & shares > 0)
}

# The counts plus 1/2, thinned no more than it takes to make the groups' depths alike. Where one
# taxon blooms, the others get fewer reads, but a zero cannot fall. So a row's depth is what the
# typical taxon gets.
matched_counts <- function(cells, reference, design) {
  x <- scale(design$rows, scale = FALSE)
  fit <- fit_effects(finite_logs(cells$values)[, reference, drop = FALSE], design)
  typical <- apply(fit$effect, 2, stats::median, na.rm = TRUE)
  clear <- abs(typical) > apply(fit$error, 2, stats::median, na.rm = TRUE)
  # Each of several groups is set against the rest, which its share makes a contrast with the mean.
  if (ncol(x) > 1) typical <- typical * (1 - colMeans(design$rows))
  shift <- if (any(clear, na.rm = TRUE)) c(x %*% replace(typical, is.na(typical), 0)) else 0
  levels <- log(rowSums(cells$counts)) + shift
  groups <- cells$table$groups
  if (!is.null(cells$study$trend)) {
    groups <- ceiling(rank(x) / length(x) * min(4, ceiling(length(x) / 10)))
  }
  depths <- round(exp(lowest_quantiles(levels, groups) - shift))
  replace(rarefy_rows(cells$counts, pmax(1, depths)) + 0.5, cells$absent, 0)
}

# For each value, the lowest that any group has at the rank which it has in its own.
lowest_quantiles <- function(values, groups) {
  places <- stats::ave(values, groups, FUN = function(own) (rank(own) - 0.5) / length(own))
  each <- lapply(split(values, groups), stats::quantile, places, names = FALSE, type = 5)
  do.call(pmin, c(list(values), unname(each)))
}

# Filling blind to the groups shrinks their effects. So these come from a model that knows the
# groups, and their errors from its draws, by Rubin's rules. NULL if the rows are too few for that
# model.
effects_with_doubt <- function(cells, reference, design) {
  x <- scale(design$rows)
  whole <- cbind(design_of(cells$table), x[, if (ncol(x) > 1) -1 else 1, drop = FALSE])
  colnames(whole) <- paste0("x", seq_len(ncol(whole)))
  tables <- tryCatch(cells$redraw(whole), codazero_error_covariates = function(condition) NULL)
  if (is.null(tables)) {
    return(NULL)
  }
  fits <- lapply(tables, part_effects, reference, design)
  draws <- length(fits) - 1
  mean_of <- function(get) Reduce(`+`, lapply(fits[-1], get)) / draws
  centre <- mean_of(function(fit) fit$effect)
  between <- mean_of(function(fit) (fit$effect - centre)^2) * draws / (draws - 1)
  replace(fits[[1]], "error", list(sqrt(mean_of(function(fit) fit$error^2) + between)))
}

describe_effects <- function(fit, labels, tested, design) {
  best <- strongest_effects(fit)
  best$effect[setdiff(seq_along(labels), tested)] <- NA
  # The group that stands out most was chosen among several.
  margin <- best$error * stats::qt(1 - 0.025 / ncol(design$x), best$df)
  parts <- data.frame(
    part = labels, estimate = best$effect, lower = best$effect - margin,
    upper = best$effect + margin
  )
  if (ncol(design$x) > 1) parts$group <- design$contrasts[1, best$column]
  parts
}

# Adds the p- and q-values. `owners` has the part of each response that was `found`.
with_evidence <- function(parts, found, owners, permutations) {
  ranked <- order(-found$z_squared)
  findings <- rank(-found$z_squared, ties.method = "max")
  false_share <- found$reached_by_any / (permutations + 1) / findings
  q <- replace(false_share, ranked, rev(cummin(rev(pmin(1, false_share[ranked])))))
  best <- ranked[match(seq_len(nrow(parts)), owners[ranked])]
  # A part with an amount and a presence has had two chances.
  parts$p_value <- pmin(1, found$reached[best] / (permutations + 1) * tabulate(owners, nrow(parts)))
  parts$q_value <- pmax(q[best], parts$p_value)
  parts <- parts[order(parts$q_value, -found$z_squared[best]), ]
  row.names(parts) <- NULL
  parts[union(c("part", "estimate", "lower", "upper", "p_value", "q_value"), names(parts))]
}
