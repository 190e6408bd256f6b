# Units of concentration. Those by mass are in parts per million, and those by volume, which cannot
# be converted to them, are the negative of their size in mg/L.
unit_sizes <- c(
  "%" = 1e4, "wt%" = 1e4, "wt" = 1e4, "mass%" = 1e4, "pct" = 1e4, "percent" = 1e4, "g/100g" = 1e4,
  "permil" = 1e3, "g/kg" = 1e3, "mg/g" = 1e3, "mg/100g" = 10,
  "ppm" = 1, "mg/kg" = 1, "ug/g" = 1, "g/t" = 1, "ppb" = 1e-3, "ug/kg" = 1e-3, "ng/g" = 1e-3,
  "ng/kg" = 1e-6, "pg/g" = 1e-6,
  "g/l" = -1e3, "mg/l" = -1, "ug/ml" = -1, "ug/l" = -1e-3, "ng/ml" = -1e-3, "ng/l" = -1e-6
)

# Of clean text; NA if it is no unit of concentration.
unit_size <- function(clean) {
  key <- gsub("[\u00b5\u03bc]", "u", gsub("[][ ().]", "", clean), perl = TRUE)
  key[key == "\u2030"] <- "permil"
  unname(unit_sizes[sub("^([a-z]?g)(k?g|m?l)-1$", "\\1/\\2", key)])
}

check_units <- function(units) {
  known <- rlang::is_string(units) && (units == "keep" || !is.na(unit_size(clean_text(units))))
  if (!is.null(units) && !known) {
    reject_argument("units", "\"keep\", or a unit of concentration such as \"ppm\"", units)
  }
  units
}

# As in "Cu (ppm)", "Fe_pct" or "SiO2%".
name_unit_pattern <- "^(.+?)(?:[ _,]*[([]([^])]+)[])]|[ _,]+((?:wt[ .]*)?%|[^ _,]+)|(%))$"

# The `factors` that bring each column to one unit, and the `names` that the columns then have.
convert_units <- function(body, is_part, target) {
  unchanged <- list(factors = rep(1, length(is_part)), names = body$names)
  in_name <- sub(name_unit_pattern, "\\2\\3\\4", body$names, perl = TRUE)
  in_name[in_name == body$names | is.na(unit_size(clean_text(in_name)))] <- ""
  units <- column_units(body, is_part, in_name)
  sizes <- unit_size(clean_text(units))
  known <- which(is_part & !is.na(sizes))
  if (identical(target, "keep") || (is.null(target) && length(unique(sizes[known])) <= 1)) {
    return(unchanged)
  }
  size <- if (is.null(target)) NA else unit_size(clean_text(target))
  if (!isTRUE(all(sizes[known] / size > 0))) {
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
  stems <- sub(name_unit_pattern, "\\1", body$names[renamed], perl = TRUE)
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
