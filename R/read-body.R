# The body of a table: its samples, without what surrounds them.
#
#   sheet    the samples' cells, and `tally` the shapes in each of its columns
#   names    the columns' names, and `units` and `methods` what those rows say, or NULL
#   limits   the sheet of the rows of limits, whose `limit_kinds` are "detection", "quantification"
#            or "upper"
#   labels   the text of each sample's first cell, and `lone` whether it has no other

read_body <- function(sheet, settings) {
  layout <- find_layout(sheet, settings$skip, settings$header)
  headers <- later_headers(sheet, layout)
  if (length(headers) > 0) {
    sheet <- stack_blocks(sheet, layout, headers, settings)
    layout <- find_layout(sheet, 0, TRUE)
  }
  tally <- sheet_tally(sheet, layout$samples)
  names <- align_header(column_names(sheet, layout), tally, sheet, layout)
  if (settings$parts_in_rows %||% has_analytes_in_rows(layout, names, settings)) {
    return(turned_body(sheet, layout, names, tally, settings))
  }
  warn_odd_rows(sheet, layout)
  new_body(sheet, layout, names, tally, settings, units_over_header(sheet, layout, settings))
}

# `headed` is NULL, or the units that headings over groups of columns give them.
new_body <- function(sheet, layout, names, tally, settings, headed) {
  if (!is.null(headed)) headed[name_units(names) != ""] <- ""
  rows <- layout$samples
  columns <- which(count_shapes(tally, "empty") < length(rows) | names != "" & settings$header)
  if (length(columns) == 0) reject_no_table()
  sheet <- cut_sheet(sheet, columns = columns)
  text_of <- function(row) if (length(row) > 0) row_text(sheet, row)
  if (length(layout$bare_limits) > 0) {
    add_note(
      settings, "Line ", cell_lines(sheet, layout$bare_limits), " has no label and stands under ",
      "the units, so it gives the detection limits. Give it a name if it is a sample."
    )
  }
  list(
    sheet = cut_sheet(sheet, rows), tally = tally[columns, , drop = FALSE], names = names[columns],
    units = text_of(layout$units) %||% headed[columns], methods = text_of(layout$methods),
    limits = cut_sheet(sheet, layout$limits), limit_kinds = layout$limit_kinds,
    labels = layout$profile$first[rows], lone = layout$profile$cells[rows] == 1
  )
}

# NULL keeps all rows or columns.
cut_body <- function(body, rows = NULL, columns = NULL) {
  body$sheet <- cut_sheet(body$sheet, rows, columns)
  body$limits <- cut_sheet(body$limits, columns = columns)
  body$tally <- sheet_tally(body$sheet)
  pick <- function(fields, at) if (is.null(at)) body[fields] else lapply(body[fields], `[`, at)
  body[c("labels", "lone")] <- pick(c("labels", "lone"), rows)
  body[c("names", "units", "methods")] <- pick(c("names", "units", "methods"), columns)
  body
}

# Portable X-ray analysers write a new header whenever their list of elements changes.
later_headers <- function(sheet, layout) {
  profile <- layout$profile
  rows <- layout$samples[profile$numbers[layout$samples] == 0]
  rows <- rows[profile$first[rows] %in% profile$first[layout$header]]
  Filter(function(row) {
    mean(setdiff(row_text(sheet, row), "") %in% row_text(sheet, layout$header)) >= 0.3 &&
      profile$cells[row] > 2
  }, rows)
}

# One sheet, in which the cells under each of the headers stand in the columns of their names.
stack_blocks <- function(sheet, layout, headers, settings) {
  tops <- c(layout$header, headers)
  rows <- sort(c(setdiff(layout$samples, headers), layout$units, layout$limits))
  # The same name, such as "+/-", is told apart by the name before it.
  keys <- lapply(tops, function(top) {
    names <- row_text(sheet, top)
    make.unique(ifelse(is_role_name(names), paste(c("", names[-length(names)]), names), names))
  })
  all_keys <- unique(unlist(keys))
  if (as.double(length(rows)) * length(all_keys) > most_workbook_cells) {
    reject_size("5 million cells under headers that differ", "Split it at its headers")
  }
  text <- matrix("", 1 + length(rows), length(all_keys))
  block <- pmax(1, findInterval(rows, tops))
  for (k in seq_along(tops)) {
    at <- c(1, 1 + which(block == k))
    text[at, match(keys[[k]], all_keys)] <- sheet_text(sheet, c(tops[k], rows[block == k]))
  }
  add_note(
    settings, "The header changes in ", enumerate("line", sheet$lines[headers]),
    ", so the columns are matched by their names."
  )
  stacked <- sheet_from_text(text, settings$words, lines = sheet$lines[c(tops[1], rows)])
  replace(stacked, "sep", list(sheet$sep))
}

has_analytes_in_rows <- function(layout, names, settings) {
  rows <- utils::head(layout$samples, 400)
  labels <- layout$profile$first[rows[layout$profile$measured[rows] > 0]]
  # Names given for columns show that the user takes the table as it stands.
  as_it_stands <- any(c(settings$parts, settings$text) %in% names) || !settings$header
  if (as_it_stands || !length(labels) %in% 4:300 || mean(duplicated(labels)) > 0.2) {
    return(FALSE)
  }
  analytes <- is_analyte(labels[is.na(companion_columns(labels)$of)])
  turned <- mean(analytes) >= 0.7 && sum(is_analyte(names)) < 2 &&
    is.null(long_roles(names))
  if (turned) {
    add_note(
      settings, "The rows are elements or compounds, so the columns are taken for the samples. ",
      "`parts_in_rows = FALSE` reads the table as it stands."
    )
  }
  turned
}

# For a table whose rows are parts. The first column names them, and other text is left out.
turned_body <- function(sheet, layout, names, tally, settings) {
  settings$log$turned <- TRUE
  rows <- sort(c(layout$samples, layout$limits))
  heading <- layout$profile$cells[rows] == 1 & !is_analyte(layout$profile$first[rows])
  units <- heading_units(replace(layout$profile$first[rows], !heading, ""), settings)[!heading]
  rows <- rows[!heading]
  units <- if (any(units != "")) c(character(length(layout$header)), units)
  used <- which(count_shapes(tally, "empty") < length(layout$samples))
  if (length(used) == 0) reject_no_table()
  kept <- used[is_mostly_measured(tally)[used] | label_kinds(names[used]) != ""]
  dropped <- names[setdiff(used[-1], kept)]
  if (length(dropped) > 0) {
    raise_message("text_columns", "Leaving out the text in {enumerate('column', dropped)}.")
  }
  sheet <- turn_sheet(cut_sheet(sheet, c(layout$header, rows), union(used[1], kept)))
  layout <- find_layout(sheet, 0, TRUE)
  names <- row_text(sheet, 1)
  if (settings$header) names[1] <- "sample"
  new_body(sheet, layout, names, sheet_tally(sheet, layout$samples), settings, units)
}

# The unit of the last heading, such as "Trace elements (ppm)", at or before each place.
heading_units <- function(headings, settings) {
  filled <- which(headings != "")
  units <- name_units(headings[filled])
  if (any(units != "")) {
    add_note(
      settings, "Units are taken from the ", enumerate("heading", headings[filled][units != ""]),
      "."
    )
  }
  c("", units)[1 + findInterval(seq_along(headings), filled)]
}

# Tables in papers have headings over groups of columns.
units_over_header <- function(sheet, layout, settings) {
  above <- layout$header - 1
  if (length(layout$units) == 0 && isTRUE(above > 0) && layout$profile$cells[above] %in% 2:6) {
    headings <- row_text(sheet, above)
    if (sum(name_units(headings) != "") > 1) heading_units(headings, settings)
  }
}

warn_odd_rows <- function(sheet, layout) {
  rows <- layout$samples
  named <- max(0, which(row_text(sheet, layout$header %||% integer()) != ""))
  short <- sheet$fields[rows] < named
  # Some programs leave out empty cells at the end of a line, but then they do so throughout.
  if (any(short) && sheet_tally(sheet, rows[!short], named)[, "empty"] == 0) {
    short <- rows[short]
    warn_short_lines(sheet$lines[short[!is_section(layout$profile$first[short])]])
  }
}

warn_short_lines <- function(lines) {
  if (length(lines) > 0) {
    raise_warning("short_rows", c(
      "There are fewer cells than names in {enumerate('line', lines)}.",
      i = "The last columns are taken as missing there. Check that the file is whole, and that no
           cell has slipped."
    ))
  }
}
