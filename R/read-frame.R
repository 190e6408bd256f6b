# From a draft (see R/read-columns.R) to a data frame that remembers its parts. Only the parts are
# checked and converted.

# What the reader decides is gathered in `settings$log`, and said once at the end.
new_log <- function() new.env(parent = emptyenv())

add_note <- function(settings, ...) settings$log$notes <- union(settings$log$notes, paste0(...))

build_frame <- function(draft, settings) {
  schema <- draft_schema(draft, settings)
  parts <- schema$parts
  for (j in parts[draft$faulty[parts]]) draft$complain(j)
  for (j in parts[has_trait(draft$traits[parts], "negative")]) {
    draft$columns[[j]] <- without_negatives(draft, j, settings)
  }
  warn_nines(draft, parts[has_trait(draft$traits[parts], "nines")], settings)
  if (!is.null(draft$refine)) draft <- draft$refine(draft, parts)
  others <- setdiff(seq_along(draft$names), c(parts, draft$finished))
  reason <- schema$reason %||% rep(NA_character_, length(draft$names))
  naming <- schema$role == "identifier" | reason %in% "identifiers"
  draft$columns[others] <- Map(other_column, others, list(draft), naming[others])
  # A column that has become text is not empty, and waits for no values.
  reason[others[reason[others] %in% "empty" & vapply(draft$columns[others], is_text, NA)]] <- NA
  if (settings$above != "keep") draft <- without_above(draft, parts, settings$above)
  converted <- convert_units(draft, parts, settings)
  renamed <- !identical(converted$names, draft$names)
  schema <- new_schema(
    converted$names, schema$role, converted$unit, reason,
    basis = schema$basis, alias = if (renamed) draft$names
  )
  notes <- gsub("([{}])", "\\1\\1", settings$log$notes)
  announce_schema(schema, if (length(notes) > 0) stats::setNames(notes, rep("i", length(notes))))
  warn_unknown_flags(settings)
  columns <- stats::setNames(converted$columns, converted$names)
  frame <- vctrs::new_data_frame(columns, n = length(columns[[1]]))
  if (!is.null(draft$row_names)) row.names(frame) <- draft$row_names
  remember_schema(frame, schema)
}

# In % too are how finely a sample was ground, and how much of it was got back or is eaten.
preparation_names <- "(?i)^pass ?[0-9]+ ?[mu]m|recovery|^refuse|^edible"

draft_schema <- function(draft, settings) {
  columns <- stats::setNames(draft$columns, draft$names)
  known <- !is.na(unit_size(draft$unit))
  units <- replace(draft$unit, !known, "")
  parts <- settings$parts
  if (!is.null(parts) && !leaves_out(parts)) {
    return(decide_schema(columns, parts, units = units, strict = TRUE))
  }
  out <- c(draft$held, if (!is.null(parts)) -parts)
  # Beside concentrations, a column in kg, in degrees or in kJ is no part.
  foreign <- if (sum(known) > 1) {
    setdiff(which(!known & (draft$unit != "" | states_other_unit(draft$names))), out)
  }
  checks <- grepl(preparation_names, draft$names[known], perl = TRUE)
  checks <- setdiff(which(known)[checks], out)
  out <- c(out, foreign, checks)
  schema <- decide_schema(columns, if (length(out) > 0) -out, units = units, strict = TRUE)
  odd <- inconvertible_parts(draft, schema$parts, settings$units)
  schema$role[odd] <- "other"
  schema$parts <- setdiff(schema$parts, odd)
  schema$reason <- schema$reason %||% rep(NA_character_, length(units))
  schema$reason[foreign] <- "in other units"
  schema$reason[checks] <- "measurements"
  schema
}

# A column that is no part is numbers if that loses nothing, and otherwise text as it was typed.
other_column <- function(j, draft, identifier) {
  column <- draft$columns[[j]]
  if (is_part(column)) {
    lossy <- has_trait(draft$traits[j], "negative")
  } else if (!is.double(column)) {
    return(column)
  } else if (all(is.na(column))) {
    # "IS" and "None" may be a country and an answer.
    lossy <- !all(grepl("^(#?n/?a|nan|null|-*)$", word_key(clean_text(unique(draft$text(j))))))
  } else {
    lossy <- identifier && any(sprintf("%.15g", column) != draft$text(j) & !is.na(column))
  }
  lossy <- lossy || draft$faulty[j] || has_trait(draft$traits[j], "annotated")
  if (lossy) text_column(j, draft) else column
}

# Codes for a missing value: -99, -999.25, -8888, or a number far beyond the column's values.
is_sentinel <- function(numbers, largest) {
  digits <- sprintf("%.10g", -numbers)
  grepl("^(?:9{2,}(?:\\.9+|\\.25)?|([1-8])\\1{2,}|9{3,}[0-8]|3276[78])$", digits, perl = TRUE) |
    (grepl("^9(\\.9+)?$", digits) & -numbers > largest) | -numbers > max(999, 100 * largest)
}

without_negatives <- function(draft, j, settings) {
  cells <- cells_of_column(draft$columns[[j]])
  negative <- !is.na(cells$value) & cells$value < 0
  reject <- draft$rejecter(j)
  if (settings$negative == "missing") {
    cells$kind[negative] <- kind_code("missing")
    cells$value[negative] <- NA
    return(column_of_cells(cells, is_part(draft$columns[[j]])))
  }
  coded <- replace(
    negative, negative, is_sentinel(cells$value[negative], max(0, cells$value, na.rm = TRUE))
  )
  reject(coded, "negative", settings$advice$sentinel, code = draft$text(j)[which(coded)[1]])
  if (settings$negative == "error") reject(negative, "negative", settings$advice$negative)
  # Limits repeat themselves, and coordinates do not.
  distinct <- length(unique(cells$value[negative]))
  if (!is.character(settings$parts) && distinct > max(3, 0.8 * sum(!is.na(cells$value)))) {
    reject(negative, "negative", c(
      "{cell} is one of many different negative numbers, which are hardly limits.",
      i = "Name the parts in {.arg parts}, with this column or without it."
    ))
  }
  cells$kind[negative] <- kind_code("rounded")
  cells$upper[negative] <- -cells$value[negative]
  cells$value[negative] <- 0
  column_of_cells(cells, TRUE)
}

warn_nines <- function(draft, columns, settings) {
  codes <- vapply(columns, function(j) {
    values <- cells_of_column(draft$columns[[j]])$value
    top <- max(0, values, na.rm = TRUE)
    rest <- max(0, values[values < top], na.rm = TRUE)
    if (top %in% c(9999, 99999, 999999) && rest > 0 && top > 20 * rest) top else NA
  }, 0)
  names <- draft$names[columns[!is.na(codes)]]
  if (length(names) > 0) {
    code <- sprintf("%.0f", codes[!is.na(codes)][1])
    raise_warning("sentinel", c(
      "{code} is taken as measured, though far above the rest of {enumerate('column', names)}.",
      settings$advice$sentinel[-1]
    ), parts = names)
  }
}

without_above <- function(draft, parts, above) {
  for (j in which(vapply(draft$columns, is_part, NA))) {
    draft$columns[[j]] <- change_column(draft$columns[[j]], function(cells) {
      over <- cells$kind == kind_code("above")
      if (above == "error") {
        draft$rejecter(j)(over & j %in% parts, "cell", c(
          "{cell} is above a limit.",
          i = "Use {.code above = \"keep\"}, {.code \"missing\"} or {.code \"limit\"}."
        ))
        return(cells)
      }
      cells$value[over] <- if (above == "limit") cells$lower[over] else NA
      cells$kind[over] <- kind_code(ifelse(is.na(cells$value[over]), "mnar", "observed"))
      cells$lower[over] <- NA
      cells
    })
  }
  draft
}

# A first column without a name gives the row names.
named_rows_draft <- function(body, settings) {
  labels <- if (body$names[1] == "" && length(body$names) > 1) column_text(body$sheet, 1)
  if (is.null(labels) || anyDuplicated(labels) || any(labels == "")) {
    return(wide_draft(body, settings))
  }
  drafted <- wide_draft(cut_body(body, columns = -1), settings)
  if (!identical(labels, as.character(seq_along(labels)))) drafted$row_names <- labels
  drafted
}
