# What the guess of parts asks about a list of columns. C++ answers for all but unusual classes.

# What each column holds: "numbers", "cells" (a part, or text of measurements), "digits" (whole
# numbers as text, which may be labels) or "other".
column_roles_of <- function(columns) {
  roles <- c("other", "digits", "cells", "numbers")[cpp_column_roles(columns)]
  for (j in which(is.na(roles))) roles[j] <- unusual_role(columns[[j]])
  roles
}

unusual_role <- function(column) {
  if (length(dim(column)) > 1) {
    "other"
  } else if (is_part(column) || was_part(column)) {
    "cells"
  } else if (is.character(column)) {
    column_roles_of(list(as.vector(column)))
  } else if (is.numeric(column)) {
    "numbers"
  } else {
    "other"
  }
}

# A part of format 1 that has lost its class.
was_part <- function(column) {
  is.complex(column) && any(Re(column) == 0 | Im(column) == 0, na.rm = TRUE)
}

# Whether each column has a cell that is known only by its bounds, such as "<0.5" or "n.d.".
are_bounded <- function(columns) cpp_are_bounded(usual_columns(columns)) %in% TRUE

# Whether each column is missing throughout.
are_empty <- function(columns) cpp_are_empty(usual_columns(columns)) %in% TRUE

# A matrix of as.double() of some `rows` of each column, NA where a cell cannot be read.
numbers_at <- function(columns, rows) cpp_numbers_at(usual_columns(columns), rows)

usual_columns <- function(columns) {
  for (j in which(!cpp_are_usual(columns))) {
    column <- columns[[j]]
    if (is_part(column) || was_part(column)) {
      columns[[j]] <- current_part(column, names(columns)[j])
    } else if (may_be_part(column)) {
      columns[[j]] <- if (is.numeric(column)) bare_doubles(column) else as.character(column)
    }
  }
  columns
}
