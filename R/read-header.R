# Which row of a sheet is the header, and the names that it and the lines around it give.

# Whether each text is an element, an oxide or an ion, as a laboratory would write it.
is_analyte <- function(text) {
  stems <- name_stems(text)
  symbols <- sub("[0-9]?O[0-9]?(?:[ (]*(?:[Tt]|tot)[)]?|[*])?$", "", stems, perl = TRUE)
  stems %in% c(element_symbols, "LOI") | symbols %in% element_symbols |
    (grepl("^[A-Za-z][a-z]{2}", stems) & name_traits(text)$chemical)
}

# The fullest row of names before the first sample, or failing that the first full row.
find_header <- function(sheet, profile) {
  rows <- profile$rows
  full <- utils::head(rows[profile$filled[rows] >= 0.5 & profile$cells[rows] > 1], 200)
  kinds <- label_kinds(profile$first[full])
  # A sample is followed by another, whereas a title that holds a number is followed by names.
  plain <- full[kinds == ""]
  numbered <- profile$numbers[plain] > 0 & profile$measured[plain] >= 0.5
  start <- plain[which(numbered & c(numbered[-1], TRUE))[1]]
  before <- full[(is.na(start) | full < start) & profile$text[full] > 0]
  repeated <- duplicated(profile$first[before]) & before > min(plain[numbered], Inf)
  before <- before[!repeated]
  # Without any numbers, nothing shows that the first full row is a title.
  if (length(before) > 1 && any(profile$measured > 0)) {
    before <- likeliest_headers(before, sheet, profile)
  }
  if (length(before) > 0) {
    return(before[1])
  }
  top <- c(plain, rows)[1]
  if (!looks_like_label(profile$first[top])) {
    raise_warning("header", c(
      "Taking line {sheet$lines[top]} for the names of the columns, though it holds numbers.",
      i = "Say {.code header = FALSE} if there are no names, or confirm it with
           {.code skip = {sheet$lines[top] - 1}}."
    ))
  }
  top
}

# The likeliest header has, in this order: analytes, no units, no label such as "LOD", few numbers,
# most cells, most distinct cells, a label such as "Sample" first, and the lowest place.
likeliest_headers <- function(rows, sheet, profile) {
  cells <- lapply(rows, row_text, sheet = sheet)
  some <- spread_rows(which(profile$numeric), 50)
  analytes <- matrix(is_analyte(c(sheet_text(sheet, rows, some))), length(rows))
  first <- profile$first[rows]
  labelled <- looks_like_label(first) & !endsWith(first, ":")
  rows[order(
    rowMeans(analytes) < 0.5, vapply(rows, is_units_row, NA, sheet, profile),
    label_kinds(first) != "", profile$numbers[rows] >= 0.5 & !labelled, -profile$filled[rows],
    -vapply(cells, function(text) length(setdiff(text, "")), 0),
    ifelse(labelled, rows, Inf), profile$numbers[rows], -rows
  )]
}

# A name that only says what its column holds of a part, such as "Result", "Q" or "+/-".
value_names <- "(?i)^(?:results?|values?|c|conc(?:entration|\\.)?|mean)(?: ?[[(] ?(.*?) ?[])])?$"

is_role_name <- function(names) {
  has_word(names, paste(companion_kinds, "of a part"), "^(?:(?:conc\\.?|cps) )?", "\\.?$")
}

is_role_row <- function(cells) {
  values <- grepl(value_names, cells, perl = TRUE)
  sum(values) > 1 && sum(values | is_role_name(cells)) >= sum(cells != "") / 2
}

column_names <- function(sheet, layout) {
  top <- layout$header
  if (is.null(top)) {
    return(paste0("V", seq_len(sheet_size(sheet)[2])))
  }
  names <- row_text(sheet, top)
  if (top > 1 && is_role_row(names)) names <- join_names(row_text(sheet, top - 1), names)
  for (row in layout$label_lines[layout$label_lines > top]) {
    if (is_role_row(row_text(sheet, row))) names <- join_names(names, row_text(sheet, row))
  }
  names <- with_label_names(names, sheet, layout)
  spaced <- grep("^# |\\s\\s|[\t\n]", names, perl = TRUE)
  replace(names, spaced, gsub("\\s+", " ", sub("^# +", "", names[spaced]), perl = TRUE))
}

# In a certificate, the line that names the parts leaves the columns of labels to another.
with_label_names <- function(names, sheet, layout) {
  # Labels may be numbers, so their columns also run up to the first name of a part.
  first_numeric <- max(2, which(layout$profile$numeric)[1])
  start <- utils::head(names, first_numeric + 5)
  unnamed <- grepl("^((analyte|element|parameter)s?|description)?$", label_key(start))
  open <- which(unnamed & (seq_along(start) < first_numeric | cumsum(!unnamed) == 0))
  rows <- c(layout$label_lines, layout$methods)
  first <- layout$profile$first[rows]
  for (row in rows[looks_like_label(first) & label_kinds(first) == ""]) {
    cells <- c(sheet_text(sheet, row, open))
    names[open[cells != ""]] <- cells[cells != ""]
  }
  names
}

# Each part's name stands over the first of its columns, whose `roles` are in the next row.
join_names <- function(parts, roles) {
  filled <- c("", parts)[1 + cummax(seq_along(parts) * (parts != ""))]
  value <- grepl(value_names, roles, perl = TRUE)
  names <- ifelse(roles == "", parts, roles)
  unit <- sub(value_names, "\\1", roles, perl = TRUE)
  names[value] <- paste0(filled, ifelse(unit == "", "", paste0(" (", unit, ")")))[value]
  companions <- sub("(?i)^conc\\.? |^cps (?=.)", "", roles, perl = TRUE)
  ifelse(is_role_name(roles), trimws(paste(filled, companions)), names)
}

# write.table() gives the column of row names no cell in the header. Any other numbers without a
# name mean that the cells have slipped.
align_header <- function(names, tally, sheet, layout) {
  rows <- layout$samples
  used <- which(count_shapes(tally, "empty") < length(rows))
  stray <- setdiff(which(names == "" & count_numbers(tally) > 0), used[1])
  if (length(stray) == 0) {
    return(names)
  }
  longer <- !is.null(sheet$fields) && all(sheet$fields[rows] == sheet$fields[layout$header] + 1)
  fitting <- !looks_like_label(names[1]) || !is_mostly_measured(tally)[2]
  labels <- !is_mostly_measured(tally)[1] || !anyDuplicated(c(sheet_text(sheet, rows, 1)))
  if (longer && fitting && labels) {
    raise_message(
      "header", "The header is one cell short, so the first column gives the row names or labels."
    )
    return(c("", names[-length(names)]))
  }
  row <- rows[which(count_numbers(sheet_tally(sheet, rows, stray[1], by = "row")) > 0)[1]]
  line <- cell_lines(sheet, row, stray[1])
  raise_error("cell", c(
    "Line {line} has {.val {c(sheet_text(sheet, row, stray[1]))}} in column {stray[1]}, which has
     no name.",
    i = "Name the column, or look for an unquoted separator in that line, as in 21,500.",
    i = "If the header is another line, give {.arg skip}."
  ), rows = line)
}

# Whether each column has no more text than measurements, as an empty column has too.
is_mostly_measured <- function(tally) count_measured(tally) >= count_shapes(tally, "text")

# Gives columns such as "+/-" and "Q", which stand beside every part, their part's name. Unnamed
# columns of "<" and "U" are such columns too.
name_companions <- function(names, sheet, tally) {
  numbered <- count_numbers(tally) > 0
  unnamed <- which(names == "" & !numbered)
  flags <- vapply(unnamed, function(j) {
    text <- column_text(sheet, j)
    all(grepl("^[<>=UJ]*$", text)) && any(grepl("[<>U]", text))
  }, NA)
  repeated <- which(names %in% c(names[duplicated(names)], "+/-", "\u00b1"))
  bare <- sort(c(repeated[is_role_name(names[repeated])], unnamed[flags]))
  owners <- setdiff(which(numbered | count_shapes(tally, "word") > 0), bare)
  if (length(bare) == 0 || length(owners) == 0) {
    return(names)
  }
  at <- findInterval(bare, owners)
  # Flags stand before their numbers if the first has none to its left, or if they are signs.
  flag <- !numbered[bare]
  signs <- any(sheet_text(sheet, columns = bare[flag]) %in% c("<", ">"))
  leading <- all(at[flag] < length(owners)) && (signs || any(at[flag] == 0))
  owner <- c(NA, owners, NA)[at + 1 + (flag & leading)]
  known <- !is.na(owner)
  role <- replace(names[bare], names[bare] == "", "flag")
  replace(names, bare[known], paste(names[owner], role)[known])
}

settle_names <- function(names, duplicates) {
  names[names == ""] <- paste0("V", which(names == ""))
  repeated <- unique(names[duplicated(names)])
  if (length(repeated) == 0) {
    return(names)
  }
  if (duplicates != "rename") {
    deferring(raise_error("names", c(
      "The table has more than one of {enumerate('column', repeated)}.",
      i = "Rename them in the file, or use {.code duplicates = \"rename\"}."
    ), parts = repeated))
  }
  make.unique(names, "_")
}
