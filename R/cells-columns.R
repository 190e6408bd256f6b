# Between the columns of a data frame and the cells of a table.

# The cells of a list of columns with so many `rows`. `labels` name the columns in errors.
bind_cells <- function(columns, rows, labels) {
  table <- read_columns(columns, rows, list(column_names = labels, columns = seq_along(columns)))
  new_cells(table$values, table$kinds, upper = table$limits)
}

# A list with a column for each of the table's. The `value` of a cell that has been filled is
# positive, and its kind and bounds then no longer apply.
split_cells <- function(cells) {
  columns <- cpp_split_columns(cells$value)
  if (is.null(cells$kind) && is.null(cells$upper)) {
    return(columns)
  }
  lapply(seq_along(columns), function(j) {
    write_cells(columns[[j]], cells$kind[, j], cells$upper[, j])
  })
}

# Whether a column has a cell that is known only by its bounds, such as "<0.5" or "n.d.".
has_bounded_cells <- function(column) {
  cells <- if (is_part(column)) part_cells(column) else parse_cells(as.character(column))
  any(cells$kind == kind_code("rounded") & (cells$word %||% TRUE | !is.na(cells$limit)), na.rm = TRUE)
}

column_role <- function(column) {
  if (!is.null(dim(column))) {
    "other"
  } else if (is_part(column)) {
    "cells"
  } else if (is.character(column) || is.factor(column)) {
    text_role(column)
  } else {
    "other"
  }
}

# A column that is mostly measurements counts as a part even with a bad cell, so that the cell is
# reported and the part is not left out in silence.
text_role <- function(column) {
  text <- as.character(column)
  # Long columns of labels are common, and a sample settles them.
  sample <- text[seq_len(min(length(text), 200))]
  promising <- "^[^[:alpha:]]*$|<|^[[:alpha:]./ -]{1,24}$|^[0-9.]+[eE]"
  if (!any(grepl(promising, sample, useBytes = TRUE))) {
    return("other")
  }
  cells <- parse_cells(text)
  filled <- is.na(cells$kind) | cells$kind != kind_code("missing")
  numbers <- filled & !is.na(cells$kind) & !cells$word
  readable <- !is.na(cells$kind[filled])
  if (!any(filled) || mean(readable) < 0.5 || !(any(numbers) || all(readable))) {
    return("other")
  }
  has <- function(pattern, cells = text) any(grepl(pattern, cells, useBytes = TRUE))
  # In order of precedence.
  signs <- c(
    cells = any(cells$word & filled) | has("[<>]"), other = is.factor(column) | has("^0[0-9]"),
    cells = has("[.]", text[numbers]) | any(cells$word), digits = all(readable), other = TRUE
  )
  names(which(signs))[1]
}

# Adds to `table` the values, kinds and limits of a list of columns.
read_columns <- function(columns, rows, table) {
  table$owned <- TRUE
  table$values <- cpp_bind_columns(columns, rows)
  if (!is.null(table$values)) {
    return(table)
  }
  size <- c(rows, length(columns))
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (is.numeric(column) && is.null(dim(column))) {
      if (is.object(column)) columns[[j]] <- as.double(column)
      next
    }
    cells <- column_cells(column, table$column_names[table$columns[j]] %||% table$columns[j])
    columns[[j]] <- cells$value
    if (!all(is.na(cells$limit))) {
      table$limits <- table$limits %||% array(NA_real_, size)
      table$limits[, j] <- cells$limit
    }
    if (any(cells$kind %in% kind_code(c("structural", "mnar")))) {
      table$kinds <- table$kinds %||% array(NA_integer_, size)
      table$kinds[, j] <- cells$kind
    }
  }
  values <- as.double(unlist(columns, use.names = FALSE))
  dim(values) <- size
  if (!is.null(table$kinds)) {
    plain <- is.na(table$kinds)
    table$kinds[plain] <- plain_kinds(values[plain])
  }
  table$values <- values
  table
}

column_cells <- function(column, label) {
  if (!is.null(dim(column)) || !(holds_cells(column) || is.factor(column))) {
    raise_error("parts", c(
      "Column {label} is {.cls {class(column)[1]}}, and cannot be a part.",
      i = "Parts hold numbers, or text such as {.val <0.5}."
    ), parts = label)
  }
  if (is_part(column)) {
    return(part_cells(column))
  }
  text <- as.character(column)
  check_cells(parse_cells(text), text, label)
}

# Plain numbers, unless a hole is left whose kind or limit they could not carry.
write_cells <- function(values, kinds, limits) {
  if (is.null(kinds) && is.null(limits)) {
    return(values)
  }
  kind <- plain_kinds(values)
  holes <- kind != kind_code("observed")
  special <- holes & (kinds %||% kind) %in% kind_code(c("structural", "mnar"))
  kind[special] <- kinds[special]
  limit <- rep_len(limits %||% NA_real_, length(values))
  limit[kind != kind_code("rounded")] <- NA
  if (any(special) || !all(is.na(limit))) new_part(values, kind, limit) else values
}
