# The numbers of a sheet's columns, each under its decimal mark.

# As sheet_columns(), with each column's `dec` and its `fault`: "", or "mixed" or "ambiguous" marks.
numbers_by_mark <- function(sheet, dec, tally = sheet_tally(sheet)) {
  read <- sheet_columns(sheet, dec %||% "", tally)
  count <- length(read$traits)
  read[c("dec", "fault")] <- list(rep(dec %||% "", count), character(count))
  if (!is.null(dec)) {
    return(read)
  }
  marks <- decimal_marks(read$traits, identical(sheet$sep, ";"))
  read$fault <- marks$fault
  for (mark in c(".", ",")) {
    thousands <- has_trait(read$traits, if (mark == ".") "open_comma" else "open_point")
    again <- which(thousands & marks$mark == mark)
    if (length(again) == 0) next
    reread <- sheet_columns(cut_sheet(sheet, columns = again), mark)
    read$columns[again] <- reread$columns
    read$traits[again] <- reread$traits
    read$dec[again] <- mark
  }
  read
}

# A column's own values show its mark, or else those of the other columns do, or else the limits.
# Limits come last because "<0.01" is often pasted among decimal commas.
decimal_marks <- function(traits, semicolons) {
  has <- function(trait) has_trait(traits, trait)
  shown <- function(point, comma) c("", ".", ",", "both")[1 + point + 2 * comma]
  in_file <- shown(any(has("point")), any(has("comma")))
  if (in_file == "") {
    in_file <- shown(any(has("limit_point")) && !semicolons, any(has("limit_comma")))
  }
  own <- shown(has("point"), has("comma"))
  mark <- replace(own, own == "", in_file)
  # Thousands are set off by points only where commas are decimal, and so separate no cells.
  doubtful <- has("open_comma") | has("open_point") & (semicolons || in_file == "both")
  ambiguous <- doubtful & !mark %in% c(".", ",") |
    mark == "," & has("open_limit") & any(has("limit_point"))
  list(mark = mark, fault = replace(ifelse(ambiguous, "ambiguous", ""), own == "both", "mixed"))
}

# Raises the error for a column's `fault`. `reject(rows, class, message)` says where the cells are.
reject_marks <- function(fault, traits, reject) {
  if (fault == "mixed") {
    point <- has_trait(traits, "point")
    comma <- has_trait(traits, "comma")
    reject(if (sum(comma) > sum(point)) point else comma, "cell", c(
      "{cell} has another decimal mark than the rest of its column.",
      i = "Correct the cell. {.arg dec} sets the mark for the whole file."
    ))
  }
  if (fault == "ambiguous") {
    reject(has_trait(traits, c("open_point", "open_comma")), "ambiguous", c(
      "{cell} may have a decimal mark or a thousands separator.",
      i = "Say which mark is decimal, with {.code dec = \".\"} or {.code dec = \",\"}."
    ))
  }
}

# Raises the error for the decimal marks or the unreadable cells of column `j` of a sheet, if there
# is one. `fault` and `dec` are what numbers_by_mark() found for it.
check_cells <- function(sheet, j, name, fault, dec, settings) {
  traits <- column_traits(sheet, j, dec)
  reject <- sheet_rejecter(sheet, j, name)
  reject_marks(fault, traits, reject)
  reject(has_trait(traits, "unreadable"), "cell", settings$advice$unreadable)
}

sheet_rejecter <- function(sheet, column, name) {
  cell_rejecter(
    name, function() column_text(sheet, column),
    function() cell_lines(sheet, seq_along(sheet$down), column)
  )
}

column_traits <- function(sheet, column, dec) {
  c(cpp_sheet_traits(cut_sheet(sheet, columns = column), dec))
}
