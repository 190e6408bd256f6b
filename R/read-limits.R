# What rows of limits, and columns of flags, limits and errors, say about the cells of a part.

with_stated_limits <- function(draft, parts, body, about, cell_traits, settings) {
  beside <- which(about$companion_of %in% parts & about$reason %in% c("flags", "limits", "errors"))
  beside <- setdiff(beside, parts)
  in_rows <- limits_in_rows(body, parts, draft$names, settings)
  used <- integer()
  for (j in if (length(in_rows) > 0) parts else unique(about$companion_of[beside])) {
    mine <- beside[about$companion_of[beside] == j]
    flags <- mine[about$reason[mine] == "flags"]
    before <- cells_of_column(draft$columns[[j]])
    flagged <- read_flags(lapply(flags, draft$text), draft$names[flags], settings)
    limits <- c(limits_in_columns(draft, j, setdiff(mine, flags), about), lapply(in_rows, `[`, j))
    quantified <- has_trait(draft$traits[j], "quantified") &&
      any(names(limits) == "quantification")
    cells <- apply_limits(
      before, flagged, limits, if (quantified) has_trait(cell_traits(j), "quantified")
    )
    if (!identical(cells[c("kind", "upper")], before[c("kind", "upper")])) used <- c(used, mine)
    draft$columns[[j]] <- column_of_cells(
      cells, is_part(draft$columns[[j]]) || any(flagged$sign == "<")
    )
  }
  if (length(used) > 0) {
    add_note(
      settings, "Non-detects or their limits are read from ",
      enumerate("column", draft$names[used]), ".",
      if ("errors" %in% about$reason[used]) " The error beside a non-detect is taken for its limit."
    )
  }
  draft
}

# For each row of limits, by its kind: a limit for each column, or NA.
limits_in_rows <- function(body, parts, names, settings) {
  if (length(body$limit_kinds) == 0) {
    return(list())
  }
  # The samples show the decimal mark that a limit such as 1,000 leaves open.
  both <- body$limits
  both$down <- c(both$down, spread_rows(body$sheet$down))
  read <- numbers_by_mark(cut_sheet(both, columns = parts), settings$dec)
  rows <- seq_along(body$limit_kinds)
  limits <- matrix(NA_real_, length(rows), length(names))
  for (k in seq_along(parts)) {
    check_cells(body$limits, parts[k], names[parts[k]], read$fault[k], read$dec[k], settings)
    limits[, parts[k]] <- stated_numbers(read$columns[[k]])[rows]
  }
  stats::setNames(split(limits, row(limits)), body$limit_kinds)
}

# A limit may be written "0.5", "<0.5" or "-0.5".
stated_numbers <- function(column) {
  cells <- cells_of_column(column)
  numbers <- pmax(abs(cells$value), cells$lower, cells$upper, na.rm = TRUE)
  replace(numbers, numbers == 0, NA)
}

# An error serves as a limit only where no column of limits does.
limits_in_columns <- function(draft, j, columns, about) {
  columns <- columns[order(about$reason[columns] == "errors")]
  columns <- columns[!vapply(draft$columns[columns], is.character, NA)]
  # A relative error is no amount.
  columns <- columns[!grepl("(?i)rsd", draft$names[columns], perl = TRUE)]
  limits <- lapply(columns, function(k) {
    if (draft$faulty[k] && is_part(draft$columns[[j]])) draft$complain(k)
    own <- draft$unit[k] != "" && draft$unit[j] != "" && draft$unit[k] != draft$unit[j]
    factor <- if (own) unit_factors(draft$unit[k], draft$unit[j]) else 1
    scale_numbers(stated_numbers(draft$columns[[k]]), factor)
  })
  stats::setNames(limits, limit_column_kinds(draft$names[columns]))
}

# The Water Quality Portal's "DetectionQuantitationLimit" is whichever limit applies.
limit_column_kinds <- function(names) {
  quantification <- grepl("(?i)loq|ql\\b|(?<!detection)quanti", names, perl = TRUE)
  c("detection", "quantification")[1 + quantification]
}

# Applies flags, and gives their `limits` to the cells that state none: a list by kind, in which the
# first that is known counts. A cell that is `quantified` ("<LOQ", a trace) takes the limit of
# quantification, and lies between the two limits if both are known.
apply_limits <- function(cells, flagged, limits, quantified = NULL) {
  size <- length(cells$value)
  if (!is.null(flagged)) cells <- apply_flags(cells, flagged$sign)[names(cells)]
  quantified <- rep_len((quantified %||% FALSE) | (flagged$quantification %||% FALSE), size)
  limit_of <- function(kind) {
    known <- rep(NA_real_, size)
    for (limit in limits[names(limits) == kind]) known <- ifelse(is.na(known), limit, known)
    known
  }
  detection <- limit_of("detection")
  quantification <- limit_of("quantification")
  below <- cells$kind == kind_code("rounded")
  own <- is.na(detection) | quantified & !is.na(quantification)
  open <- which(below & is.na(cells$upper))
  cells$upper[open] <- ifelse(own, quantification, detection)[open]
  between <- which(below & quantified & !is.na(quantification) & detection < cells$upper)
  cells$kind[between] <- kind_code("between")
  cells$lower[between] <- detection[between]
  over <- which(cells$kind == kind_code("above") & is.na(cells$lower))
  cells$lower[over] <- limit_of("upper")[over]
  cells
}
