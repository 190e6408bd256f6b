# Where in a sheet the table is. The layout names the rows of its `header` (NULL without one), its
# `units`, `methods`, `limits` and `samples`, and the other `label_lines` around the header.
# Counts of each row's cells decide most of it, so that only a few rows are read as text.

label_key <- function(text) gsub("[ .:_#*-]", "", clean_text(text))

# What each label calls its row: "limit", "upper", "method", "unit" or "".
label_kinds <- function(labels) {
  keys <- label_key(labels)
  kinds <- character(length(keys))
  for (kind in c("limit", "upper", "method", "unit")) {
    kinds[has_word(keys, paste(kind, "row"), after = "(\\(.*\\))?$")] <- kind
  }
  kinds
}

find_layout <- function(sheet, skip, header) {
  profile <- profile_rows(sheet, skip)
  top <- if (header) (if (is.null(skip)) find_header(sheet, profile) else profile$rows[1])
  c(list(header = top, profile = profile), classify_rows(sheet, profile, top %||% 0L))
}

reject_no_table <- function() {
  reject_file(
    "The file holds no table of two columns or more.",
    "Check {.arg sep}, {.arg skip} and {.arg sheet}."
  )
}

spread_rows <- function(rows, most = 1000) {
  if (length(rows) > most) rows[unique(round(seq(1, length(rows), length.out = most)))] else rows
}

# The filled `rows`; the `numeric` columns; and for every row the text of its `first` cell, its
# count of filled `cells`, and the shares of the numeric columns that are `filled`, `numbers`,
# `measured` (numbers, or words such as "n.d.") and `text`.
profile_rows <- function(sheet, skip) {
  whole <- sheet_tally(sheet, by = "row")
  cells <- sheet_size(sheet)[2] - count_shapes(whole, "empty")
  rows <- which(cells > 0 & sheet$lines > (skip %||% 0))
  some <- spread_rows(rows)
  used <- count_shapes(sheet_tally(sheet, some), "empty") < length(some)
  if (sum(used) < 2) reject_no_table()
  shapes <- whole[some, , drop = FALSE]
  typical <- count_numbers(shapes) > 0 | count_shapes(shapes, "word") > count_shapes(shapes, "text")
  by_column <- sheet_tally(sheet, some[typical])
  numeric <- count_measured(by_column) > count_shapes(by_column, "text")
  if (!any(numeric)) numeric <- used
  inner <- whole - sheet_tally(sheet, columns = which(!numeric), by = "row")
  width <- sum(numeric)
  numbers <- count_numbers(inner)
  list(
    rows = rows, numeric = numeric, first = cpp_sheet_labels(sheet), cells = cells,
    filled = 1 - count_shapes(inner, "empty") / width, numbers = numbers / width,
    measured = (numbers + count_shapes(inner, "word")) / width,
    text = count_shapes(inner, "text") / width
  )
}

is_units_row <- function(row, sheet, profile) {
  if (profile$numbers[row] > 0) {
    return(FALSE)
  }
  cells <- c(sheet_text(sheet, row, spread_rows(which(profile$numeric), 200)))
  cells <- cells[cells != ""]
  basis <- unit_basis(cells)
  # "Mg" is an element, unless it stands among units alone.
  known <- !is.na(basis) & (basis != "portion" | cells == tolower(cells) | !anyNA(basis))
  label_kinds(profile$first[row]) == "unit" || isTRUE(mean(known & cells != "Mg") >= 0.5)
}

classify_rows <- function(sheet, profile, top) {
  above <- utils::tail(profile$rows[profile$rows < top], 12)
  below <- profile$rows[profile$rows > top]
  # A "#" may also begin a sample's name.
  sparse <- below[profile$cells[below] == 1 | profile$measured[below] < 0.5]
  below <- without_rows(below, sparse[startsWith(profile$first[sparse], "#")])
  if (top == 0) below <- below[cumsum(profile$measured[below] > 0) > 0]
  # Units and limits stand next to the header or at the end; further in, such a label is a sample's.
  ending <- c(utils::tail(below[profile$numbers[below] > 0], 6), utils::tail(below, 5))
  nearby <- sort(unique(c(above, utils::head(below, 12), ending)))
  kinds <- label_kinds(profile$first[nearby])
  kinds[kinds %in% c("limit", "upper") & profile$numbers[nearby] == 0] <- "blank"
  kinds[kinds == "unit"] <- ""
  kinds[vapply(nearby, is_units_row, NA, sheet, profile)] <- "unit"
  if (top > 0) kinds <- with_unlabelled_rows(kinds, nearby, top, sheet, profile)
  apart <- nearby[kinds != ""]
  samples <- without_notes(without_rows(below, apart), profile)
  inner <- apart[apart > min(samples, Inf) & apart < max(samples, 0) & kinds[kinds != ""] != "unit"]
  kinds[nearby %in% inner] <- ""
  samples <- without_echoes(
    sort(c(samples, inner)), c(top[top > 0], nearby[kinds != ""]), sheet, profile
  )
  limits <- nearby[kinds %in% c("limit", "upper", "bare limit")]
  list(
    samples = samples, units = utils::head(nearby[kinds == "unit"], 1),
    methods = utils::head(nearby[kinds == "method"], 1), limits = limits,
    limit_kinds = limit_kinds(profile$first[limits]), bare_limits = nearby[kinds == "bare limit"],
    label_lines = nearby[kinds %in% c("label", "unit")]
  )
}

without_rows <- function(rows, unwanted) {
  if (length(unwanted) == 0) rows else rows[!rows %in% unwanted]
}

limit_kinds <- function(labels) {
  kinds <- ifelse(grepl("q", label_key(labels), fixed = TRUE), "quantification", "detection")
  replace(as.character(kinds), label_kinds(labels) == "upper", "upper")
}

# Between the header and the first sample stand lines that no label explains: the names of the
# columns of labels, further names of the parts, units of other kinds, and limits under their units.
with_unlabelled_rows <- function(kinds, nearby, top, sheet, profile) {
  open <- which(nearby > top & kinds == "")
  leading <- sheet_text(sheet, nearby, seq_len(max(1, which(profile$numeric)[1] - 1)))
  # A first column with a unit holds no labels.
  labelled <- rowSums(leading != "") > 0 | any(!is.na(unit_size(leading[kinds == "unit", 1])))
  for (k in open) {
    row <- nearby[k]
    bare <- !labelled[k] && any(labelled[open[open > k]])
    if (bare && profile$numbers[row] > 0 && identical(kinds[k - 1], "unit")) {
      kinds[k] <- "bare limit"
    } else if (profile$numbers[row] == 0 && is_label_line(row, bare, sheet, profile)) {
      kinds[k] <- "label"
    } else {
      break
    }
  }
  # Codes of methods often stand over the names, without a label.
  coded <- profile$text[nearby] > 0.5 & profile$filled[nearby] > 0.9 & profile$cells[nearby] > 1
  replace(kinds, nearby == top - 1 & kinds == "" & coded & !any(kinds == "method"), "method")
}

is_label_line <- function(row, bare, sheet, profile) {
  first <- profile$first[row]
  if (profile$measured[row] > profile$text[row]) {
    return(FALSE)
  }
  cells <- row_text(sheet, row)
  # The U.S. Geological Survey's text files give the columns' widths and types, as in "5s".
  widths <- all(grepl("^[0-9]+[sdn]$|^$", cells))
  bare || widths || is_role_row(cells) || (looks_like_label(first) && !grepl("[0-9]", first))
}

# Drops the rows that repeat one of the header's, as on each page of a report.
without_echoes <- function(rows, originals, sheet, profile) {
  alike <- rows[profile$first[rows] %in% profile$first[originals]]
  if (length(alike) == 0) {
    return(rows)
  }
  as_frame <- function(chosen) as.data.frame(sheet_text(sheet, chosen))
  without_rows(rows, alike[vctrs::vec_in(as_frame(alike), as_frame(originals))])
}

# Drops the rows after the last sample. A row that has only a name is a sample with nothing
# measured, unless that name is prose or an empty line sets it off.
without_notes <- function(rows, profile) {
  width <- sum(profile$numeric)
  measured <- profile$measured[rows]
  unread <- width * profile$text[rows]
  usual <- stats::median(profile$cells[spread_rows(rows[measured > 0])])
  # In a sparse or a long table, a sample shows by its filled cells rather than by its numbers.
  ample <- profile$cells[rows] >= max(4, 0.6 * usual, na.rm = TRUE) & unread < 1.5
  sure <- measured > 0.7 | ample | (unread == 0 & (measured >= 0.5 | width * measured > 1.5))
  last <- max(0, which(sure))
  rest <- seq_along(rows)[seq_along(rows) > last]
  count_words <- function(at) lengths(strsplit(profile$first[rows[at]], " +"))
  prose <- count_words(rest) > max(1, count_words(spread_rows(which(sure)))) |
    grepl("^[*(`=~]|^--|:|^(notes?|end)\\b", clean_text(profile$first[rows[rest]]))
  last <- max(last, rest[!prose & (measured[rest] >= 0.5 | measured[rest] > 0 & unread[rest] == 0)])
  follows <- !prose & c(TRUE, diff(rows) == 1)[rest]
  rows[seq_len(last + sum(cumprod(follows[rest > last])))]
}
