# Cells of a part that the user must judge: negative numbers, codes such as 9999, and cells above a
# limit.

nines_codes <- c(9999, 99999, 999999)

# Codes for a missing value: -99, -999.25, -8888, or a number far beyond the column's values.
is_sentinel <- function(numbers, largest) {
  digits <- sprintf("%.10g", -numbers)
  grepl("^(?:9{2,}(?:\\.9+|\\.25)?|([1-8])\\1{2,}|9{3,}[0-8]|3276[78])$", digits, perl = TRUE) |
    (grepl("^9(\\.9+)?$", digits) & -numbers > largest) | -numbers > max(999, 100 * largest)
}

# Whether a column's negative `values` are an instrument's noise around 0. Limits that are written
# as negative numbers repeat themselves, and no measurement lies under all of them.
is_noise <- function(values) {
  sizes <- -values[which(values < 0)]
  rest <- values[which(values >= 0)]
  length(sizes) > 0 && max(sizes) <= 5 * max(0, rest) &&
    (min(rest) < min(sizes) || length(unique(sizes)) > 3)
}

without_negatives <- function(draft, j, settings) {
  cells <- cells_of_column(draft$columns[[j]])
  negative <- !is.na(cells$value) & cells$value < 0
  reject <- draft$rejecter(j)
  if (settings$negative == "missing") {
    cells$kind[negative] <- kind_code("missing")
    cells$value[negative] <- NA
    return(column_of_cells(cells, is_part(draft$columns[[j]])))
  }
  coded <- replace(
    negative, negative, is_sentinel(cells$value[negative], max(0, cells$value, na.rm = TRUE))
  )
  reject(coded, "negative", settings$advice$sentinel, code = draft$text(j)[which(coded)[1]])
  if (settings$negative == "error") {
    reject(negative, "negative", c(
      settings$advice$negative, i = if (is_noise(cells$value)) settings$advice$noise
    ))
  }
  # Limits repeat themselves, and coordinates do not.
  distinct <- length(unique(cells$value[negative]))
  limits <- settings$negative == "limit"
  varied <- distinct > max(3, 0.8 * sum(!is.na(cells$value)))
  if (limits && !is.character(settings$parts) && varied) {
    reject(negative, "negative", c(
      "{cell} is one of many different negative numbers, which are hardly limits.",
      i = "Name the parts in {.arg parts}, with this column or without it."
    ))
  }
  cells$kind[negative] <- kind_code("rounded")
  if (limits) cells$upper[negative] <- -cells$value[negative]
  cells$value[negative] <- 0
  column_of_cells(cells, TRUE)
}

warn_nines <- function(draft, columns, settings) {
  codes <- vapply(columns, function(j) {
    values <- cells_of_column(draft$columns[[j]])$value
    top <- max(0, values, na.rm = TRUE)
    rest <- max(0, values[values < top], na.rm = TRUE)
    if (top %in% nines_codes && rest > 0 && top > 20 * rest) top else NA
  }, 0)
  names <- draft$names[columns[!is.na(codes)]]
  if (length(names) > 0) {
    code <- sprintf("%.0f", codes[!is.na(codes)][1])
    raise_warning("sentinel", c(
      "{code} is taken as measured, though far above the rest of {enumerate('column', names)}.",
      settings$advice$sentinel[-1]
    ), parts = names)
  }
}

without_above <- function(draft, parts, above) {
  for (j in which(vapply(draft$columns, is_part, NA))) {
    draft$columns[[j]] <- change_column(draft$columns[[j]], function(cells) {
      over <- cells$kind == kind_code("above")
      if (above == "error") {
        draft$rejecter(j)(over & j %in% parts, "cell", c(
          "{cell} is above a limit.",
          i = "Use {.code above = \"keep\"}, {.code \"missing\"} or {.code \"limit\"}."
        ))
        return(cells)
      }
      cells$value[over] <- if (above == "limit") cells$lower[over] else NA
      cells$kind[over] <- kind_code(ifelse(is.na(cells$value[over]), "mnar", "observed"))
      cells$lower[over] <- NA
      cells
    })
  }
  draft
}
