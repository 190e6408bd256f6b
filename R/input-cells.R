cell_kinds <- c("observed", "rounded", "structural", "missing", "mnar")

kind_code <- function(kind) match(kind, cell_kinds)

# The kinds that bare numbers have.
plain_kinds <- function(values) {
  kind <- rep(kind_code("observed"), length(values))
  kind[values == 0] <- kind_code("rounded")
  kind[is.na(values)] <- kind_code("missing")
  kind
}

# Cells that are a word, in lower case and without spaces or full stops.
cell_words <- c(
  "<lod" = "rounded", "<loq" = "rounded", "<dl" = "rounded", "<mdl" = "rounded",
  nd = "rounded", bdl = "rounded", trace = "rounded", tr = "rounded",
  sz = "structural", mnar = "mnar",
  na = "missing", "n/a" = "missing", nan = "missing", null = "missing", missing = "missing",
  "-" = "missing", "?" = "missing"
)

# Reads text as cells: their `value`, `kind` (NA if unreadable) and `limit`, and whether the cell
# was a `word`. A negative number is read as such, for the caller to judge.
parse_cells <- function(text, dec = ".") {
  distinct <- unique(text)
  clean <- tolower(trimws(iconv(enc2utf8(distinct), "UTF-8", "UTF-8", sub = "?!")))
  below <- grepl("^(nd)? *<", clean)
  digits <- sub("^(nd)? *< *", "", clean)
  pattern <- paste0("^[+-]?([0-9]+[", dec, "]?[0-9]*|[", dec, "][0-9]+)(e[+-]?[0-9]+)?$")
  number <- rep(NA_real_, length(clean))
  valid <- grepl(pattern, digits)
  number[valid] <- as.double(chartr(dec, ".", digits[valid]))
  number[is.infinite(number) | (below & number <= 0)] <- NA

  value <- replace(number, below, 0)
  kind <- replace(plain_kinds(value), is.na(number), NA)
  word <- kind_code(cell_words[gsub("[ .]", "", clean)])
  kind[!is.na(word)] <- word[!is.na(word)]
  kind[is.na(clean) | clean == ""] <- kind_code("missing")
  value[kind %in% kind_code(c("rounded", "structural"))] <- 0
  at <- match(text, distinct)
  list(
    value = value[at], kind = kind[at], limit = replace(number, !below, NA)[at],
    word = !is.na(word[at])
  )
}

check_cells <- function(cells, text, column = NULL) {
  bad <- which(is.na(cells$kind))
  if (length(bad) > 0) {
    place <- paste0(name_rows(bad), if (!is.null(column)) paste(" of column", column))
    raise_error("cell", c(
      "Cannot read {place}, such as {.val {text[bad[1]]}}.",
      i = "A cell is a number, a non-detect such as {.val <0.5} or {.val n.d.}, or missing.",
      i = "For decimal commas use {.code as_part(dec = \",\")}."
    ), rows = bad, parts = column)
  }
  cells
}
