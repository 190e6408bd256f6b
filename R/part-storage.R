# Between a <coda_part> and its cells. src/bindings/part.h describes the storage.

is_part <- function(x) inherits(x, "coda_part")

# From the cells of a column, which it keeps without a copy.
new_part <- function(cells = new_cells(double()), names = NULL) cpp_new_part(cells, names)

# A part's cells, with all four fields. `column` names it in errors.
part_cells <- function(x, column = NULL) {
  x <- current_part(x, column)
  cells <- cpp_part_cells(x, NULL)
  # Code that goes round our methods can put any text into the column.
  if (anyNA(cells$kind)) reject_unreadable(which(is.na(cells$kind)), cpp_stored_text(x), column)
  cells
}

# A part of this format from one of any, or from complex numbers that once were a part.
current_part <- function(x, column = NULL) {
  version <- attr(x, "format_version") %||% 1L
  if (is.character(x) && identical(version, 2L)) {
    return(x)
  }
  if (!identical(version, 2L)) check_format_version(version, "column")
  data <- as.vector(unclass(x))
  # Base R may change the type and leave the class, as storage.mode() does.
  cells <- switch(typeof(data),
    complex = format_one_cells(data, column),
    character = read_text_cells(data, column = column),
    new_cells(as.double(data))
  )
  new_part(cells, names(x))
}

# In format 1 a cell was a complex number. Its imaginary part was 0 beside a value, and otherwise a
# limit or minus the code of the kind.
format_one_cells <- function(data, column) {
  value <- replace(Re(data), is.na(data), NA)
  tag <- replace(Im(data), is.na(data), 0)
  coded <- (-tag) %in% kind_code(c("rounded", "structural", "mnar"))
  known <- tag == 0 | (value == 0 & (tag > 0 | coded))
  reject_unreadable(which(!known), as.character(data), column)
  kind <- replace(plain_kinds(value), coded, as.integer(-tag[coded]))
  new_cells(replace(value, kind == kind_code("mnar"), NA), kind, upper = replace(tag, tag <= 0, NA))
}

# A part as plain named text, in which MNAR is spelt out so that it moves with its cell.
spell_part <- function(x) {
  x <- current_part(x)
  plain <- is.null(attr(x, "mnar"))
  text <- cpp_stored_text(x)
  if (!plain) text[part_cells(x)$kind == kind_code("mnar")] <- "MNAR"
  names(text) <- names(x)
  text
}
