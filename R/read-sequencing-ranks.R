# Tables that list the same reads more than once: taxa at every rank, or functions whole and by
# species. choose_rank() leaves features that do not overlap.

choose_rank <- function(table, rank) {
  if (identical(rank, "all")) {
    return(table)
  }
  strata <- find_strata(table$features)
  if (any(!is.na(strata))) {
    return(choose_strata(table, strata, rank))
  }
  parents <- find_parents(table$features)
  if (any(!is.na(parents)) && is_cumulative(table$values, parents)) {
    return(choose_nested_rank(table, parents, rank))
  }
  if (is.null(rank)) table else sum_to_rank(table, rank)
}

# The level of `rank` among those that a table has. Databases differ on what they call the top one.
rank_level <- function(rank, levels) {
  offered <- names(rank_marks)[sort(intersect(levels, seq_along(rank_marks)))]
  top <- intersect(c("domain", "kingdom"), offered)
  if (rank %in% c("domain", "kingdom") && length(top) == 1) rank <- top
  match(check_choice(rank, c(offered, "all"), "rank"), names(rank_marks))
}

# The position of the nearest feature whose lineage begins this one's, or NA.
find_parents <- function(features) {
  parents <- rep(NA_integer_, length(features))
  features <- stems <- sub("[;|]$", "", features)
  open <- grep("[;|]", stems)
  while (length(open) > 0) {
    stems[open] <- sub(" ?[;|][^;|]*$", "", stems[open])
    parents[open] <- match(stems[open], features)
    open <- open[is.na(parents[open]) & grepl("[;|]", stems[open])]
  }
  parents
}

# For each feature that is a parent: its position `at`, and by sample its `own` amount and the sum
# of its `children`.
sum_children <- function(values, parents) {
  child <- which(!is.na(parents))
  at <- sort(unique(parents[child]))
  children <- t(rowsum(t(values[, child, drop = FALSE]), parents[child], na.rm = TRUE))
  list(at = at, own = values[, at, drop = FALSE], children = children)
}

# Some tables list under a coarse taxon only the reads that got no finer one. Those do not overlap.
is_cumulative <- function(values, parents) {
  sums <- sum_children(values, parents)
  isTRUE(mean((sums$own >= 0.98 * sums$children)[sums$children > 0], na.rm = TRUE) >= 0.9)
}

choose_nested_rank <- function(table, parents, rank) {
  taxa <- split_lineages(table$features)
  levels <- double(length(parents))
  levels[taxa$lineage] <- taxa$level
  # Such as MetaPhlAn's UNCLASSIFIED, which belongs to every rank.
  levels[is.na(parents) & !seq_along(parents) %in% parents & !is_lineage(table$features)] <- 0
  level <- if (is.null(rank)) max(levels) else rank_level(rank, levels)
  kept <- levels <= level | is.na(parents)
  parents <- match(parents[kept], which(kept))
  table <- without_children(keep_features(table, kept), parents)
  coarser <- levels[kept][table$source] < level
  table$source <- NULL
  if (is.null(rank) || any(coarser)) announce_rank(table, level, coarser)
  if (any(levels[kept] > level)) sum_to_rank(table, rank) else table
}

# A parent keeps only what its children do not explain, and goes if that is rounding error.
# `source` says which features are left.
without_children <- function(table, parents) {
  kept <- !seq_along(parents) %in% parents
  if (!all(kept)) {
    sums <- sum_children(table$values, parents)
    rest <- sums$own - sums$children
    terms <- 1 + tabulate(parents)[sums$at]
    rest[rest <= rounding_error(table$values) * rep(terms, each = nrow(rest))] <- 0
    table$values[, sums$at] <- signif(rest, 12)
    kept[sums$at] <- colSums(rest, na.rm = TRUE) > 0
    mark <- if (any(grepl("|", table$features, fixed = TRUE))) "|" else ";"
    stems <- sub("[;|]$", "", table$features[sums$at])
    table$features[sums$at] <- paste0(stems, mark, "__")
  }
  c(keep_features(table, kept), list(source = which(kept)))
}

# Half of the last digit that was printed. MetaPhlAn rounds to seven digits of the whole, and may
# rescale afterwards.
rounding_error <- function(values) {
  exact <- function(digits) all(abs(values - round(values, digits)) < 1e-12, na.rm = TRUE)
  digits <- Find(exact, 0:8) %||% Inf
  if (digits == 0) 0 else max(0.5 * 10^-digits, 1e-7 * max(values, na.rm = TRUE))
}

announce_rank <- function(table, level, coarser) {
  rank <- c(names(rank_marks), "finest")[min(level, length(rank_marks) + 1)]
  shares <- rowSums(table$values[, coarser, drop = FALSE], na.rm = TRUE) /
    rowSums(table$values, na.rm = TRUE)
  raise_message("rank", c(
    "The table lists the same reads at several ranks. Taking the {rank} rank.",
    i = if (any(coarser)) {
      "What is not classified down to that rank is kept in {quantity(sum(coarser), 'more part')},
       with up to {percent_text(max(0, shares, na.rm = TRUE))} of a sample."
    },
    i = "{.arg rank} chooses another, such as {.val phylum}, and {.val all} keeps every row."
  ), parts = table$features[coarser])
}

percent_text <- function(share) paste0(format(signif(100 * share, 2), scientific = FALSE), "%")

# Adds up the features that agree down to `rank`.
sum_to_rank <- function(table, rank) {
  lineages <- feature_lineages(table)
  if (is.null(lineages)) reject_rank()
  taxa <- split_lineages(lineages)
  level <- rank_level(rank, taxa$level[taxa$name != ""])
  within <- taxa$level <= level & taxa$name != ""
  mark <- if (any(grepl("|", lineages, fixed = TRUE))) "|" else ";"
  by_feature <- split(taxa$text[within], factor(taxa$lineage[within], seq_along(lineages)))
  names <- vapply(by_feature, paste, "", collapse = mark, USE.NAMES = FALSE)
  # An empty last rank shows that these reads are no total of the taxon before it.
  short <- !seq_along(names) %in% taxa$lineage[within & taxa$level == level]
  names[short] <- paste0(names[short], mark, "__")
  names[lengths(by_feature) == 0] <- "Unassigned"
  # A missing cell must not take the reads of its relatives with it.
  add_up <- function(values) unname(t(rowsum(t(values), names, reorder = FALSE, na.rm = TRUE)))
  unknown <- if (anyNA(table$values)) add_up(1 - is.na(table$values)) == 0
  table$values <- replace(add_up(table$values), unknown, NA)
  table$features <- unique(names)
  table$annotations <- table$marked <- list()
  table
}

reject_rank <- function() {
  raise_error("argument", c(
    "{.arg rank} needs a taxonomy, and this file has none.",
    i = "Give the taxonomy in {.arg annotations}, or leave {.arg rank} out."
  ))
}

# For HUMAnN's "function|species", the position of the function's own row. NA for other features.
find_strata <- function(features) {
  stems <- features
  barred <- grep("|", features, fixed = TRUE)
  stems[barred] <- sub("[|](g__|s__|unclassified$)[^|]*$", "", features[barred])
  stems[barred[is_lineage(paste0(stems[barred], "|"))]] <- NA
  match(replace(stems, stems == features, NA), features)
}

# A pathway's total is not the sum of its strata, so no remainder is computed here.
choose_strata <- function(table, strata, rank) {
  if (!is.null(rank) && check_choice(rank, c("stratified", "community", "all"), "rank") ==
    "community") {
    return(keep_features(table, is.na(strata)))
  }
  sums <- sum_children(table$values, strata)
  lost <- rowSums(pmax(sums$own - sums$children, 0), na.rm = TRUE) /
    rowSums(table$values[, is.na(strata), drop = FALSE], na.rm = TRUE)
  lost <- max(0, lost, na.rm = TRUE)
  if (is.null(rank) || lost > 1e-4) {
    raise_message("rank", c(
      "The table lists functions both whole and by species. Taking them by species.",
      "!" = if (lost > 1e-4) {
        "Up to {percent_text(lost)} of a sample's community totals is assigned to no species,
         and is left out."
      },
      i = "{.code rank = \"community\"} takes the totals instead."
    ))
  }
  keep_features(table, !seq_along(strata) %in% strata)
}
