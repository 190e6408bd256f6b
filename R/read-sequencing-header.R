# Where a sequencing table's header is, among the comments that pipelines write.

# The `header` row (NA without one), its `names`, the `rows` under it and the `comments` above it,
# in a `sheet` without a column of row numbers. NULL if the sheet starts with no table.
find_feature_header <- function(sheet, settings) {
  size <- sheet_size(sheet)
  rows <- which(sheet$lines > (settings$skip %||% 0))
  top <- utils::head(rows, 40)
  if (size[2] < 2 || length(top) < 2 || isFALSE(settings$header)) {
    return(NULL)
  }
  start <- sheet_text(sheet, top, seq_len(min(size[2], 12)))
  full <- rowSums(start[, -1, drop = FALSE] != "") > 0
  marked <- startsWith(start[, 1], "#")
  if (has_row_of_groups(start)) marked[1] <- TRUE
  first <- match(TRUE, full & !marked)
  if (is.na(first)) {
    return(NULL)
  }
  header <- choose_header(start, first, which(full & marked & seq_along(top) < first))
  rows <- rows[rows >= top[first] & !rows %in% top[header]]
  layout <- list(
    sheet = sheet, header = top[header], names = header_names(sheet, top[header], rows),
    rows = rows,
    comments = start[seq_len(first - 1), 1:2, drop = FALSE]
  )
  numbered <- has_row_numbers(sheet, layout)
  if (numbered) find_feature_header(cut_sheet(sheet, columns = -1), settings) else layout
}

# People add a row of the samples' groups over a pipeline's header. TX may be a sample from Texas.
has_row_of_groups <- function(start) {
  !is_pipeline_header(start[1, ]) && !startsWith(start[1, 1], "#") &&
    is_pipeline_header(start[2, ]) && header_key(start[2, 1]) != "tx"
}

# Pipelines begin their header with "#", as they do their comments. A profile may have none.
choose_header <- function(start, first, marked) {
  keys <- header_key(start[, 1])
  known <- marked[has_word(keys[marked], "pipeline corner")]
  if (length(known) > 0) {
    return(max(known))
  }
  numbers <- grepl("^[0-9.,]+([eE][+-]?[0-9]+)?$", start[first, -1])
  corners <- paste(c("pipeline", "feature", "open"), "corner")
  if (!any(numbers) || keys[first] == "" || has_word(keys[first], corners)) {
    return(first)
  }
  unmarked <- if (is_feature_name(start[first, 1])) NA_integer_ else first
  if (length(marked) > 0) max(marked) else unmarked
}

header_names <- function(sheet, header, rows) {
  columns <- seq_len(sheet_size(sheet)[2])
  if (is.na(header)) {
    return(c("clade_name", if (length(columns) == 2) "abundance" else paste0("V", columns[-1])))
  }
  names <- row_text(sheet, header)
  named <- max(which(names != ""))
  # write.table() gives the column of row names no cell in the header.
  short <- named < length(names) && names[1] != "" && !startsWith(names[1], "#") &&
    all(sheet_text(sheet, utils::head(rows, 5), named + 1) != "")
  if (short) c("", names[-length(names)]) else names
}
