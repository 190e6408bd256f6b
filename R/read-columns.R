# From the body of a wide table to a draft (see R/read-frame.R): the type of each column.

wide_draft <- function(body, settings) {
  sheet <- body$sheet
  names <- name_companions(body$names, sheet, body$tally)
  reassays <- find_reassays(names, body, settings)
  names <- settle_names(reassays$names, settings$duplicates)
  about <- with_neighbouring_flags(name_traits(names), names, body)
  unit <- stated_units(body$units, about$unit)
  numeric <- numeric_columns(body, names, about, unit, settings)
  read <- numbers_by_mark(
    cut_sheet(sheet, columns = numeric), settings$dec, body$tally[numeric, , drop = FALSE]
  )
  widen <- function(values, others) replace(rep(others, length(names)), numeric, values)
  draft <- sheet_draft(
    sheet, names, widen(read$columns, list(NULL)), widen(read$traits, 0L),
    unit = unit, held = c(reassays$columns, about$found, which(!numeric))
  )
  draft$columns[!numeric] <- lapply(which(!numeric), text_column, draft = draft)
  numbers <- !numeric & count_numbers(body$tally) > 0 & is_mostly_measured(body$tally)
  draft[c("methods", "labels")] <- list(body$methods, which(numbers & !names %in% settings$text))
  fault <- widen(read$fault, "")
  dec <- widen(read$dec, "")
  cell_traits <- function(j) column_traits(sheet, j, dec[j])
  draft$faulty <- fault != "" | has_trait(draft$traits, "unreadable")
  draft$complain <- function(j) {
    reject_marks(fault[j], cell_traits(j), draft$rejecter(j))
    reject_unreadable_cells(has_trait(cell_traits(j), "unreadable"), draft, j, settings)
  }
  draft$refine <- function(draft, parts) {
    draft <- with_stated_limits(draft, parts, body, about, cell_traits, settings)
    with_reassays(draft, parts, reassays, settings)
  }
  with_row_units(draft, sheet, about)
}

text_column <- function(j, draft) {
  text <- draft$text(j)
  replace(text, text == "" | (j > 1 & text == "NA"), NA)
}

stated_units <- function(in_row, in_name) {
  if (is.null(in_row)) {
    return(in_name)
  }
  none <- grepl("(?i)^(?:[-.]*|n/?a|none|unity|units?)$", in_row, perl = TRUE)
  replace(in_row, none, in_name[none])
}

numeric_columns <- function(body, names, about, unit, settings) {
  tally <- body$tally
  numbers <- count_numbers(tally)
  mostly <- is_mostly_measured(tally)
  numeric <- mostly & count_shapes(tally, "padded") == 0 & !looks_like_label(names)
  limited <- count_shapes(tally, c("bounded", "above")) > 0
  # A part with many cells that we cannot read must not pass for text.
  amount <- about$chemical | !is.na(unit_size(unit))
  numeric <- numeric | (limited & mostly) | (amount & numbers > 0 & is.na(about$reason))
  # Among elements, a column of nothing but "ND" is more likely North Dakota.
  words <- numbers == 0 & count_shapes(tally, "word") > 0
  if (isTRUE(mean(amount[numeric]) > 0.5)) numeric[words & !amount] <- FALSE
  if (length(body$limit_kinds) > 0) numeric[count_numbers(sheet_tally(body$limits)) > 0] <- TRUE
  numeric[about$reason %in% c("flags", "units") & numbers == 0] <- FALSE
  numeric[summed_labels(body, numeric, mostly & count_shapes(tally, "padded") == 0)] <- TRUE
  if (body$names[1] == "") numeric[1] <- FALSE
  if (!is.null(settings$parts) && !leaves_out(settings$parts)) {
    numeric[select_columns(settings$parts, names, length(names))] <- TRUE
  }
  replace(numeric, match_columns(as.character(settings$text), names), FALSE)
}

# The columns named as labels that the `numeric` ones need for their sum.
summed_labels <- function(body, numeric, possible) {
  possible <- which(possible & count_numbers(body$tally) > 0)
  if (all(numeric[possible]) || length(possible) > 1000) {
    return(integer())
  }
  values <- sheet_numbers(body$sheet, spread_rows(seq_along(body$labels), 60), possible, "")
  inside <- lapply(cpp_find_sums(values, customary_totals), function(sum) possible[sum$inside])
  unlist(Filter(function(columns) mean(numeric[columns]) > 0.5, inside))
}

reject_unreadable_cells <- function(rows, draft, j, settings) {
  # British and Indian food tables write N for an amount that is not known.
  food <- grepl("^[mu]?g(/100 (g|mL))?$", unit_spelling(draft$unit[j]))
  unknown <- rows & food & draft$text(j) == "N"
  if (any(unknown)) {
    add_note(
      settings, "N is taken as missing, as food tables use it. `nondetect = \"N\"` says otherwise."
    )
  }
  draft$rejecter(j)(rows & !unknown, "cell", settings$advice$unreadable)
}

# Units in the cells ("5 ppm"), in a column beside a part, or in one column for the whole row.
with_row_units <- function(draft, sheet, about) {
  for (j in which(has_trait(draft$traits, "unit"))) {
    units <- c(cpp_sheet_units(cut_sheet(sheet, columns = j)))
    draft$row_units[[j]] <- replace(units, units == "", draft$unit[j])
  }
  for (j in which(about$reason %in% "units")) {
    of <- about$companion_of[j]
    units <- draft$text(j)
    if (any(units != "")) draft$row_units[[of]] <- replace(units, units == "", draft$unit[of])
  }
  by_row <- which(lengths(draft$row_units) > 0)
  draft$unit[by_row] <- vapply(draft$row_units[by_row], commonest, "")
  for (j in grep("(?i)^(?:units?|uom|einheit)$", draft$names, perl = TRUE)) {
    units <- draft$text(j)
    if (!is.na(unit_size(commonest(units)))) draft$shared_units <- units
  }
  draft
}

commonest <- function(text) {
  distinct <- setdiff(text, c("", NA))
  if (length(distinct) == 0) "" else distinct[which.max(tabulate(match(text, distinct)))]
}
