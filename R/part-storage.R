# Between a <coda_part> and its cells. src/bindings/part.h describes the storage.

is_part <- function(x) inherits(x, "coda_part")

# From the cells of a column. Its numbers agree with those of the part `like`, and may join them.
new_part <- function(cells = new_cells(double()), names = NULL, like = NULL) {
  part <- cpp_new_part(cells, like)
  names(part) <- names
  part
}

# A part's cells, with all four fields. `column` names it in errors.
part_cells <- function(x, column = NULL) cpp_part_cells(current_part(x, column))

# Each cell's lower bound, with the part's names.
part_numbers <- function(x) cpp_part_numbers(current_part(x))

# The attributes that are the user's own, such as a label.
own_attributes <- function(x) {
  ours <- c("names", "dim", "dimnames", "class", "levels", "format_version", "odd_cells", "mnar")
  all <- attributes(x)
  all[!names(all) %in% ours]
}

with_attributes_of <- function(result, x) {
  own <- own_attributes(x)
  if (length(own) > 0) attributes(result)[names(own)] <- own
  result
}

# A part of this format from one of any, or from complex numbers that once were a part.
current_part <- function(x, column = NULL) {
  version <- attr(x, "format_version")
  if (is.double(x) && (is.null(version) || version == 3L)) {
    return(x)
  }
  check_format_version(version %||% 1L, "column")
  data <- as.vector(unclass(x))
  # Base R may change the type and leave the class, as storage.mode() does.
  cells <- switch(typeof(data),
    complex = format_one_cells(data, column),
    character = format_two_cells(data, attr(x, "mnar"), column),
    new_cells(as.double(data))
  )
  with_attributes_of(new_part(cells, names(x)), x)
}

# In format 2 a cell was text. MNAR cells were NA, and `marks` had a checksum and their positions.
format_two_cells <- function(data, marks, column) {
  cells <- read_text_cells(data, column = column)
  checksum <- cpp_format_two_checksum(ifelse(is.na(cells$upper), cells$value, -cells$upper))
  if (identical(marks[1], checksum)) {
    cells$kind[intersect(marks[-1], which(is.na(data)))] <- kind_code("mnar")
  }
  cells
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
