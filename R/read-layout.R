# Where in a sheet the table is: its header, its units and limits, and its samples.

limit_labels <- paste0(
  "^(l?lod|l?loq|[ilm]?dl|l?ld|lq|m?[qr]l|lor|limits?|(lower|method)?",
  "(det|detection|quantification|quantitation|reporting)(limits?)?|",
  "limits?of(detection|quantification|quantitation|reporting))(\\(.*\\))?$"
)
method_labels <- paste0(
  "^((analysis|analytical)?methods?(code)?|analysis|technique|instrument|description|",
  "udl|upper(detection)?(limits?)?)$"
)

# The rows of the `header` (NULL without one), `units`, `limits` and `samples`.
find_layout <- function(sheet, skip, header) {
  shapes <- cell_shapes(sheet)
  filled <- shapes != "empty"
  rows <- which(rowSums(filled) > 0 & sheet$lines > (skip %||% 0))
  measured <- shapes == "number" | shapes == "word"
  counts <- rowSums(measured)
  typical <- rows[counts[rows] >= max(1, counts[rows] / 2)]
  numeric <- colSums((measured - (shapes == "text"))[typical, , drop = FALSE]) > 0
  if (!any(numeric)) numeric <- colSums(filled[rows, , drop = FALSE]) > 0
  if (length(rows) == 0 || sum(colSums(filled) > 0) < 2) {
    reject_file(
      "The file holds no table of two columns or more.",
      "Check {.arg sep}, {.arg skip} and {.arg sheet}."
    )
  }
  share <- function(mask) rowMeans(mask[, numeric, drop = FALSE])
  first <- sheet$text[cbind(seq_len(nrow(filled)), max.col(filled, "first"))]
  profile <- list(
    filled = share(filled), numbers = share(shapes == "number"), measured = share(measured),
    text = share(shapes == "text"), first = first, numeric = numeric,
    label = gsub("[ .:_#*-]", "", clean_text(first)),
    lone = rowSums(filled) == 1
  )
  top <- if (!header) NULL else if (is.null(skip)) find_header(sheet, profile, rows) else rows[1]
  c(list(header = top), classify_rows(sheet, profile, setdiff(rows, top), top %||% 0))
}

is_units_row <- function(row, sheet, profile) {
  cells <- sheet$text[row, profile$numeric]
  cells <- cells[cells != ""]
  grepl("^units?(symbol)?$", profile$label[row]) ||
    (length(cells) > 0 && mean(!is.na(unit_size(clean_text(cells)))) >= 0.5 &&
       profile$numbers[row] == 0)
}

# The fullest row of names before the first sample, or failing that the first full row.
find_header <- function(sheet, profile, rows) {
  special <- grepl(limit_labels, profile$label) | grepl(method_labels, profile$label)
  full <- rows[profile$filled[rows] >= 0.5 & !special[rows] & !profile$lone[rows]]
  # A sample is followed by another, whereas a title that holds a number is followed by names.
  numbered <- profile$numbers[full] > 0 & profile$measured[full] >= 0.5
  start <- which(numbered & c(numbered[-1], TRUE))[1]
  before <- full[seq_len(if (is.na(start)) length(full) else start - 1)]
  before <- before[profile$text[before] > 0 & !vapply(before, is_units_row, NA, sheet, profile)]
  if (length(before) > 0) {
    variety <- vapply(before, function(row) length(setdiff(sheet$text[row, ], "")), 0)
    named <- profile$filled[before] == max(profile$filled[before])
    best <- before[named][variety[named] == max(variety[named])]
    labelled <- best[looks_like_label(profile$first[best]) & !endsWith(profile$first[best], ":")]
    plain <- best[profile$numbers[best] == min(profile$numbers[best])]
    return(c(labelled, rev(plain))[1])
  }
  top <- c(full, rows)[1]
  if (!looks_like_label(profile$first[top]) && !is_qiime_header(profile$first[top])) {
    raise_warning("header", c(
      "Taking line {sheet$lines[top]} for the names of the columns, though it holds numbers.",
      i = "Say {.code header = FALSE} if there are no names, or confirm it with
           {.code skip = {sheet$lines[top] - 1}}."
    ))
  }
  top
}

classify_rows <- function(sheet, profile, rows, top) {
  is_limit <- grepl(limit_labels, profile$label) & profile$numbers > 0
  is_method <- grepl(method_labels, profile$label)
  # A "#" may also begin a sample's name.
  is_comment <- startsWith(profile$first, "#") & (profile$lone | profile$measured < 0.5)
  below <- rows[rows > top & !is_comment[rows]]
  if (top > 0) {
    again <- below[profile$first[below] == profile$first[top]]
    below <- setdiff(
      below, Filter(function(row) identical(sheet$text[row, ], sheet$text[top, ]), again)
    )
  }
  if (top == 0) below <- below[cumsum(profile$measured[below] > 0) > 0]
  # Units and limits stand next to the header or at the end; further in, such a label is a sample's.
  nearby <- c(utils::tail(rows[rows < top], 4), utils::head(below, 5), utils::tail(below, 5))
  units <- Filter(function(row) is_units_row(row, sheet, profile), unique(nearby))
  # Units of other kinds, or dashes for none, show by standing under the header without a label.
  if (length(units) == 0 && length(below) > 1 && profile$measured[below[1]] == 0) {
    labels <- sheet$text[below[1:2], !profile$numeric, drop = FALSE] != ""
    if (!any(labels[1, ]) && any(labels[2, ])) units <- below[1]
  }
  apart <- is_limit | is_method | seq_along(is_limit) %in% units
  samples <- without_notes(below[!apart[below]], profile)
  inner <- below[below > min(samples, Inf) & below < max(samples, 0)]
  list(
    units = utils::head(units, 1), samples = sort(union(samples, setdiff(inner, units))),
    limits = setdiff(rows[is_limit[rows]], inner), limit_labels = profile$label
  )
}

# Drops the rows after the last sample. A row that has only a name is a sample with nothing
# measured, unless that name is prose or an empty line sets it off.
without_notes <- function(rows, profile) {
  clean <- profile$text[rows] == 0
  half <- profile$measured[rows] >= 0.5
  words <- lengths(strsplit(profile$first[rows], " +"))
  prose <- words > max(1, words[clean & half]) |
    grepl("^[*(`=~]|^--|:|^(notes?|end)\\b", clean_text(profile$first[rows]))
  some <- profile$measured[rows] > 0
  most <- profile$measured[rows] > 0.7
  last <- max(0, which(ifelse(prose, most | (half & clean), half | (some & clean))))
  while (last < length(rows) && !prose[last + 1] &&
    (last == 0 || rows[last + 1] == rows[last] + 1)) {
    last <- last + 1
  }
  rows[seq_len(last)]
}

is_qiime_header <- function(name) {
  grepl("^#? ?(otu|feature|asv)[ _-]?id$|^#otu$", clean_text(name))
}

# The samples' cells as matrices `text`, `ids` and `typed`, with the columns' `names`, `units` and
# the `limits` rows, and place(row, column), which says where a cell is in the file.
table_body <- function(sheet, layout) {
  rows <- c(layout$samples, layout$limits)
  names <- if (is.null(layout$header)) {
    paste0("V", seq_len(ncol(sheet$text)))
  } else {
    sheet$text[layout$header, ]
  }
  used <- colSums(sheet$text[layout$samples, , drop = FALSE] != "") > 0
  names <- align_header(sub("^# +", "", names), used, sheet, layout)
  columns <- which(used | (names != "" & !is.null(layout$header)))
  warn_odd_rows(sheet, layout)
  take <- function(cells) cells[rows, columns, drop = FALSE]
  list(
    text = take(sheet$text), ids = take(sheet$ids), typed = take(sheet$typed),
    readings = sheet$readings, sep = sheet$sep, names = gsub("\\s+", " ", names[columns]),
    samples = length(layout$samples), limit_labels = layout$limit_labels[layout$limits],
    units = if (length(layout$units) > 0) sheet$text[layout$units, columns],
    line = function(row, column) sheet$lines[rows[row]]
  )
}

# write.table() gives the column of row names no cell in the header. Any other numbers without a
# name mean that the cells have slipped.
align_header <- function(names, used, sheet, layout) {
  rows <- layout$samples
  shapes <- cell_shapes(sheet)[rows, , drop = FALSE]
  stray <- setdiff(which(names == "" & colSums(shapes == "number") > 0), which(used)[1])
  if (length(stray) == 0) {
    return(names)
  }
  longer <- !is.null(sheet$fields) && all(sheet$fields[rows] == sheet$fields[layout$header] + 1)
  fitting <- !looks_like_label(names[1]) || !is_mostly_measured(shapes)[2]
  if (longer && fitting && !anyDuplicated(sheet$text[rows, 1])) {
    raise_message(
      "header", "The header is one cell short, so the first column gives the row names."
    )
    return(c("", names[-length(names)]))
  }
  row <- rows[which(shapes[, stray[1]] == "number")[1]]
  raise_error("cell", c(
    "Line {sheet$lines[row]} has {.val {sheet$text[row, stray[1]]}} in column {stray[1]}, which
     has no name.",
    i = "Name the column, or look for an unquoted separator in that line, as in 21,500.",
    i = "If the header is another line, give {.arg skip}."
  ), rows = sheet$lines[row])
}

warn_odd_rows <- function(sheet, layout) {
  rows <- layout$samples
  fields <- sheet$fields[rows]
  named <- max(0, which(sheet$text[layout$header, ] != ""))
  # Some programs leave out empty cells at the end of a line, but then they do so throughout.
  short <- rows[fields < named & !any(sheet$text[rows[fields >= named], named] == "")]
  if (length(short) > 0) {
    raise_warning("short_rows", c(
      "There are fewer cells than names in {enumerate('line', sheet$lines[short])}.",
      i = "The last columns are taken as missing there. Check that nothing has slipped."
    ))
  }
  last <- utils::tail(rows, 6)
  pattern <- "^(totals?|sum|mean|average|median|min|max|sd)$"
  summaries <- last[grepl(pattern, clean_text(sheet$text[last, 1]))]
  if (length(summaries) > 0) {
    raise_warning("summary_rows", c(
      "Taking {enumerate('line', sheet$lines[summaries])} ({sheet$text[summaries, 1]}) as data.",
      i = "If these sum up the other rows, remove them."
    ))
  }
}

# For a table whose rows are parts. The first column names them, and other text is left out.
transpose_body <- function(body) {
  rows <- seq_len(body$samples)
  shapes <- cell_shapes(body)[rows, , drop = FALSE]
  taxonomy <- grep("^(taxonomy|taxon|consensus ?lineage)$", clean_text(body$names))
  samples <- setdiff(which(is_mostly_measured(shapes)), c(1, taxonomy))
  dropped <- body$names[-c(1, samples, taxonomy)]
  if (length(dropped) > 0) {
    raise_message("text_columns", "Leaving out the text in {enumerate('column', dropped)}.")
  }
  turn <- function(cells, first) {
    if (!is.null(cells)) cbind(first, t(cells[rows, samples, drop = FALSE]))
  }
  labels <- function(value) rep(value, length(samples))
  list(
    text = turn(body$text, body$names[samples]), ids = turn(body$ids, labels(1L)),
    typed = turn(body$typed, labels(FALSE)), readings = body$readings, sep = body$sep,
    names = c("sample", body$text[rows, 1]), samples = length(samples), transposed = TRUE,
    line = function(row, column) body$line(column - 1, row)
  )
}

# By column. One without a filled cell counts too.
is_mostly_measured <- function(shapes) {
  colSums(shapes == "number" | shapes == "word") >= colSums(shapes == "text")
}
