# A file whose second row describes its columns, as write_composition() writes it.

detect_described <- function(source, settings) {
  sheet <- source$sheet
  second <- if (all(sheet_size(sheet) >= 2:1) && is.null(settings$skip)) row_text(sheet, 2)
  if (length(second) > 0 && all(grepl(description_pattern, second, perl = TRUE))) second
}

read_described <- function(source, descriptions, settings) {
  field <- function(k) sub(description_pattern, k, descriptions, perl = TRUE)
  named <- field("\\1") == "row names"
  role <- field("\\1")[!named]
  names <- unguard_text(row_text(source$sheet, 1))[!named]
  sheet <- cut_sheet(source$sheet, -(1:2), which(!named))
  text <- sheet_text(sheet)
  dec <- settings$dec %||% if (any(grepl("[0-9],[0-9]", text[, role != "text"]))) "," else "."
  columns <- lapply(seq_along(role), function(j) {
    if (role[j] == "text") {
      replace(unguard_text(text[, j]), text[, j] == "", NA)
    } else {
      described_numbers(sheet, j, names[j], dec, settings)
    }
  })
  draft <- sheet_draft(
    sheet, names, columns, integer(length(role)), unit = field("\\2")[!named],
    finished = seq_along(role)
  )
  if (any(named)) {
    draft$row_names <- unguard_text(column_text(source$sheet, which(named)[1], -(1:2)))
  }
  settings$parts <- settings$parts %||% which(role == "part")
  settings$units <- settings$units %||% "keep"
  build_frame(draft, settings)
}

described_numbers <- function(sheet, j, name, dec, settings) {
  text <- column_text(sheet, j)
  cells <- cells_of_column(sheet_columns(cut_sheet(sheet, columns = j), dec)$columns[[1]])
  traits <- column_traits(sheet, j, dec)
  infinite <- text %in% c("Inf", "-Inf")
  reject <- sheet_rejecter(sheet, j, name)
  reject(has_trait(traits, "unreadable") & !infinite, "cell", settings$advice$unreadable)
  cells$value[infinite] <- as.double(text[infinite])
  column_of_cells(cells, any(has_trait(traits, "special")))
}

# The `cells` of a workbook's first sheet, with the descriptions of its last as their second row.
# NULL if these no longer fit.
with_descriptions <- function(cells, described) {
  fits <- ncol(described) == 2 && nrow(cells$text) > 0 && identical(
    described[-1, 1], cells$text[1, ]
  )
  if (fits && all(grepl(description_pattern, described[-1, 2], perl = TRUE))) {
    rows <- append(seq_len(nrow(cells$text)), 1, 1)
    cells <- lapply(cells, function(field) field[rows, , drop = FALSE])
    cells$text[2, ] <- described[-1, 2]
    cells
  }
}

# The separator of a described file, or NULL.
described_separator <- function(start) {
  found <- grepRaw(
    "\n\"?\\[(part|number|text|row names)(, [^]]+)?\\]\"?[,;\t\r\n]", start, value = TRUE
  )
  if (length(found) > 0) chartr("\r\n", ";;", rawToChar(found[length(found)]))
}
