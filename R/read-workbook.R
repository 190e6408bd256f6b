# A sheet of a workbook, as it shows. readxl gives the stored values, and R/read-formats.R says how
# the formats of an xlsx file change their meaning.

read_workbook <- function(file, settings) {
  check_installed("readxl", "to read a workbook")
  read <- tryCatch(
    workbook_cells(file, settings),
    error = function(condition) {
      if (inherits(condition, "codazero_error")) rlang::cnd_signal(condition)
      reject_file(
        "Cannot read the workbook: {condition_note(condition)}",
        "Check {.arg sheet}. Unpack an archive of several files, and save an ods file as xlsx."
      )
    }
  )
  sheet_from_text(read$text, settings$words, read$typed)
}

reject_workbook_size <- function() {
  reject_size("150 MB unpacked or 5 million cells, the limits for a workbook", "Save it as CSV")
}

# The matrix of the cells' `text`, and which of them are `typed` as numbers.
workbook_cells <- function(file, settings) {
  zipped <- is_zip(file)
  members <- if (zipped) utils::unzip(file, list = TRUE)
  if (sum(members$Length, file.size(file) * !zipped) > most_workbook_bytes) reject_workbook_size()
  names <- sheet_names(file, zipped)
  cells_at <- function(position) sheet_cells(file, members, position, settings)
  choosing <- is.null(settings$sheet) && length(names) > 1
  if (choosing && names[length(names)] == description_sheet) {
    described <- with_descriptions(cells_at(1), cells_at(length(names))$text)
    if (!is.null(described)) {
      return(described)
    }
  }
  read <- first_table(choose_sheets(names, settings$sheet), names, cells_at)
  if (choosing) {
    add_note(
      settings, "This is ", read$name, ", of the ", enumerate("sheet", names),
      ". `sheet` chooses another."
    )
  }
  read
}

# A cover may come before the first sheet of numbers.
first_table <- function(positions, names, cells_at) {
  read <- list(numbers = -1)
  for (position in positions) {
    cells <- cells_at(position)
    numbers <- colSums(cells$typed | grepl("^[<0-9][0-9., ]*$", cells$text))
    tabular <- sum(numbers > 0) > 1
    if (tabular || sum(numbers) > read$numbers) {
      read <- c(cells, name = names[position], numbers = sum(numbers))
    }
    if (tabular) break
  }
  read
}

# `members` lists the files in an xlsx archive, and is NULL for xls.
sheet_cells <- function(file, members, position, settings) {
  zipped <- !is.null(members)
  # This also refuses a sheet with a cell far out, up to which readxl would fill the space.
  shown <- if (zipped) formatted_cells(file, members, position, settings)
  if (!zipped) {
    add_note(
      settings, "An xls file is read without its formats: save it as xlsx if they show % or <."
    )
  }
  # readxl warns of the dates that long durations would be.
  columns <- suppressWarnings(getExportedValue("readxl", if (zipped) "read_xlsx" else "read_xls")(
    file,
    sheet = position, range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
    col_types = "list", progress = FALSE, .name_repair = "minimal"
  ))
  read <- lapply(columns, stored_text)
  text <- array(as.character(unlist(lapply(read, `[[`, "text"), use.names = FALSE)), dim(columns))
  typed <- array(as.logical(unlist(lapply(read, `[[`, "typed"), use.names = FALSE)), dim(columns))
  text[shown$at] <- shown$text
  typed[shown$at] <- shown$typed
  list(text = text, typed = typed)
}

sheet_names <- function(file, zipped) {
  # readxl goes by the extension, and looks into the file only if it knows none.
  if (!identical(readxl::excel_format(file), if (zipped) "xlsx" else "xls")) {
    copy <- tempfile(fileext = if (zipped) ".xlsx" else ".xls")
    on.exit(unlink(copy))
    file.copy(file, copy)
    file <- copy
  }
  readxl::excel_sheets(file)
}

choose_sheets <- function(names, wanted) {
  if (is.null(wanted)) {
    return(seq_along(names))
  }
  position <- match(wanted, if (is.character(wanted)) names else seq_along(names))
  if (length(position) != 1 || is.na(position)) {
    reject_file(
      "The workbook has no sheet {.val {wanted}}.", "It has the {enumerate('sheet', names)}."
    )
  }
  position
}

stored_text <- function(cells) {
  typed <- vapply(cells, is.numeric, NA)
  dated <- vapply(cells, is.object, NA)
  text <- character(length(cells))
  numbers <- as.double(unlist(cells[typed]))
  written <- sprintf("%.15g", numbers)
  inexact <- as.double(written) != numbers
  text[typed] <- replace(written, inexact, sprintf("%.17g", numbers[inexact]))
  # A time of day is stored as a time on the last day of 1899.
  times <- format(.POSIXct(round(as.double(unlist(cells[dated]))), "UTC"), "%Y-%m-%d %H:%M:%S")
  text[dated] <- sub("^1899-12-31 | 00:00:00$", "", times)
  text[!typed & !dated] <- vapply(cells[!typed & !dated], as.character, "")
  list(text = replace(text, is.na(text), ""), typed = typed)
}
