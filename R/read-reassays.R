# Parts that have more than one column.

# A certificate reports an element again, by another method, for the samples that were over range.
# The fullest column keeps the name. Gives the `names`, the other `columns`, and what each is `of`.
find_reassays <- function(names, body, settings) {
  methods <- body$methods %||% body$units
  repeated <- which(names %in% names[duplicated(names)] & names != "")
  if (length(repeated) == 0 || settings$duplicates == "rename") {
    return(list(names = names))
  }
  if (settings$duplicates == "first") {
    others <- repeated[duplicated(names[repeated])]
    add_note(
      settings, "Only the first of each is a part: ", enumerate("column", unique(names[others])),
      "."
    )
    return(list(names = replace(names, others, make.unique(names, "_")[others]), columns = others))
  }
  if (is.null(methods) || anyDuplicated(paste(names, methods)[repeated])) {
    return(list(names = names))
  }
  ranked <- repeated[order(-count_measured(body$tally)[repeated])]
  others <- ranked[duplicated(names[ranked])]
  list(
    names = replace(names, others, paste0(names[others], " (", methods[others], ")")),
    columns = others, of = ranked[match(names[others], names[ranked])]
  )
}

with_reassays <- function(draft, parts, reassays, settings) {
  used <- which(reassays$of %in% parts & !reassays$columns %in% parts)
  for (k in used) {
    j <- reassays$of[k]
    other <- reassays$columns[k]
    units <- draft$unit[c(other, j)]
    factor <- if (units[1] == units[2]) 1 else unit_factors(units[1], units[2])
    if (is.na(factor) || is.character(draft$columns[[other]])) next
    new <- scale_cells(cells_of_column(draft$columns[[other]]), factor)
    draft$columns[[j]] <- change_column(draft$columns[[j]], function(cells) {
      better <- new$kind == kind_code("observed") | new$kind == kind_code("above")
      rows <- which(new$value >= 0 & (cells$kind == kind_code("missing") |
        better & cells$kind == kind_code("above")))
      Map(replace, cells[names(new)], list(rows), lapply(new, `[`, rows))
    })
  }
  if (length(used) > 0) {
    add_note(
      settings, "A second analysis, in ", enumerate("column", draft$names[reassays$columns[used]]),
      ", is not a part of its own. It fills the cells of the first that are over range or ",
      "missing. `duplicates = \"rename\"` keeps them apart."
    )
  }
  draft
}
