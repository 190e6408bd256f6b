# From a draft to a data frame that remembers its parts. Only the parts are checked and converted.

# A draft is a table whose columns have their types, and no roles yet:
#
#   names, columns  text, plain numbers or <coda_part>s; numbers may still be negative
#   traits          for each column, as in `sheet_traits`
#   text(j)         a column as it was typed, and rejecter(j) its cell_rejecter()
#   unit            what each column's name, units row or cells state, "" for none; any text
#   held            the positions of the columns that cannot be parts
#   finished        the positions of those that need no more work
#   faulty          which columns have cells that were not read; complain(j) raises that error
#   row_units       for each column NULL, or a unit for each row; `shared_units` serves the others
#   levelled        the `column` and former `unit` of listed results that were converted already
#   refine(draft, parts)  applies what other rows and columns say about the parts
#   methods         NULL, or each column's method of analysis
#   labels          the positions of the columns of numbers that are kept as text
#   row_names       NULL, or the names of the rows
new_draft <- function(names, columns, traits, text, rejecter, unit = character(length(names)),
                      held = NULL, finished = NULL, faulty = logical(length(names))) {
  stopifnot(lengths(list(columns, traits, unit, faulty)) == length(names))
  list(
    names = names, columns = columns, traits = traits, text = text, rejecter = rejecter,
    unit = unit, held = held, finished = finished, faulty = faulty, complain = NULL,
    row_units = vector("list", length(names)), shared_units = NULL, levelled = NULL,
    refine = NULL, methods = NULL, labels = NULL, row_names = NULL
  )
}

sheet_draft <- function(sheet, names, columns, traits, ...) {
  text <- function(j) column_text(sheet, j)
  new_draft(names, columns, traits, text, function(j) sheet_rejecter(sheet, j, names[j]), ...)
}

build_frame <- function(draft, settings) {
  schema <- draft_schema(draft, settings)
  parts <- schema$parts
  for (j in parts[draft$faulty[parts]]) draft$complain(j)
  for (j in parts[has_trait(draft$traits[parts], "negative")]) {
    draft$columns[[j]] <- without_negatives(draft, j, settings)
  }
  warn_nines(draft, parts[has_trait(draft$traits[parts], "nines")], settings)
  draft <- with_blanks_as_zeros(draft, parts, settings)
  if (!is.null(draft$refine)) draft <- draft$refine(draft, parts)
  others <- setdiff(seq_along(draft$names), c(parts, draft$finished))
  reason <- schema$reason %||% rep(NA_character_, length(draft$names))
  naming <- schema$role == "identifier" | reason %in% "identifiers"
  draft$columns[others] <- Map(other_column, others, list(draft), naming[others])
  # An empty column becomes a part when it gains values, which a column of text must not.
  is_text <- vapply(draft$columns[others], is.character, NA)
  reason[others[reason[others] %in% "empty" & is_text]] <- NA
  if (settings$above != "keep") draft <- without_above(draft, parts, settings$above)
  converted <- convert_units(draft, parts, settings)
  renamed <- !identical(converted$names, draft$names)
  settings$log$doubted <- schema$strangers
  schema <- new_schema(
    converted$names, schema$role, converted$unit, reason,
    basis = schema$basis, alias = if (renamed) draft$names
  )
  if (is.null(settings$parts)) note_doubtful_parts(converted$names[parts], settings)
  warn_unknown_flags(settings)
  columns <- stats::setNames(converted$columns, converted$names)
  frame <- vctrs::new_data_frame(columns, n = length(columns[[1]]))
  if (!is.null(draft$row_names)) row.names(frame) <- draft$row_names
  remember_schema(frame, schema)
}

note_doubtful_parts <- function(names, settings) {
  if (length(names) < 2 && !is.null(settings$advice[["few_parts"]])) {
    raise_warning("few_parts", settings$advice$few_parts)
  } else if (length(names) <= 500 && all(grepl("^p?[0-9]{5}$", names))) {
    # These are the U.S. Geological Survey's codes, of which 00400 is pH.
    add_note(
      settings, "The parts are known only by codes, which may stand for pH or temperature, or for ",
      "amounts in different units. Choose among them with `set_parts()`."
    )
  }
}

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
  checks <- setdiff(which(known & is_preparation(draft)), out)
  out <- c(out, foreign, checks)
  schema <- decide_schema(columns, if (length(out) > 0) -out, units = units, strict = TRUE)
  odd <- inconvertible_parts(draft, schema$parts, settings$units)
  schema$role[odd] <- "other"
  schema$parts <- setdiff(schema$parts, odd)
  schema$reason <- schema$reason %||% rep(NA_character_, length(units))
  schema$reason[foreign] <- "in other units"
  schema$reason[checks] <- "measurements"
  schema$reason[draft$labels] <- "labels"
  schema
}

# Weights in grams, and shares that tell how finely a sample was ground, stand beside
# concentrations.
is_preparation <- function(draft) {
  traits <- name_traits(draft$names)
  unnamed <- !traits$chemical & !traits$usual
  grams <- which(unit_spelling(draft$unit) %in% "g" & unnamed)
  # A food table's grams are per 100 g.
  heavy <- vapply(draft$columns[grams], function(x) is.double(x) && any(x > 101, na.rm = TRUE), NA)
  weights <- if ("mass" %in% unit_basis(draft$unit)) grams[heavy | !is.null(draft$methods)]
  seq_along(unnamed) %in% weights | has_word(draft$names, "preparation", "", "") |
    unnamed & (draft$methods %||% NA) %in% setdiff(draft$methods[weights], "")
}

# Counts are often typed without their zeros.
with_blanks_as_zeros <- function(draft, parts, settings) {
  columns <- draft$columns[parts]
  cells <- cpp_count_cells(columns)
  if (any(cells[1] > 0, cells[2] == 0, nzchar(draft$unit[parts]), draft$faulty[parts])) {
    return(draft)
  }
  traits <- name_traits(draft$names)
  values <- numbers_at(columns, spread_rows(seq_along(columns[[1]])))
  many <- mean(is.na(values)) > 0.25 || mean(traits$taxon[parts]) > 0.5
  counts <- all(values == round(values), na.rm = TRUE) && !looks_chemical(draft$names[parts])
  if (all(counts, many, length(parts) > 2, is.null(draft$finished))) {
    draft$columns[parts] <- Map(fill_blanks, columns, lapply(parts, draft$text), list(settings))
  }
  draft
}

fill_blanks <- function(values, text, settings) {
  blank <- which(text == "" & is.na(values))
  if (length(blank) == 0 || "" %in% settings$words$na) {
    return(values)
  }
  add_note(
    settings, "The table has blanks and no 0, so a blank is 0. `na = \"\"` keeps it missing."
  )
  replace(values, blank, 0)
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
  lossy <- lossy || draft$faulty[j] ||
    has_trait(draft$traits[j], "annotated") && !is_percentage(draft$text(j))
  if (lossy) text_column(j, draft) else column
}

# The schema keeps the unit of such a column.
is_percentage <- function(text) all(grepl("^(-?[0-9.,]+(e-?[0-9]+)? ?%)?$", text))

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
