# The number formats of an xlsx file (ECMA-376, part 1, sections 18.8.30 and 18.8.31). A format can
# change what a number means: 0.015 shows as 1.5%, 0.5 as <0.5, and 1/3 as 8:00.

# The rows and columns `at` which a format does so, those cells' `text`, and whether it is `typed`.
formatted_cells <- function(file, members, position, settings) {
  member <- function(path) {
    found <- which(tolower(members$Name) == tolower(path))[1]
    if (is.na(found)) charToRaw("<none/>") else read_member(file, members[found, ])
  }
  if (!rlang::is_installed("xml2")) {
    raise_warning("formats", c(
      "The workbook is read without its formats, so that 1.5% would be 0.015.",
      i = "Install the package {.pkg xml2} to read it as it shows."
    ))
    return(NULL)
  }
  paths <- workbook_paths(member, position)
  codes <- style_codes(xml2::read_xml(member(paths$styles)))
  telling <- which(grepl("[%<>\"\\\\\u2264\u2265]|\\[[hHmMsS]+\\]|^00+$", codes, perl = TRUE))
  cells <- styled_numbers(rawToChar(member(paths$sheet)), telling)
  text <- rep(NA_character_, nrow(cells))
  for (style in unique(cells$style)) {
    rows <- cells$style == style
    text[rows] <- shown_text(cells$value[rows], codes[style], settings)
  }
  changed <- !is.na(text)
  list(
    at = cbind(cells$row, cells$column)[changed, , drop = FALSE], text = text[changed],
    typed = !grepl("[,\"\r\n]", text[changed])
  )
}

# Attributes of the elements along a `path`, whatever their namespaces.
xml_values <- function(document, path, attribute) {
  steps <- paste0("*[local-name() = '", path, "']", collapse = "/")
  xml2::xml_attr(xml2::xml_find_all(document, paste0("//", steps)), attribute)
}

workbook_paths <- function(member, position) {
  targets <- function(path, folder) {
    links <- xml2::read_xml(member(path))
    get <- function(attribute) xml_values(links, "Relationship", attribute)
    whole <- ifelse(
      startsWith(get("Target"), "/"), get("Target"), paste0(folder, "/", get("Target"))
    )
    list(id = get("Id"), type = basename(get("Type")), path = sub("^\\.?/", "", whole))
  }
  root <- targets("_rels/.rels", ".")
  book <- root$path[root$type == "officeDocument"][1]
  links <- targets(sub("([^/]*)$", "_rels/\\1.rels", book), dirname(book))
  id <- xml_values(xml2::read_xml(member(book)), c("sheets", "sheet"), "id")[position]
  list(sheet = links$path[match(id, links$id)], styles = links$path[match("styles", links$type)])
}

# The format of each style. Of those that are built in, only percentages and durations matter.
style_codes <- function(styles) {
  ids <- c(xml_values(styles, c("numFmts", "numFmt"), "numFmtId"), 9, 10, 46)
  codes <- c(xml_values(styles, c("numFmts", "numFmt"), "formatCode"), "0%", "0.00%", "[h]:mm:ss")
  codes[match(xml_values(styles, c("cellXfs", "xf"), "numFmtId"), ids)]
}

# The `row`, `column`, `style` and `value` of the numbers that have one of the `styles`. A tree of a
# large sheet's XML would take gigabytes, so its tags are searched for.
styled_numbers <- function(xml, styles) {
  Encoding(xml) <- "bytes"
  attribute <- function(name, value) {
    paste0("(?=(?:[^>]*?\\s", name, "\\s*=\\s*[\"']", value, ")?)")
  }
  found <- gregexpr(perl = TRUE, useBytes = TRUE, text = xml, pattern = paste0(
    "<(?:\\w+:)?(row|c)(?=[\\s/>])", attribute("r", "([A-Z]*)([0-9]+)"), attribute("s", "([0-9]+)"),
    attribute("t", "([^n\"'])"),
    "[^>]*(?:(?<!/)>\\s*(?:<(?:\\w+:)?f[^>]*(?:/>|>[^<]*<[^>]*>)\\s*)?",
    "<(?:\\w+:)?(v|is)(?:\\s[^>]*)?>([^<]*))?"
  ))[[1]]
  starts <- attr(found, "capture.start")
  sizes <- attr(found, "capture.length")
  captured <- function(k, tags = TRUE) {
    if (length(starts[tags, k]) == 0) {
      return(character())
    }
    substring(xml, starts[tags, k], starts[tags, k] + sizes[tags, k] - 1)
  }
  opens_row <- sizes[, 1] == 3
  # A tag without its place follows the one before it.
  row <- count_on(as.double(captured(3)), opens_row)
  column <- count_on(replace(column_numbers_of(captured(2)), opens_row, 0), !opens_row)
  filled <- sizes[, 6] > 0
  if (max(0, row[filled]) * max(0, column[filled]) > most_workbook_cells) reject_workbook_size()
  numbers <- which(filled & sizes[, 5] <= 0 & length(styles) > 0)
  style <- 1 + pmax(0, as.double(captured(4, numbers)), na.rm = TRUE)
  numbers <- numbers[style %in% styles]
  cells <- data.frame(
    row = row[numbers], column = column[numbers], style = style[style %in% styles],
    value = suppressWarnings(as.double(captured(7, numbers)))
  )
  cells[is.finite(cells$value), ]
}

# Fills each NA with the last known number, plus the `steps` since then.
count_on <- function(known, steps) {
  last <- 1 + cummax(seq_along(known) * !is.na(known))
  c(0, known)[last] + cumsum(steps) - c(0, cumsum(steps))[last]
}

# "A" is 1 and "AA" is 27.
column_numbers_of <- function(letters) {
  distinct <- setdiff(letters, "")
  number_of <- function(name) Reduce(function(a, b) 26 * a + b, utf8ToInt(name) - 64)
  vapply(distinct, number_of, 0, USE.NAMES = FALSE)[match(letters, distinct)]
}

# The text that numbers have under a format, with all their digits; NA where it is just the number.
shown_text <- function(numbers, code, settings) {
  tokens <- format_tokens(code)
  sections <- split(replace(tokens, tokens == ";", ""), cumsum(tokens == ";"))
  sections <- utils::head(vapply(sections, paste, "", collapse = "", USE.NAMES = FALSE), 3)
  chosen <- choose_sections(numbers, sections)
  text <- rep(NA_character_, length(numbers))
  for (k in unique(chosen)) {
    text[chosen == k] <- section_text(numbers[chosen == k], sections[k], k == 2, settings)
  }
  text
}

# Sections are for positive numbers, negative ones and zero, unless they state their conditions.
choose_sections <- function(numbers, sections) {
  conditions <- regmatches(sections, regexec("\\[(<=|>=|<>|<|>|=)(-?[0-9.]+)\\]", sections))
  defaults <- list(
    list(), list(c("", ">=", "0")), list(c("", ">", "0"), c("", "<", "0"))
  )[[length(sections)]]
  chosen <- rep(length(sections), length(numbers))
  for (k in rev(seq_along(sections))) {
    condition <- if (length(conditions[[k]]) > 0) conditions[[k]] else defaults[k][[1]]
    if (is.null(condition)) next
    compare <- match.fun(switch(condition[2], "=" = "==", "<>" = "!=", condition[2]))
    chosen[compare(numbers, as.double(condition[3]))] <- k
  }
  chosen
}

# A format's pieces: quoted text, brackets, a character with its prefix, or one character.
format_tokens <- function(code) {
  pattern <- "\"[^\"]*\"|\\[[^]]*\\]|[\\\\_*].|(?i:general)|."
  regmatches(code, gregexpr(pattern, code, perl = TRUE))[[1]]
}

section_text <- function(numbers, section, unsigned, settings) {
  tokens <- format_tokens(section)
  if (any(grepl("^\\[[hHmMsS]+\\]$", tokens))) {
    add_note(settings, "Durations are read as hours.")
    sprintf("%.15g", 24 * numbers)
  } else if (any(grepl("^[dhmsyDHMSY]$", tokens))) {
    NA
  } else if (grepl("^0{2,99}$", section)) {
    ifelse(numbers == round(numbers), sprintf("%0*.0f", nchar(section), numbers), NA)
  } else {
    text_around_numbers(numbers, tokens, unsigned)
  }
}

text_around_numbers <- function(numbers, tokens, unsigned) {
  digits <- grep("^(?:[0#?]|(?i:general))$", tokens, perl = TRUE)
  literal <- gsub("^[\\\\\"]|\"$", "", tokens, perl = TRUE)
  literal[c(digits, grep("^[[_*]|^,$", tokens))] <- ""
  join <- function(at) trimws(paste(literal[at], collapse = ""))
  if (length(digits) == 0) {
    # Accountants show a zero as a dash.
    return(if (join(TRUE) %in% c("", "-")) NA else join(TRUE))
  }
  before <- join(seq_len(digits[1]))
  after <- sub("^[.] *", "", join(-seq_len(max(digits))))
  # Currencies and the like add nothing that we read.
  sign <- gsub("[^<>=\u2264\u2265]", "", before)
  suffix <- if (!is.na(unit_size(after)) || after %in% c("U", "UJ")) paste0(" ", after) else ""
  if (sign == "" && suffix == "") {
    return(NA)
  }
  if (unsigned && !grepl("^[-(]", before)) numbers <- abs(numbers)
  paste0(sign, sprintf("%.15g", numbers * 100^sum(tokens == "%")), suffix)
}
