# Files with a row for each sample and analyte: which column is which, and what makes a sample.

name_keys <- function(names) header_key(name_stems(names))

# For each role, the positions of the columns whose names fit it.
find_roles <- function(names) {
  keys <- name_keys(names)
  roles <- c("part", "value", "flag", "limit", "unit", "limit_unit", "qualifier")
  lapply(stats::setNames(nm = roles), function(role) {
    patterns <- paste0("^(?:", word_lists[[paste("result", role)]], ")$")
    unique(unlist(lapply(patterns, grep, keys, perl = TRUE)))
  })
}

# NULL unless the names are those of a long table. With its `body`, the cells show the columns of
# analytes and of flags that have other names.
long_roles <- function(names, body = NULL) {
  roles <- if (length(names) <= 500) find_roles(names)
  if (length(roles$value) > 0 && !is.null(body)) roles <- with_roles_by_cells(roles, body)
  if (length(roles$part) == 0 || length(roles$value) == 0) {
    return(if (!is.null(body)) roles_by_shape(body))
  }
  # A wide table may have a column "Element" too, but then it has columns of parts beside it.
  others <- grep("(?i)^.$|medium", names[-unlist(roles)], perl = TRUE, value = TRUE, invert = TRUE)
  if (sum(is_analyte(others) | name_units(others) != "") >= 2) {
    return(NULL)
  }
  single <- c("part", "value", "unit", "limit_unit")
  replace(roles, single, lapply(roles[single], utils::head, 1))
}

# One column of numbers is no composition. Beside labels that each repeat, and whose pairs do not,
# it is a list.
roles_by_shape <- function(body) {
  if (length(body$names) > 6) {
    return(NULL)
  }
  numeric <- count_numbers(body$tally) > 0 & is_mostly_measured(body$tally)
  unnamed <- is.na(name_traits(body$names)$reason)
  value <- which(numeric & (unnamed | seq_along(numeric) == length(numeric)))
  labels <- lapply(
    seq_along(numeric), function(j) if (length(value) == 1) column_text(body$sheet, j)
  )
  repeats <- setdiff(which(vapply(labels, anyDuplicated, 0L) > 0), value)
  headings <- name_words(body$names[repeats])
  named <- repeats[has_word(headings, "counted thing", after = "(?:_id|_name)?$")]
  part <- c(named, rev(repeats[repeats < value[1] & !numeric[repeats] & unnamed[repeats]]))[1]
  keys <- setdiff(repeats, part)
  if (!is.na(part) && length(keys) > 0 && !anyDuplicated(do.call(paste, labels[c(keys, part)]))) {
    list(part = part, value = value)
  }
}

with_roles_by_cells <- function(roles, body) {
  open <- setdiff(which(count_numbers(body$tally) == 0), unlist(roles))
  if (length(roles$part) == 0) {
    rows <- spread_rows(seq_along(body$labels))
    roles$part <- Filter(function(j) lists_analytes(column_text(body$sheet, j, rows)), open)
  }
  holds <- function(j) holds_flags(column_text(body$sheet, j), body$names[j])
  replace(roles, "unnamed_flag", list(Filter(holds, setdiff(open, roles$part))))
}

# Letters alone, such as N, P and K, may as well be treatments or horizons.
lists_analytes <- function(text) {
  names <- setdiff(text, "")
  analytes <- is_analyte(names)
  sum(analytes & nchar(names) > 1) > 1 && mean(analytes) >= 0.7 && anyDuplicated(text) > 0
}

# The roles of a body's columns, if it is to be turned into a wide table.
detect_results <- function(source, settings) {
  body <- source$body
  roles <- if (!isFALSE(settings$long)) long_roles(body$names, body)
  if (isTRUE(settings$long) && is.null(roles)) {
    raise_error("names", c(
      "Cannot tell which columns hold the analytes and the results.",
      i = "Read the file with {.code long = FALSE}, and name them in {.fn pivot_parts}."
    ))
  }
  # Whoever names the column of results takes the table as it stands.
  named <- body$names[roles$value] %in% c(settings$parts, settings$text)
  if (is.null(settings$long) && (any(named) || length(body$labels) == 0)) NULL else roles
}

read_results <- function(source, roles, settings) {
  body <- without_controls(source$body, settings, long = TRUE)
  text <- function(j) column_text(body$sheet, j)
  filled <- which(count_shapes(body$tally, "empty") < length(body$labels))
  others <- setdiff(filled, unlist(roles))
  codes <- lapply(others, function(j) vctrs::vec_group_id(text(j)))
  analyte <- do.call(paste, lapply(c(roles$part, roles$qualifier), text))
  analyte <- vctrs::vec_group_id(analyte)
  found <- find_samples(codes, body$names[others], analyte)
  first <- which(!duplicated(found$sample))
  # What is the same for all results of each sample describes the sample.
  constant <- vapply(codes, function(code) all(code == code[first][found$sample]), NA)
  keys <- body$names[others[found$keys]]
  add_note(
    settings, "The file lists results one by one. Each ", body$names[roles$part],
    " is now a column",
    if (length(keys) > 0) paste0(", and a sample is known by ", enumerate("column", keys)), ". ",
    if (length(roles$unnamed_flag) > 0) paste0(
      "Non-detects are read from ", enumerate("column", body$names[roles$unnamed_flag]), ". "
    ),
    if (!all(constant)) paste0(
      "Left out: ", enumerate("column", body$names[others[!constant]]), ". "
    ),
    "`long = FALSE` reads the file as it stands, for `pivot_parts()`."
  )
  front <- plain_columns(cut_body(body, first, others[constant]), settings)
  results <- sheet_results(body, roles, keys, settings)
  frame <- build_frame(pivot_results(results, roles, found$sample, front, settings), settings)
  # Scripts may go on to pivot a list that only its shape gives away (see is_pivoted()).
  if (length(roles) == 2) attr(frame, "coda_schema")$listed <- body$names[unlist(roles)]
  frame
}

# The `results` of R/pivot-results.R, from a sheet.
sheet_results <- function(body, roles, keys, settings) {
  sheet <- body$sheet
  numeric <- c(roles$value, roles$limit)
  read <- numbers_by_mark(cut_sheet(sheet, columns = numeric), settings$dec)
  traits <- Map(column_traits, list(sheet), numeric, read$dec)
  for (k in seq_along(numeric)) {
    reject_marks(
      read$fault[k], traits[[k]], sheet_rejecter(sheet, numeric[k], body$names[numeric[k]])
    )
  }
  has <- function(trait) has_trait(traits[[1]], trait)
  new_results(
    names = body$names, text = function(j) column_text(sheet, j), place = "line", keys = keys,
    places = cell_lines(sheet, seq_along(sheet$down)), cells = cells_of_column(read$columns[[1]]),
    unreadable = has("unreadable"), marked = has("special"), quantified = has("quantified"),
    cell_units = if (any(has("unit"))) c(cpp_sheet_units(cut_sheet(sheet, columns = roles$value))),
    numbers = function(j) stated_numbers(read$columns[[match(j, numeric)]])
  )
}

# Columns that are no parts, with the types that they would have in a wide table.
plain_columns <- function(body, settings) {
  if (length(body$names) == 0) {
    return(list())
  }
  own <- list(
    dec = settings$dec, duplicates = "rename", text = intersect(settings$text, body$names)
  )
  draft <- wide_draft(body, own)
  columns <- lapply(seq_along(draft$names), function(j) {
    words <- is_part(draft$columns[[j]]) && count_numbers(body$tally[j, , drop = FALSE]) == 0
    if (words) text_column(j, draft) else other_column(j, draft, FALSE)
  })
  stats::setNames(columns, draft$names)
}

sample_code_names <- "^(?:(?:activity){1,2}id(?:entifier)?|syssamplecode)$"
place_words <- "(^|_)(site|station|location|well)(_|$)"

# Each result's `sample`, and the `keys` among the columns whose `codes` and `names` are given.
find_samples <- function(codes, names, analyte) {
  words <- name_words(names)
  levels <- vapply(codes, max, 0)
  # A column that numbers the results, or describes the analytes, says nothing of samples.
  follows <- vapply(codes, function(code) all(code == code[match(analyte, analyte)]), NA)
  counts_results <- levels == length(analyte) & max(analyte) > 1 & !grepl(place_words, words)
  open <- which(!follows & !counts_results)
  usable <- open[!has_word(words[open], "result note", "", "")]
  keys <- grep(sample_code_names, name_keys(names), perl = TRUE)
  if (length(keys) == 0) keys <- usable[has_word(words[usable], "sample key", "(?:^|_)", "(?:_|$)")]
  if (length(keys) == 0) keys <- utils::head(c(usable, open[grepl("sample|id", words[open])]), 1)
  combine <- function(a, b) vctrs::vec_group_id(a + max(a) * (b - 1))
  sample <- Reduce(combine, codes[keys], rep(1L, length(analyte)))
  # Another column is a key too if it turns repeated results into further samples of the usual size.
  for (k in setdiff(usable, keys)) {
    distinct <- max(combine(sample, analyte))
    if (distinct == length(analyte)) break
    finer <- combine(sample, codes[[k]])
    gained <- max(combine(finer, analyte)) - distinct
    if (gained > 1 && gained > 0.6 * (max(finer) - max(sample)) * distinct / max(sample)) {
      sample <- finer
      keys <- c(keys, k)
    }
  }
  list(sample = c(sample), keys = sort(keys))
}
