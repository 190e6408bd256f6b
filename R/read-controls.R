# The standards, blanks and repeats by which a laboratory checks its work. They are no samples.

is_section <- function(labels) has_word(labels, "control section", after = ":?$")

type_names <- "(?i)^(?:(?:sample|activity|result|qc)[ _.]?)?type(?:[ _.]?code)?$"

# Without its controls, if the table is a certificate or a `long` list of results or the user asks.
without_controls <- function(body, settings, long = FALSE) {
  lone <- which(body$lone)
  heading <- is_section(body$labels[lone])
  if (identical(settings$controls, "keep")) {
    return(if (any(heading)) cut_body(body, -lone[heading]) else body)
  }
  drop <- any(long, heading, is_certificate(body), settings$controls == "drop")
  # A section runs from its heading to the next line that has nothing but a label.
  in_section <- c(FALSE, heading)[1 + findInterval(seq_along(body$labels), lone)]
  control <- in_section | has_word(body$labels, "control sample", after = "")
  for (j in which(drop & grepl(type_names, body$names, perl = TRUE))) {
    control <- control | has_word(column_text(body$sheet, j), "control type", "", "")
  }
  if (!any(control) || all(control)) {
    return(body)
  }
  note_controls(body, setdiff(which(control), lone[heading]), drop, settings)
  if (drop) cut_body(body, which(!control)) else body
}

is_certificate <- function(body) {
  !is.null(body$methods) || (!is.null(body$units) && length(body$limit_kinds) > 0)
}

note_controls <- function(body, rows, dropped, settings) {
  lines <- paste0(
    enumerate("line", cell_lines(body$sheet, rows)), " (",
    toString(utils::head(unique(body$labels[rows]), 5)), ")"
  )
  if (length(rows) > 0) {
    add_note(settings, sprintf(lines, fmt = if (dropped) {
      "Standards, blanks and repeats are left out: %s. `controls = \"keep\"` keeps them."
    } else {
      "Standards or blanks may be among the samples: %s. `controls = \"drop\"` leaves them out."
    }))
  }
}
