# From the body of a table (see table_body()) to a data frame.
build_frame <- function(body, settings) {
  rows <- seq_len(body$samples)
  unnamed_first <- body$names[1] == ""
  body$names <- settle_names(body$names, settings$duplicates)
  numeric <- numeric_columns(body, settings)
  numeric[1] <- numeric[1] && !unnamed_first
  is_part <- numeric & (is.null(settings$parts) | body$names %in% settings$parts)
  cells <- read_measurements(body, which(numeric), is_part[numeric], settings)
  conversion <- convert_units(body, is_part, settings$units)
  columns <- vector("list", length(numeric))
  columns[!numeric] <- lapply(which(!numeric), function(j) {
    replace(body$text[rows, j], body$text[rows, j] %in% c("", if (j > 1) "NA"), NA)
  })
  columns[numeric] <- Map(function(k, factor) {
    value <- factor * cells$value[rows, k]
    if (cells$special[k]) {
      new_part(value, cells$kind[rows, k], factor * cells$limit[rows, k])
    } else {
      value
    }
  }, seq_len(sum(numeric)), conversion$factors[numeric])
  frame <- vctrs::new_data_frame(
    stats::setNames(lapply(columns, unname), conversion$names), n = length(rows)
  )
  labels <- frame[[1]]
  if (unnamed_first && !anyDuplicated(labels) && !anyNA(labels)) {
    frame[[1]] <- NULL
    if (!identical(labels, as.character(rows))) row.names(frame) <- labels
  }
  frame
}

settle_names <- function(names, duplicates) {
  names[names == ""] <- paste0("V", which(names == ""))
  repeated <- unique(names[duplicated(names)])
  if (length(repeated) > 0 && duplicates == "error") {
    raise_error("names", c(
      "The table has more than one of {enumerate('column', repeated)}.",
      i = "Rename them in the file, or use {.code duplicates = \"rename\"}."
    ), parts = repeated)
  }
  make.unique(names, "_")
}

numeric_columns <- function(body, settings) {
  rows <- seq_len(body$samples)
  shapes <- cell_shapes(body)[rows, , drop = FALSE]
  stated <- array((body$readings$below | body$readings$above)[body$ids], dim(body$ids))
  stated <- colSums(stated[rows, , drop = FALSE] & shapes == "number") > 0
  padded <- colSums(array(grepl("^0[0-9]+$", body$text, perl = TRUE), dim(body$text))) > 0
  numeric <- (is_mostly_measured(shapes) & !padded & !looks_like_label(body$names)) | stated
  limit_rows <- body$samples + seq_along(body$limit_labels)
  numeric <- numeric | colSums(cell_shapes(body)[limit_rows, , drop = FALSE] == "number") > 0
  if (isTRUE(body$transposed)) numeric <- seq_along(numeric) > 1
  if (!is.null(settings$parts)) numeric[match_columns(settings$parts, body$names)] <- TRUE
  if (!is.null(settings$text)) numeric[match_columns(settings$text, body$names)] <- FALSE
  numeric
}

# Matrices of the `value`, `kind` and `limit` of the cells in `columns`, and which columns are too
# `special` for plain numbers.
read_measurements <- function(body, columns, is_part, settings) {
  ids <- body$ids[, columns, drop = FALSE]
  of_cells <- function(field) array(body$readings[[field]][ids], dim(ids))
  reject <- function(mask, class, message, .envir = parent.frame()) {
    reject_cells(body, columns, mask, class, message, .envir)
  }
  word <- of_cells("word")
  number <- choose_numbers(body, columns, settings$dec, reject)
  below <- of_cells("below")
  sample <- row(ids) <= body$samples
  above <- of_cells("above") & is.na(word) & !is.na(number)
  if (settings$above == "error") {
    reject(above, "cell", c(
      "{cell} is above a limit, which is not supported.",
      i = "Use {.code above = \"missing\"} or {.code above = \"limit\"}."
    ))
  }
  if (settings$above == "missing") word[above] <- kind_code("mnar")
  reject(below & is.na(word) & number <= 0, "cell", c(
    "{cell} states a limit that is not positive.",
    i = "Add it to {.arg nondetect} for a non-detect without a limit, or to {.arg na}."
  ))
  negative <- is.na(word) & number < 0 & rep(is_part, each = nrow(ids))
  negative[is.na(negative)] <- FALSE
  if (settings$negative == "error") {
    reject(negative, "negative", c(
      "{cell} is negative.",
      i = "If -0.5 means below 0.5, use {.code negative = \"limit\"}.",
      i = "If it is a code for missing, add it to {.arg na}.",
      i = "If the column is no part, give {.arg parts}."
    ))
  }
  number[negative] <- -number[negative]
  cells <- lapply(assemble_cells(number, below | negative, word), array, dim(ids))
  reject(is.na(cells$kind), "cell", c(
    "{cell} is no number, non-detect or missing value that we know.",
    i = "Add its spelling to {.arg nondetect} or {.arg na}, or name the column in {.arg text}.",
    i = "Check {.arg dec} if it is a number."
  ))
  cells <- with_limit_rows(cells, body, of_cells("quantified"))
  plain <- cells$kind == kind_code("missing") | (!cells$word & is.na(cells$limit))
  cells$special <- colSums(!plain & sample) > 0
  cells
}

# Raises an error about the first cell in `mask`, if there is one. The template says {cell}.
reject_cells <- function(body, columns, mask, class, message, .envir) {
  found <- which(mask, arr.ind = TRUE)
  if (nrow(found) == 0) {
    return(invisible())
  }
  column <- columns[found[, 2]]
  lines <- body$line(found[, 1], column)
  cell <- paste0(
    encodeString(strtrim(body$text[found[1, 1], column[1]], 60), quote = "\""),
    " in line ", lines[1],
    ", column ", body$names[column[1]], ","
  )
  more <- if (nrow(found) > 1) {
    c(i = paste0("The same goes for ", quantity(nrow(found) - 1, "more cell"), "."))
  }
  raise_error(
    class, c(message[1], more, message[-1]),
    rows = unique(lines), parts = unique(body$names[column]),
    .envir = list2env(list(cell = cell), parent = .envir)
  )
}

# Each cell's number under the decimal mark of its column.
choose_numbers <- function(body, columns, dec, reject) {
  ids <- body$ids[, columns, drop = FALSE]
  point <- array(body$readings$point[ids], dim(ids))
  comma <- array(body$readings$comma[ids], dim(ids))
  # A workbook's own numbers are what they are, and say nothing of how its text is written.
  typed <- body$typed[, columns, drop = FALSE] %||% FALSE
  telling <- !typed & is.na(body$readings$word[ids])
  shows_point <- telling & !is.na(point) & is.na(comma)
  shows_comma <- telling & is.na(point) & !is.na(comma)
  by_column <- function(flags) rep(flags, each = nrow(ids))
  uses_comma <- identical(dec, ",")
  if (is.null(dec)) {
    points <- colSums(shows_point)
    commas <- colSums(shows_comma)
    uses_comma <- by_column(
      commas > points | (points + commas == 0 & sum(points) == 0 & sum(commas) > 0)
    )
    reject((shows_point & uses_comma) | (shows_comma & !uses_comma), "cell", c(
      "{cell} has another decimal mark than the rest of its column.",
      i = "Correct the cell. {.arg dec} sets the mark for the whole file."
    ))
    undecided <- by_column(points + commas == 0) & (sum(points) > 0) == (sum(commas) > 0)
    # Thousands are set off by points only where commas are decimal, and so separate no cells.
    doubtful <- point > comma | (point < comma & (identical(body$sep, ";") || sum(commas) > 0))
    reject(undecided & telling & doubtful, "ambiguous", c(
      "{cell} may have a decimal mark or a thousands separator.",
      i = "Say which mark is decimal, with {.code dec = \".\"} or {.code dec = \",\"}."
    ))
  }
  chosen <- rep_len(uses_comma & !typed, length(point))
  replace(point, chosen, comma[chosen])
}

# Non-detects without a limit take that of their column's limit row: of quantification if they say
# so, and otherwise of detection.
with_limit_rows <- function(cells, body, quantified) {
  limit_rows <- body$samples + seq_along(body$limit_labels)
  of_quantification <- grepl("q", body$limit_labels, fixed = TRUE)
  for (wanted in if (length(limit_rows) > 0) c(TRUE, FALSE)) {
    row <- limit_rows[order(of_quantification != wanted)][1]
    limits <- pmax(cells$value[row, ], cells$limit[row, ], na.rm = TRUE)
    limits <- rep(replace(limits, limits <= 0, NA), each = nrow(quantified))
    open <- cells$kind == kind_code("rounded") & is.na(cells$limit) & quantified == wanted
    open[limit_rows, ] <- FALSE
    cells$limit[open] <- limits[open]
  }
  cells
}
