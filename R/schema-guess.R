# The guess of a data frame's parts, from its columns' names and contents. See ?set_parts.

# The `parts`, the `reason` for each column of numbers that is left out, and the `strangers` that
# are in doubt. Sums overrule names, and other evidence of the numbers questions them.
guess_parts <- function(columns, out, units, strict) {
  traits <- name_traits(names(columns) %||% character(length(columns)))
  if (!is.null(units)) traits$unit <- ifelse(nzchar(units), units, traits$unit)
  candidates <- measured_columns(columns, traits, out)
  reason <- named_reasons(columns, traits, candidates)
  open <- function() candidates[is.na(reason[candidates])]
  if (strict) reason[empty_columns(columns, open())] <- "empty"
  reason[strangers_among(columns, traits, open())] <- "strangers"
  named <- traits$chemical | traits$taxon | traits$usual | nzchar(traits$unit)
  traits$bounded <- replace(logical(length(named)), candidates, are_bounded(columns[candidates]))
  named <- named | traits$bounded
  weighed <- candidates[!reason[candidates] %in% c(companion_kinds, "empty")]
  evidence <- gather_evidence(columns, weighed)
  verdict <- list(
    reason = reason, doubt = rep(NA_character_, length(reason)), certain = logical(length(reason))
  )
  verdict <- with_sums(verdict, evidence$sums, weighed, named, traits)
  verdict <- with_oddities(with_neighbours(verdict, columns, candidates), evidence, weighed, named)
  verdict <- with_exceeded_total(verdict, columns, candidates, named)
  reason <- verdict$reason
  # A table of nothing but lengths and weights is analysed for their proportions.
  if (!anyNA(reason[candidates])) reason[reason %in% c("measurements", "weights")] <- NA
  doubt <- replace(verdict$doubt, reason %in% "strangers", "named unlike the other parts")
  doubt[setdiff(lacking_shared_word(traits, open()), which(verdict$certain | traits$chemical))] <-
    "named unlike the other parts"
  if (!strict) reason[reason %in% "strangers"] <- NA
  doubted <- which(!is.na(doubt))
  list(
    parts = open(), reason = reason, strangers = stats::setNames(doubted, doubt[doubted]),
    basis = "guess"
  )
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
  doubted <- which(!is.na(reason) & !reason %in% c(companion_kinds, "totals"))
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

# Those that lack a word which the other `open` columns share, as a distance does among minutes.
lacking_shared_word <- function(traits, open) {
  if (!length(open) %in% 4:200 || any(traits$taxon[open])) {
    return(integer())
  }
  words <- lapply(strsplit(traits$words[open], "_", fixed = TRUE), unique)
  shared <- commonest(grep("^[a-z]{4,}$", unlist(words), value = TRUE))
  has <- vapply(words, function(own) shared %in% own, NA)
  if (mean(has) >= 0.7 && !all(lengths(words[has]) == 1)) open[!has & lengths(words) > 1]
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
