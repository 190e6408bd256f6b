# What the numbers say about which columns are parts. src/core/data/sums.h and odd_columns.h search.

oddities <- c(
  "counts the rows", "only rises or only falls, as a depth does", "often negative",
  "decimals beside counts", "a few whole numbers beside decimals",
  "exceeds the sum of the others in every row, as their whole would",
  "dwarfs the others, and does not vary with them"
)

# Some rows spread over the table, in the `chosen` columns. By default only the complete ones.
sampled_numbers <- function(columns, chosen, most = 200, complete = TRUE) {
  count <- if (length(chosen) > 0) length(columns[[chosen[1]]]) else 0
  rows <- as.integer(
    if (count > most) round(seq.int(1, count, length.out = most)) else seq_len(count)
  )
  values <- numbers_at(columns[chosen], rows)
  if (!complete) attr(values, "rows") <- rows
  if (complete) values[is.finite(rowSums(values)), , drop = FALSE] else values
}

# The `sums` among the `chosen` columns, the largest first, and a function that gives the `oddity`
# or NA of some of them. Among thousands of parts, a sum says nothing about any one.
gather_evidence <- function(columns, chosen) {
  values <- sampled_numbers(columns, chosen, if (length(chosen) > 1000) 0 else 60, complete = FALSE)
  sums <- lapply(cpp_find_sums(values, customary_totals), function(sum) {
    list(column = chosen[sum$column], inside = chosen[sum$inside], outside = chosen[sum$outside])
  })
  oddity <- function(among = chosen) {
    some <- values[, match(among, chosen), drop = FALSE]
    c(NA, oddities)[1 + cpp_odd_columns(some, attr(values, "rows"))]
  }
  list(sums = sums[order(-vapply(sums, function(sum) length(sum$inside), 0))], oddity = oddity)
}

has_evidence <- function(evidence) {
  telling <- function(sum) !is.na(sum$column) || length(sum$outside) > 0
  if (length(evidence$sums) > 0) telling(evidence$sums[[1]]) else !all(is.na(evidence$oddity()))
}

# A `verdict` has for each column the `reason` for which it is left out and the `doubt` about it, or
# NA, and whether it is `certain`. Columns whose names say that they are amounts are `named`.
with_sums <- function(verdict, sums, candidates, named, traits) {
  # From plus Length is To, and none of them is a part.
  sums <- Filter(
    function(sum) mean(verdict$reason[sum$inside] %in% c(NA, "strangers")) >= 0.5, sums
  )
  if (length(sums) == 0) {
    return(verdict)
  }
  sum <- sums[[1]]
  open <- candidates[verdict$reason[candidates] %in% c(NA, "strangers")]
  outside <- intersect(sum$outside, open)
  named <- named_beside(sum, outside, named, traits)
  # A column named as an amount may be the sum of a few others, as fat is of its kinds.
  subtotal <- isTRUE(named[sum$column] && !traits$summing[sum$column] && length(outside) > 0)
  called_total <- isTRUE(traits$summing[sum$column] || verdict$reason[sum$column] == "totals")
  if (subtotal || (sum(!named[outside]) > length(sum$inside) && !called_total)) {
    return(doubt_overlap(verdict, sum))
  }
  verdict$reason[sum$inside] <- NA
  verdict$reason[outside[!named[outside]]] <- "outside the sum of the parts"
  verdict$reason[stats::na.omit(sum$column)] <- "totals"
  verdict$certain[c(sum$inside, outside, stats::na.omit(sum$column))] <- TRUE
  # Traces in ppm stand beside oxides that add up, and are right if their unit is known.
  unitless <- outside[named[outside] & !nzchar(traits$unit[outside])]
  verdict$doubt[unitless] <- "outside a sum of other parts (another unit, or counted twice?)"
  verdict
}

# Against a sum, a name counts only if the parts in the sum have names of its kind, and a unit only
# if it is another or many columns have it.
named_beside <- function(sum, outside, named, traits) {
  kin <- traits$chemical | traits$taxon | traits$usual
  if (mean(kin[sum$inside]) >= 0.5 || sum(named[outside]) > 2) {
    return(named)
  }
  traits$bounded | (named & nzchar(traits$unit) & !traits$unit %in% traits$unit[sum$inside])
}

doubt_overlap <- function(verdict, sum) {
  if (!is.na(sum$column) && is.na(verdict$reason[sum$column])) {
    verdict$doubt[sum$column] <- "the sum of other parts"
  }
  verdict
}

# An odd column whose name is odd too is no part. Otherwise the two kinds of evidence disagree.
with_oddities <- function(verdict, evidence, candidates, named) {
  open <- candidates[verdict$reason[candidates] %in% c(NA, "strangers")]
  oddity <- evidence$oddity(open)
  odd <- !is.na(oddity) & !named[open] & !verdict$certain[open]
  agreed <- odd & (!is.na(verdict$reason[open]) | oddity == oddities[1] & any(named[open]))
  verdict$reason[open[agreed]] <- oddity[agreed]
  verdict$doubt[open[odd & !agreed]] <- oddity[odd & !agreed]
  verdict
}

# Codes of species, such as No_rk, may read as labels or errors. Sparse counts amid others are
# neither.
with_neighbours <- function(verdict, columns, candidates) {
  open <- candidates[is.na(verdict$reason[candidates])]
  inner <- candidates[candidates > min(open, Inf) & candidates < max(open, 0)]
  inner <- inner[verdict$reason[inner] %in% c("identifiers", "errors", "dates", "coordinates")]
  if (length(inner) > 0 && length(inner) < length(open) / 8) {
    values <- sampled_numbers(columns, c(inner, open))
    zeros <- colMeans(values == 0) > 0.2
    if (isTRUE(all(values == round(values)) && mean(zeros) > 0.5)) {
      verdict$reason[inner[zeros[seq_along(inner)]]] <- NA
    }
  }
  verdict
}

# Columns that come to more than the table's own total are not all parts of it.
with_exceeded_total <- function(verdict, columns, candidates, named) {
  total <- which(verdict$reason == "totals" & !verdict$certain)
  open <- candidates[is.na(verdict$reason[candidates])]
  if (length(total) == 1 && length(open) %in% 2:200 && !any(verdict$certain, named[open])) {
    values <- sampled_numbers(columns, c(total, open))
    over <- rowSums(values[, -1, drop = FALSE]) > 1.1 * values[, 1]
    if (length(over) > 2 && mean(over) > 0.9) verdict$doubt[open] <- "together above their total"
  }
  verdict
}
