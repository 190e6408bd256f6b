# The qualifiers that laboratories put in a column of their own, and the limits that go with them.

# As word_key() spells them, beside the words that a cell itself may hold.
flag_words <- list(
  observed = c(
    "", "=", "-", "na", "<na>", "n/a", "none", "null", "~", "a", "v", "detect", "detected", "det",
    "estimate", "estimated", "est", "measured", "ok", "valid", "--", "---", "\u2013", "\u2014",
    "nan", "#n/a"
  ),
  rounded = c(
    "<=", "\u2264", "lt", "l", "lessthan", "below", "lod", "loq", "m", "detectednotquantified",
    "presentbelowquantificationlimit", "belowmethoddetectionlimit",
    "notdetectedatdetectionlimit", "notdetectedatreportinglimit", "*present<ql"
  ),
  above = c(
    ">", ">=", "\u2265", "gt", "g", "greaterthan", "above", "presentabovequantificationlimit",
    "abovequantificationlimit", "aboveoperatingrange", "*present>ql"
  ),
  missing = c("r", "ur", "rejected", "systematiccontamination")
)

# The code of the kind that each flag states, "observed" for a value or no flag; NA if unknown.
flag_kinds <- function(flag) {
  flag <- as.character(flag)
  distinct <- unique(flag)
  key <- word_key(clean_text(replace(distinct, is.na(distinct), "")))
  listed <- rep(kind_code(names(flag_words)), lengths(flag_words))
  kind <- listed[match(key, unlist(flag_words, use.names = FALSE))]
  as_cell <- parse_cells(distinct)
  # A question mark alone is a missing cell, but beside a number it only doubts it.
  word <- is.na(kind) & key != "?" & (as_cell$word | as_cell$kind %in% kind_code("missing"))
  kind[word] <- as_cell$kind[word]
  # Letters combine: U is undetected, J and E are estimated, B is in the blank, D diluted, H late.
  letters <- is.na(kind) & grepl("^[ujebdh*][ujebdh*+,;-]{0,4}$", key)
  kind[letters] <- kind_code(ifelse(grepl("u", key[letters], fixed = TRUE), "rounded", "observed"))
  kind[match(flag, distinct)]
}

known_flag_kinds <- function(flag) {
  kind <- flag_kinds(flag)
  rows <- which(is.na(kind))
  if (length(rows) > 0) {
    raise_error("flag", c(
      "Cannot read the flag in {name_rows(rows)}, such as {.val {as.character(flag[rows[1]])}}.",
      i = "Recode it: {.val {'<'}} is below a limit, {.val {'>'}} above one, {.val R} a
           rejected result, and no flag a value."
    ), rows = rows)
  }
  kind
}

# The cells of a column, given each one's `flag` and the `lower` and `upper` bounds of those that
# have no value (NA for none). The number of a flagged cell is its limit. Where there are flags, a
# missing cell without one stays missing.
apply_flags <- function(cells, flag = NULL, lower = NULL, upper = NULL) {
  size <- length(cells$value)
  cells$kind <- cells$kind %||% plain_kinds(cells$value)
  cells$lower <- cells$lower %||% rep(NA_real_, size)
  cells$upper <- cells$upper %||% rep(NA_real_, size)
  below <- cells$word %||% logical(size) & cells$kind == kind_code("rounded")
  open <- cells$kind != kind_code("observed") & cells$kind != kind_code("structural")
  if (!is.null(flag)) {
    flagged <- rep_len(known_flag_kinds(flag), size)
    cells <- flag_cells(cells, flagged)
    below <- below | flagged == kind_code("rounded")
    open <- cells$kind %in% kind_code(c("rounded", "above", "between"))
  }
  if (is.null(lower) && is.null(upper)) {
    return(cells)
  }
  bound <- function(limit) {
    limit <- rep_len(as.double(limit %||% NA), size)
    replace(limit, !open | limit %in% c(0, Inf), NA)
  }
  bound_cells(cells, bound(lower), bound(upper), below)
}

flag_cells <- function(cells, flagged) {
  below <- flagged == kind_code("rounded")
  above <- flagged == kind_code("above")
  stated_below <- cells$kind == kind_code("rounded") & !is.na(cells$upper)
  rows <- which(above & stated_below | below & cells$kind == kind_code("above"))
  if (length(rows) > 0) {
    raise_error("flag", c(
      "The flag says the opposite of its cell in {name_rows(rows)}.",
      i = "Correct one of them."
    ), rows = rows)
  }
  told_already <- (below | above) & cells$kind == kind_code("between")
  changed <- flagged != kind_code("observed") & !told_already
  numbered <- changed & cells$kind == kind_code("observed") & cells$value > 0
  cells$upper[numbered & below] <- cells$value[numbered & below]
  cells$lower[numbered & above] <- cells$value[numbered & above]
  unbounded <- changed & !below & !above
  cells$lower[unbounded] <- cells$upper[unbounded] <- NA
  cells$kind[changed] <- flagged[changed]
  cells$value[changed] <- ifelse(flagged[changed] %in% kind_code(c("missing", "mnar")), NA, 0)
  cells
}

# A limit that a cell states itself stands. A cell that is said to be `below` a limit or above one
# needs that limit before the other bound can apply.
bound_cells <- function(cells, lower, upper, below) {
  rows <- which(lower > upper)
  if (length(rows) > 0) {
    raise_error("argument", "{.arg lower} is above {.arg upper} in {name_rows(rows)}.", rows = rows)
  }
  lower[which(lower >= cells$upper | below & is.na(upper) & is.na(cells$upper))] <- NA
  above <- cells$kind == kind_code("above")
  upper[which(upper <= cells$lower | above & is.na(lower) & is.na(cells$lower))] <- NA
  cells$lower <- lower <- ifelse(is.na(cells$lower), lower, cells$lower)
  cells$upper <- upper <- ifelse(is.na(cells$upper), upper, cells$upper)
  sides <- 2L * (!is.na(lower)) + !is.na(upper)
  cells$kind[sides > 0] <- kind_code(c("rounded", "above", "between"))[sides[sides > 0]]
  cells$value[sides > 0] <- 0
  exact <- which(lower == upper)
  cells$value[exact] <- lower[exact]
  cells$kind[exact] <- kind_code("observed")
  cells$lower[exact] <- cells$upper[exact] <- NA
  cells
}
