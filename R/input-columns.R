# Which columns of a data frame are parts when the user does not say.
find_part_columns <- function(columns) {
  roles <- rep("numeric", length(columns))
  for (j in seq_along(columns)) {
    column <- columns[[j]]
    if (!is.numeric(column) || is.array(column)) roles[j] <- column_role(column)
  }
  # Whole numbers typed as text are labels, unless the whole table was read as text.
  digits <- roles == "digits"
  if (any(digits) && !any(roles == "numeric")) {
    roles[digits & !looks_like_label(names(columns))] <- "cells"
  }
  roles == "numeric" | roles == "cells"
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

looks_like_label <- function(names) {
  words <- "id|no|nr|number|name|code|label|sample|site|station|batch|group|year|date"
  spelt <- clean_text(gsub("([a-z])([A-Z])", "\\1_\\2", names, useBytes = TRUE))
  # NO is nitric oxide.
  grepl(paste0("(^|[^a-z])(", words, ")s?[^a-z0-9]*$"), spelt) & names != "NO"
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
