# Units of concentration, in the many spellings that column names and units rows have for them.
# Each has a basis, and only units of one basis can be converted to each other.

# One row a unit. Sizes are in ppm, in mg/L, in mg, in mmol/L and so on.
known_units <- local({
  family <- function(basis, sizes, whole = NA) {
    data.frame(unit = names(sizes), basis = basis, size = unname(sizes), whole = whole)
  }
  per <- function(top, bottom) {
    stats::setNames(c(outer(top, bottom, "/")), outer(names(top), names(bottom), paste, sep = "/"))
  }
  grams <- c(g = 1e3, mg = 1, ug = 1e-3, ng = 1e-6, pg = 1e-9)
  moles <- c(mol = 1e3, cmol = 10, mmol = 1, umol = 1e-3, nmol = 1e-6)
  charges <- c(cmolc = 10, mmolc = 1, meq = 1, ueq = 1e-3)
  masses <- c(t = 1e3, kg = 1, "100 g" = 0.1, g = 1e-3, mg = 1e-6)
  volumes <- c(m3 = 1e3, L = 1, dL = 0.1, "100 mL" = 0.1, mL = 1e-3)
  fractions <- c("%" = 1e4, permil = 1e3, ppm = 1, ppb = 1e-3, ppt = 1e-6)
  rbind(
    family("mass", c(fractions, per(grams, masses)), 1e6),
    family("volume", per(grams, volumes)),
    family("portion", grams[1:3]),
    family("moles by mass", per(moles, masses)),
    family("moles by volume", per(moles, volumes)),
    family("charge by mass", per(charges, masses)),
    family("charge by volume", per(charges, volumes)),
    family("share of moles", c("mol%" = 1e4, "at%" = 1e4), 1e6),
    family("share of volume", c("vol%" = 1e4, ppmv = 1, ppbv = 1e-3), 1e6)
  )
})

# What may follow a unit without changing it: "dry weight", "as N".
unit_qualifier <- paste0(
  "(?:[ _.,-]*(?:(?:dry|wet|fresh)(?:[ _.-]*(?:weight|wt|matter|mass|basis))?|dw|ww|fw|dm)",
  "|[ _.]+as[ _.]*[a-z][a-z0-9]*|[ -](?:caco3|n|p|no3|po4))"
)

# One key for all spellings of a unit.
unit_key <- function(text) {
  key <- tolower(gsub("[\u00b5\u03bc\u039c]", "u", text, perl = TRUE))
  rewrites <- c(
    "^parts? per million$" = "ppm", "^parts? per billion$" = "ppb",
    "\u2030|per ?mille?(?![a-z])" = "permil", "per ?cent|pcn?t|^pc$" = "%", "mcg" = "ug",
    "gram(?:me)?s?|gramm" = "g", "lit(?:re|er)s?" = "l", "milli" = "m", "micro" = "u", "nano" = "n",
    "kilo" = "k", "\u00b3" = "3",
    "(?<=g)[ -]?(?:n|p|c|caco3)(?= ?/)" = "",
    "[-\u2212\u2013]1|\u207b\u00b9|(?<=[gl])[._]1(?![0-9])" = "",
    "(?<=[gl ._])per(?=[ ._1kglm])" = "", "[][ ()._/^*\u00a0\u00b7]" = "",
    "^(?:wt|mass|weight|m)%$|^%(?:wt|ww|mm|bywt)$|^wt$" = "%", "^gpt$" = "gt", "^ppmw$" = "ppm"
  )
  key <- sub(paste0("(?<=.)", unit_qualifier, "[ ._]*$"), "", key, perl = TRUE)
  for (from in names(rewrites)) key <- gsub(from, rewrites[[from]], key, perl = TRUE)
  key
}

unit_rows <- function(units) {
  distinct <- unique(units)
  stated <- which(!is.na(distinct) & nzchar(distinct) & validEnc(distinct))
  keys <- gsub("[ /]", "", tolower(known_units$unit))
  rows <- rep(NA_integer_, length(distinct))
  if (length(stated) > 0) rows[stated] <- match(unit_key(distinct[stated]), keys)
  rows[match(units, distinct)]
}

# Each of these is NA for what is no unit of concentration.
unit_size <- function(units) known_units$size[unit_rows(units)]
unit_basis <- function(units) known_units$basis[unit_rows(units)]
unit_spelling <- function(units) known_units$unit[unit_rows(units)]

# The whole in that unit, such as 100 for g/100 g. It is unknown for mg/L, or for a bare "g".
unit_total <- function(units) {
  rows <- unit_rows(units)
  signif(known_units$whole[rows] / known_units$size[rows], 12)
}

# What numbers in the units `from` are multiplied by; NA where they cannot be converted. A food
# table's bare "mg" becomes a share of the mass as "mg/100 g".
unit_factors <- function(from, to) {
  in_mass <- function(units) {
    basis <- unit_basis(units)
    portion <- basis %in% "portion"
    list(basis = replace(basis, portion, "mass"), size = unit_size(units) * (1 + 9 * portion))
  }
  from <- in_mass(from)
  to <- in_mass(to)
  ifelse(from$basis == to$basis, signif(from$size / to$size, 12), NA_real_)
}

# Rounding makes 0.0091% exactly 91 ppm.
scale_numbers <- function(numbers, factors) {
  scaled <- which(!factors %in% 1 & !is.na(numbers))
  if (length(factors) > 1) factors <- factors[scaled]
  replace(numbers, scaled, signif(numbers[scaled] * factors, 15))
}

scale_cells <- function(cells, factors) {
  fields <- c("value", "lower", "upper")
  replace(cells, fields, lapply(cells[fields], scale_numbers, factors))
}

# Captures what stands before a unit in a name, the unit, and what follows it.
name_unit_pattern <- local({
  top <- "(?:(?:mc|[mun\u00b5\u03bcp])?g|[cmun\u00b5\u03bc]?molc?|[mu\u00b5\u03bc]eq)"
  bottom <- "(?:(?:100[ _.]?)?(?:[km]?g|[md]?l)|t|m[3\u00b3])(?:\\^?[-\u2212._]1|\u207b\u00b9)?"
  share <- "(?:(?:wt|mass|weight|mol|at|vol)[ _.]*)?(?:%|pcn?t|(?-i:(?<=_)pc$)|per ?cent)"
  unit <- paste0(
    "(?:", top, "(?:[ _.]*(?:/|per)[ _.]*|[ _.\u00b7]?)", bottom, "|", share,
    "|pp[mbt][vw]?|gpt|\u2030|permil|wt(?=\\.\\.))", unit_qualifier, "?"
  )
  paste0(
    "(?i)^(?|(.*?[^ _.,([-])(?:[ _.,([-]+(?:in )?|(?=%)|",
    "(?<=^[A-Z]|^[A-Z].|O|O[0-9])(?=(?:pp[mb]|pcn?t)$))(", unit, ")(?:[])]|(?![a-z0-9/]))(.*)",
    "|()(%|pp[mb](?=[ _]))[ _]*([a-z].*))$"
  )
})

# Food tables say "Iron (mg)", "iron_mg" or even "Iron_mg)". "Magnesium (Mg)" and
# "Energy (kJ/100 g)" are not such names.
name_portion_pattern <- paste0(
  "^(?!.*[(][^()]*[ _.,][^ _.,()]*g[)]_?$)",
  "(.*?[^ _.,([])(?|[ _,]*[([]((?:mc|[mu\u00b5\u03bc])?g|(?:MC|[MU])?G)[])]",
  "|[ _.,]+((?:mc|[mu\u00b5\u03bc])?g)[.)]?)(?:(?<=[]).])_)?()$"
)

# The `stem` and the `unit` of each name.
split_names <- function(names) {
  found <- list(stem = names, unit = character(length(names)))
  hint <- "(?i)%|\u2030|pp[mbt]|pc|per ?(?:cent|mil)|wt|g(?![a-fh-jnoq-su-z])|mol|eq"
  open <- which(validEnc(names) & nchar(names, "bytes") <= 200)
  open <- open[grepl(hint, names[open], perl = TRUE)]
  for (pattern in if (length(open) > 0) c(name_unit_pattern, name_portion_pattern)) {
    hit <- open[grepl(pattern, names[open], perl = TRUE)]
    # A lone "exch_mg" is magnesium.
    if (pattern == name_portion_pattern && length(hit) == 1) hit <- hit[grepl("[])]$", names[hit])]
    unit <- unit_spelling(sub(pattern, "\\2", names[hit], perl = TRUE))
    hit <- hit[!is.na(unit)]
    found$unit[hit] <- unit[!is.na(unit)]
    stem <- sub(pattern, "\\1\\3", names[hit], perl = TRUE)
    found$stem[hit] <- sub("[ _.]+$", "", stem, perl = TRUE)
    open <- setdiff(open, hit)
  }
  found
}

# The unit that each name states, as in "Cu (ppm)", "Fe_pct" or "Cu_mg_kg", or else "".
name_units <- function(names) split_names(names)$unit

name_stems <- function(names) split_names(names)$stem

# Whether each name states a unit that is no concentration, as in "Energy (kJ/100 g)".
states_other_unit <- function(names) {
  grepl(perl = TRUE, x = names, paste0(
    "(?i)[ _.([](?:kj|kcal|iu|ntu|cfu|mpn|cps|[mu\u00b5]s[/_.]cm|(?:m?bq|pci)[/_.]\\w+)(?![a-z0-9])"
  ))
}
