# From a list of results to the draft of a wide table (see R/read-frame.R). The `results` are:
#
#   names, text(j), numbers(j)  the long table's columns, as text and as limits
#   cells                       those of its column of values, and for each of them: whether it was
#                               `unreadable`, `marked` by a word or `quantified`, and `cell_units`
#   places                      each result's line or row, as `place` calls it
#   keys                        the names of the columns that identify a sample
new_results <- function(names, text, numbers, cells, unreadable, marked, quantified, cell_units,
                        places, place, keys) {
  stopifnot(lengths(list(cells$value, unreadable, quantified)) == length(places))
  list(
    names = names, text = text, numbers = numbers, cells = cells, unreadable = unreadable,
    marked = marked, quantified = quantified, cell_units = cell_units, places = places,
    place = place, keys = keys
  )
}

# `roles` gives the positions of the columns: part, value, flag, limit, unit, limit_unit, qualifier,
# and unnamed_flag for flags that only their cells show.
# `sample` numbers each result's row of the wide table, whose first columns are those of `front`.
pivot_results <- function(results, roles, sample, front, settings) {
  part <- do.call(paste, c(lapply(roles$part, results$text), sep = ", "))
  part <- with_one_spelling(part)
  results <- with_result_limits(results, roles, settings)
  reject <- cell_rejecter(
    results$names[roles$value], function() results$text(roles$value), function() results$places,
    results$place
  )
  informative <- results$cells$kind != kind_code("missing") | results$unreadable
  reject(informative & part == "", "cell", c(
    "{cell} belongs to no analyte.", i = "Name the analyte, or remove the result."
  ))
  unit <- with_missing_units(results$unit, part, results$cells, reject)
  label <- distinguish_parts(
    part, lapply(roles$qualifier, results$text), unit, informative, settings
  )
  labels <- unique(label[informative | part != "" & !part %in% part[informative]])
  column <- replace(match(label, labels), !informative, NA)
  if (as.double(max(0, sample)) * length(labels) > most_cells) {
    raise_error("too_large", c(
      "{max(sample)} samples by {length(labels)} analytes are more than 100 million cells.",
      i = "Keep only the analytes that you need."
    ))
  }
  results$listed <- length(front) + match(label, labels)
  by_column <- factor(column, seq_along(labels))
  units <- vapply(split(unit, by_column), commonest, "", USE.NAMES = FALSE)
  factors <- unit_factors(unit, units[column])
  factors[is.na(factors)] <- 1
  results$cells <- scale_cells(results$cells, factors)
  merged <- merge_repeats(results, sample + max(0, sample) * (column - 1), label, settings)
  column[merged$dropped] <- NA
  draft <- spread_results(results, merged$cells, roles, sample, column, labels, front, settings)
  draft$unit <- c(character(length(front)), ifelse(units == "", name_units(labels), units))
  levelled <- unique(data.frame(column = as.integer(by_column), unit = unit)[factors != 1, ])
  if (nrow(levelled) > 0 && identical(settings$units, "keep")) {
    add_note(settings, "Each is converted to its commonest unit: ",
             enumerate("column", unique(labels[levelled$column])), ".")
  }
  draft$levelled <- list(column = length(front) + levelled$column, unit = levelled$unit)
  draft
}

# Capitals make no difference, except between cobalt and carbon monoxide.
with_one_spelling <- function(text) {
  distinct <- unique(text)
  keys <- replace(clean_text(distinct), distinct == "CO", "CO")
  distinct[match(keys, keys)][match(text, distinct)]
}

# Applies the flags and limits, and adds each result's `unit`.
with_result_limits <- function(results, roles, settings) {
  size <- length(results$places)
  text_or_none <- function(j) if (length(j) > 0) results$text(j[1]) else character(size)
  unit <- text_or_none(roles$unit)
  if (length(roles$unit) == 0) unit[] <- name_units(results$names[roles$value])
  own <- which(nzchar(results$cell_units))
  unit[own] <- results$cell_units[own]
  limit_unit <- text_or_none(roles$limit_unit)
  # A non-detect without a number often has no unit either.
  bare <- unit == "" & is.na(stated_numbers(new_part(results$cells)))
  unit[bare] <- limit_unit[bare]
  factors <- ifelse(limit_unit == "" | limit_unit == unit, 1, unit_factors(limit_unit, unit))
  limits <- lapply(roles$limit, function(j) scale_numbers(results$numbers(j), factors))
  names(limits) <- limit_column_kinds(results$names[roles$limit])
  flags <- c(
    lapply(roles$flag, results$text),
    lapply(roles$unnamed_flag, function(j) telling_flags(results$text(j), settings))
  )
  flagged <- read_flags(flags, results$names[c(roles$flag, roles$unnamed_flag)], settings)
  if (length(limits) > 0 && !is.null(flagged)) {
    # Beside "Present Above Quantification Limit", the limit is the upper one.
    limits$upper <- ifelse(flagged$quantification, limits[[1]], NA)
  }
  results$cells <- apply_limits(results$cells, flagged, limits, results$quantified)
  results$marked <- results$marked | (flagged$sign %||% "") == "<"
  results$unreadable <- results$unreadable & (flagged$sign %||% "") == ""
  replace(results, "unit", list(stated_units(unit, character(size))))
}

# A result without a unit has its analyte's, if that has only one.
with_missing_units <- function(unit, part, cells, reject) {
  open <- unit == "" & part %in% part[unit != ""]
  if (!any(open)) {
    return(unit)
  }
  usual <- vapply(split(unit, part), commonest, "")[match(part, levels(factor(part)))]
  differs <- unit != "" & clean_text(unit) != clean_text(usual) & !unit_factors(unit, usual) %in% 1
  reject(open & part %in% part[differs] & !is.na(stated_numbers(new_part(cells))), "units", c(
    "{cell} has no unit, and its analyte has several.",
    i = "Fill in the unit, or remove the result."
  ))
  replace(unit, open, usual[open])
}

# The names of the parts. Where an analyte has several fractions, or units that cannot be converted
# to each other, each gets a name of its own.
distinguish_parts <- function(part, qualifiers, unit, informative, settings) {
  varies <- function(by) {
    first <- which(informative)[vctrs::vec_unique_loc(data.frame(part, by)[informative, ])]
    part %in% part[first][duplicated(part[first])]
  }
  original <- part
  distinct <- unique(unit)
  at <- match(unit, distinct)
  counted_as <- sub("^.*?(?:[ _](as) ?([A-Z][A-Za-z0-9]*))?$", "\\1 \\2", distinct, perl = TRUE)
  for (by in c(qualifiers, list(trimws(counted_as)[at]))) {
    by <- with_one_spelling(by)
    rows <- varies(by) & by != ""
    part[rows] <- paste0(part[rows], ", ", by[rows])
  }
  family <- unit_basis(distinct)
  family <- replace(family, is.na(family), clean_text(distinct[is.na(family)]))[at]
  rows <- varies(family) & unit != ""
  group <- vctrs::vec_group_id(data.frame(part, family))
  part[rows] <- paste0(part[rows], " (", unit[match(group, group)][rows], ")")
  if (any(part != original & informative)) {
    add_note(
      settings, "Different fractions or measures of one analyte are kept apart, in ",
      enumerate("column", unique(part[part != original & informative])),
      ". Choose among them with `set_parts()`."
    )
  }
  part
}

# Gives the `cells`, and the results that are `dropped` for another of their `slot`.
merge_repeats <- function(results, slot, label, settings) {
  keys <- results$keys
  cells <- results$cells
  again <- which(duplicated(slot, incomparables = NA))
  if (length(again) == 0) {
    return(list(cells = cells, dropped = again))
  }
  if (!settings$duplicates %in% c("first", "mean")) {
    pair <- results$places[c(match(slot[again[1]], slot), again[1])]
    deferring(raise_error("duplicates", c(
      "One sample has two results for {label[again[1]]}, in {enumerate(results$place, pair)}.",
      i = if (length(again) > 1) "There are {length(again)} such repeats in all.",
      i = if (length(keys) > 0) "A sample is known by {enumerate('column', keys)}.",
      i = "Use {.code duplicates = \"first\"} or {.code duplicates = \"mean\"}.",
      i = settings$advice$keys
    ), rows = results$places[again], parts = unique(label[again])))
  }
  if (settings$duplicates != "mean") {
    return(list(cells = cells, dropped = again))
  }
  rows <- which(slot %in% slot[again])
  # A cell that is yet to be judged must not vanish in a mean.
  coded <- cells$value %in% nines_codes | cells$value < 0 & !is.na(unit_size(results$unit))
  faulty <- rows[results$unreadable[rows] | coded[rows] %in% TRUE]
  sound <- rows[!slot[rows] %in% slot[faulty]]
  first <- sound[!duplicated(slot[sound])]
  means <- mean_cells(lapply(cells, `[`, sound), match(slot[sound], slot[first]))
  cells <- Map(replace, cells[names(means)], list(first), means)
  list(cells = cells, dropped = setdiff(rows, c(first, faulty[!duplicated(slot[faulty])])))
}

# The mean of each `group` lies between the mean of the lower bounds and that of the upper ones.
# Cells that state no number count only where no other does.
mean_cells <- function(cells, group) {
  observed <- cells$kind == kind_code("observed")
  stated <- observed | !is.na(cells$lower) | !is.na(cells$upper)
  mean_of <- function(bound, otherwise) {
    bound <- ifelse(observed, cells$value, replace(bound, is.na(bound), otherwise))
    c(rowsum(replace(bound, !stated, 0), group) / rowsum(as.double(stated), group))
  }
  lower <- mean_of(cells$lower, 0)
  upper <- mean_of(cells$upper, Inf)
  kind <- ifelse(lower == 0, "rounded", ifelse(upper == Inf, "above", "between"))
  kind <- kind_code(replace(kind, which(lower == upper), "observed"))
  first <- which(!duplicated(group))
  exact <- kind %in% kind_code("observed")
  new_cells(
    ifelse(exact, lower, ifelse(is.na(kind), cells$value[first], 0)),
    replace(kind, is.na(kind), cells$kind[first][is.na(kind)]),
    ifelse(!exact & lower > 0, lower, NA_real_), ifelse(!exact & upper < Inf, upper, NA_real_)
  )
}

spread_results <- function(results, cells, roles, sample, column, labels, front, settings) {
  count <- max(0, sample)
  names <- settle_names(c(names(front), labels), "rename")
  members <- split(seq_along(column), factor(column, seq_along(labels)))
  # For each sample, the result that is in the draft's column j.
  source <- function(j) {
    rows <- members[[j - length(front)]]
    replace(rep(NA_integer_, count), sample[rows], rows)
  }
  at <- length(front) + seq_along(labels)
  any_of <- function(flags) {
    c(logical(length(front)), vapply(members, function(rows) any(flags[rows], na.rm = TRUE), NA))
  }
  marked <- any_of(results$marked)
  columns <- lapply(at, function(j) {
    slice <- lapply(cells, `[`, source(j))
    slice$kind[is.na(slice$kind)] <- kind_code("missing")
    # A result that is listed as missing stays so.
    absent <- if (!is.null(settings[["fill"]])) setdiff(seq_len(count), sample[results$listed == j])
    slice$value[absent] <- settings[["fill"]] %||% NA
    slice$kind[absent] <- plain_kinds(slice$value[absent])
    column_of_cells(slice, marked[j])
  })
  values <- results$text(roles$value)
  whole <- all(cells$value == round(cells$value), results$unit == "", na.rm = TRUE)
  if (whole && length(column) < count * length(labels) && is.null(settings[["fill"]])) {
    add_note(settings, "What a sample lacks is missing. `pivot_parts(fill = 0)` counts it as 0.")
  }
  text <- function(j) replace(values[source(j)], is.na(source(j)), "")
  rejecter <- function(j) {
    cell_rejecter(names[j], function() text(j), function() results$places[source(j)], results$place)
  }
  traits <- trait_bits("negative") * any_of(cells$value < 0) +
    trait_bits("nines") * any_of(cells$value >= min(nines_codes))
  draft <- new_draft(
    names, c(unname(front), columns), traits, text, rejecter,
    held = seq_along(front), finished = seq_along(front), faulty = any_of(results$unreadable)
  )
  draft$complain <- function(j) {
    rejecter(j)(results$unreadable[source(j)], "cell", settings$advice$unreadable)
  }
  draft
}
