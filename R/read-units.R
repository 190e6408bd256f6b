check_units <- function(units) {
  known <- rlang::is_string(units) && (units == "keep" || !is.na(unit_size(clean_text(units))))
  if (!is.null(units) && !known) {
    reject_argument("units", "\"keep\", or a unit of concentration such as \"ppm\"", units)
  }
  units
}

# The `factors` that bring each column to one unit, and the `names` that the columns then have.
convert_units <- function(body, is_part, target) {
  unchanged <- list(factors = rep(1, length(is_part)), names = body$names)
  in_name <- name_units(body$names)
  units <- column_units(body, is_part, in_name)
  sizes <- unit_size(clean_text(units))
  known <- which(is_part & !is.na(sizes))
  if (identical(target, "keep") || (is.null(target) && length(unique(sizes[known])) <= 1)) {
    return(unchanged)
  }
  size <- if (is.null(target)) NA else unit_size(clean_text(target))
  if (is.na(size) || any(unit_basis(units[known]) != unit_basis(target))) {
    examples <- known[!duplicated(sizes[known])]
    raise_error("units", c(
      if (is.null(target)) {
        "The parts are in different units, so their ratios would be wrong."
      } else {
        "Amounts by mass and by volume cannot be converted to each other."
      },
      x = "{paste(body$names[examples], 'is in', units[examples])}.",
      i = "Convert them with {.code units = \"ppm\"}, leave them with {.code units = \"keep\"},
           or choose {.arg parts}."
    ), parts = body$names[examples])
  }
  if (length(known) < sum(is_part)) {
    raise_warning("units", c(
      "No unit is known for {enumerate('column', body$names[is_part & is.na(sizes)])}.",
      i = "Such columns are not converted. {.arg parts} says which are parts."
    ))
  }
  renamed <- known[in_name[known] != "" & sizes[known] != size]
  stems <- name_stems(body$names)[renamed]
  list(
    factors = replace(unchanged$factors, known, sizes[known] / size),
    names = replace(body$names, renamed, paste0(stems, " (", target, ")"))
  )
}

# What the cells, the units row and the names say, which must agree.
column_units <- function(body, is_part, in_name) {
  units <- body$units %||% in_name
  units[units == ""] <- in_name[units == ""]
  in_cells <- array(body$readings$unit[body$ids], dim(body$ids))
  for (j in which(is_part & colSums(in_cells != "") > 0)) {
    stated <- in_cells[, j] != ""
    bare <- !stated & body$readings$shape[body$ids[, j]] == "number"
    if (units[j] == "" && !any(bare)) units[j] <- in_cells[stated, j][1]
    differs <- stated & !unit_size(in_cells[, j]) %in% unit_size(clean_text(units[j]))
    reject_cells(body, j, as.matrix(differs), "units", c(
      "{cell} has a unit that the rest of its column does not.",
      i = "Give the whole column one unit, or name it in {.arg text}."
    ), environment())
  }
  units
}
