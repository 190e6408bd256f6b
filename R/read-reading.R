# What the reader says that it has read.

# What the reader decides is gathered in `settings$log`, and said once at the end.
new_log <- function() new.env(parent = emptyenv())

add_note <- function(settings, ...) settings$log$notes <- union(settings$log$notes, paste0(...))

# Gives `frame` back. Without the `whole` reading, only what was decided is said.
announce_reading <- function(frame, settings, whole = TRUE) {
  schema <- remembered_schema(frame)
  notes <- settings$log$notes
  if (is.null(schema)) notes <- c(notes, "The list of results stays as it is, and has no parts.")
  schema <- schema %||% new_schema(names(frame), rep("other", length(frame)))
  lines <- c(
    if (whole) describe_reading(frame, schema, isTRUE(settings$log$turned)),
    describe_left_out(schema), rlang::set_names(as.character(notes), "i")
  )
  if (length(lines) > 0) {
    raise_message(
      c("reading", "parts"), as_bullets(lines), parts = schema$names[!is.na(schema$reason)]
    )
  }
  schema$strangers <- settings$log$doubted
  warn_doubted_columns(schema)
  frame
}

describe_reading <- function(frame, schema, turned) {
  parts <- .subset(frame, schema$parts)
  count <- length(parts)
  heading <- paste0(
    "Read ", quantity(nrow(frame), "sample"), " by ", quantity(count, "part"),
    ", with the samples in ", if (turned) "the file's columns." else "rows."
  )
  if (count == 0) {
    return(heading)
  }
  ends <- short_labels(names(parts)[if (count > 8) c(1:4, count - 2:0) else seq_len(count)])
  cells <- formatC(cpp_count_cells(parts), format = "f", digits = 0, big.mark = ",")
  units <- unique(schema$unit[schema$parts] %||% "")
  values <- sampled_numbers(parts, seq_len(count), 50)
  total <- if (count > 1 && nrow(values) > 1) common_total(rowSums(values)) else NA
  c(
    heading, "*" = paste0("Parts: ", toString(append(ends, if (count > 8) "...", 4)), "."),
    "*" = paste0(
      "Unit: ", toString(replace(units, units == "", "not stated")), ". Total of a row: ",
      if (is.na(total)) "not fixed" else plain_numbers(signif(total, 6)), "."
    ),
    "*" = paste0("Non-detects and zeros: ", cells[1], ". Missing cells: ", cells[2], ".")
  )
}
