# The guess of a data frame's parts, from its columns' names and contents. See ?set_parts.

# The `parts`, the `reason` for each column of numbers that is left out, and the `strangers`:
# columns whose names are not of the family of the others, such as a rock code among elements.
guess_parts <- function(columns, out, units, strict) {
  traits <- name_traits(names(columns) %||% character(length(columns)))
  if (!is.null(units)) traits$unit <- ifelse(nzchar(units), units, traits$unit)
  candidates <- measured_columns(columns, traits, out)
  reason <- named_reasons(columns, traits, candidates)
  open <- function() candidates[is.na(reason[candidates])]
  if (strict) reason[empty_columns(columns, open())] <- "empty"
  reason[strangers_among(columns, traits, open())] <- "strangers"
  reason <- with_sums_considered(reason, columns, traits, candidates, strict)
  # A table of nothing but lengths and weights is analysed for their proportions.
  if (!anyNA(reason[candidates])) {
    reason[reason %in% c("measurements", "weights")] <- NA
  }
  strangers <- if (!strict) which(reason == "strangers")
  reason[strangers] <- NA
  list(parts = open(), reason = reason, strangers = strangers, basis = "guess")
}

# The positions of the columns that hold measurements.
measured_columns <- function(columns, traits, out) {
  content <- column_roles_of(columns)
  content[c(out, which(vapply(columns, inherits, NA, "hardhat_case_weights")))] <- "other"
  # Whole numbers typed as text are labels, unless their name or the rest of the table says no.
  digits <- content == "digits"
  if (any(digits)) {
    named <- traits$chemical | nzchar(traits$unit) | !any(content == "numbers")
    content[digits & named & is.na(traits$reason)] <- "cells"
  }
  which(content == "numbers" | content == "cells")
}

named_reasons <- function(columns, traits, candidates) {
  reason <- replace(rep(NA_character_, length(columns)), candidates, traits$reason[candidates])
  reason[row_counters(columns, traits, candidates)] <- "identifiers"
  reason[map_axes(columns, traits, candidates[is.na(reason[candidates])])] <- "coordinates"
  doubted <- which(!is.na(reason) & !reason %in% c(names(companion_words), "totals"))
  stated <- !unit_basis(traits$unit[doubted]) %in% c(NA, "portion")
  reason[doubted[stated | are_bounded(columns[doubted])]] <- NA
  reason
}

# The row numbers that write.csv() adds, under the names that readers give them.
row_counters <- function(columns, traits, candidates) {
  unnamed <- candidates[candidates == 1 & traits$words[candidates] %in% c("x", "", "1", "v1")]
  Filter(function(j) {
    numbers <- c(numbers_at(columns[j], seq_along(columns[[j]])))
    length(numbers) > 4 && isTRUE(all(diff(numbers) == 1)) && numbers[1] %in% 0:1
  }, unnamed)
}

# X beside Y is a place on a map, where the other names are of a family or the values show it.
map_axes <- function(columns, traits, open) {
  words <- c(traits$words, "", "")
  x <- open[words[open] %in% c("x", "x_m", "east") & (open + 1) %in% open]
  x <- x[words[x + 1] %in% c("y", "y_m", "north")][1]
  if (is.na(x)) {
    return(integer())
  }
  axes <- intersect(x + c(0, 1, if (words[x + 2] %in% c("z", "z_m")) 2), open)
  others <- setdiff(open, axes)
  least <- apply(sampled_numbers(columns, axes[1:2]), 2, min, Inf)
  places <- least < 0 | least > 1e4
  if (length(others) > 1 && (any(places) || any(family_members(traits, others)))) axes
}

empty_columns <- function(columns, open) {
  empty <- are_empty(columns[open])
  if (sum(!empty) > 1) open[empty]
}

# Which of the `open` columns are of the family that most of them are of; NULL without one.
family_members <- function(traits, open) {
  stated <- nzchar(traits$unit[open])
  chemical <- traits$chemical[open]
  words <- traits$words[open]
  # B and C are no elements beside A.
  lone <- nchar(words) == 1 & !stated
  lettered <- lone & any(lone & !chemical & words %in% c("a", "d", "e"))
  votes <- (stated | !traits$usual[open]) & !lettered
  leads <- function(members) sum(members & votes) > max(1, sum(votes) / 2)
  if (leads(traits$taxon[open])) {
    traits$taxon[open] | traits$latin[open]
  } else if (leads(chemical | stated)) {
    chemical | stated
  }
}

strangers_among <- function(columns, traits, open) {
  members <- family_members(traits, open)
  strangers <- if (!is.null(members)) open[!members & !traits$usual[open]]
  strangers[!are_bounded(columns[strangers])]
}

# The rows' sums overrule the names. A column is kept if the rows need it to reach their total, and
# left out if it is the sum of the others, or if they reach a total without it.
with_sums_considered <- function(reason, columns, traits, candidates, strict) {
  kept <- candidates[is.na(reason[candidates])]
  doubted <- which(!reason %in% c(NA, names(companion_words), "totals", "empty"))
  summing <- intersect(c(kept, which(reason == "strangers")), which(traits$summing))
  # Among hundreds of parts, a row's sum says nothing about any one of them.
  if (length(kept) > 500 || (length(doubted) + length(summing) == 0 && !strict)) {
    return(reason)
  }
  values <- sampled_numbers(columns, c(kept, doubted))
  sums_of <- function(chosen) rowSums(values[, match(chosen, c(kept, doubted)), drop = FALSE])
  total <- if (nrow(values) > 1) Find(function(j) is_sum_of(j, setdiff(kept, j), sums_of), summing)
  if (!is.null(total)) {
    return(replace(reason, total, "totals"))
  }
  needed <- needed_for_total(sums_of, kept, doubted, which(reason == "strangers"))
  stray <- if (strict && is.null(needed)) {
    values <- values[, seq_along(kept), drop = FALSE]
    kept[stray_column(values, cpp_scan(values, 1L))$column]
  }
  stray <- stray[!traits$usual[stray] & !traits$chemical[stray] & !nzchar(traits$unit[stray])]
  replace(replace(reason, needed, NA), stray, "strangers")
}

is_sum_of <- function(column, others, sums_of) {
  length(others) > 1 && all(abs(sums_of(others) - sums_of(column)) < 0.005 * sums_of(column))
}

# The complete ones among some rows spread over the table, in the `chosen` columns.
sampled_numbers <- function(columns, chosen) {
  count <- if (length(chosen) > 0) length(columns[[chosen[1]]]) else 0
  rows <- unique(round(seq(1, count, length.out = min(count, 200))))
  values <- numbers_at(columns[chosen], as.integer(rows))
  values[is.finite(rowSums(values)), , drop = FALSE]
}

# The doubted columns with which the rows come clearly nearer to a customary total, or NULL.
needed_for_total <- function(sums_of, kept, doubted, strangers) {
  miss <- function(sums) min(vapply(customary_totals, function(c) max(abs(sums / c - 1)), 0))
  base <- sums_of(kept)
  if (length(doubted) == 0 || length(base) < 2) {
    return(NULL)
  }
  few <- utils::head(doubted, 30)
  tries <- c(as.list(few), list(strangers, doubted), lapply(few, setdiff, x = doubted))
  misses <- vapply(tries, function(added) miss(base + sums_of(added)), 0)
  if (min(misses) <= 0.01 && min(misses) + 1e-9 < miss(base) / 2) tries[[which.min(misses)]]
}

# The position of the column that names the samples, if there is one.
identifier_column <- function(columns, role, known) {
  open <- which(role == "other")
  if (length(open) == 0) {
    return(NULL)
  }
  earlier <- intersect(which(known$role == "identifier"), open)
  if (length(earlier) > 0) {
    return(earlier)
  }
  traits <- name_traits(names(columns) %||% character(length(columns)))
  named <- traits$reason[open] %in% "identifiers"
  text <- vapply(columns[open], function(x) is.character(x) || is.factor(x), NA)
  sample <- grepl("sample|^id$", traits$words[open])
  rank <- 4 * (named & sample) + 2 * text + named + (open == 1) - 9 * !(named | text)
  Find(function(j) tells_rows_apart(columns[[j]]), open[order(-rank)][seq_len(sum(rank > 0))])
}

# A few repeats, such as field duplicates, do no harm.
tells_rows_apart <- function(column) {
  start <- if (is.atomic(column) && is.null(dim(column))) utils::head(column, 1000)
  length(start) > 0 && length(unique(start[!is.na(start)])) >= 0.8 * length(start)
}
