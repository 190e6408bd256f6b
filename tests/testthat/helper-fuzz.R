# Random input for the cell parser and the file reader. The tests run a few rounds, and tools/fuzz.R
# many. Each fuzz_*() returns a description of every input that went wrong.

fuzz_pieces <- c(
  0:9, "00", "000", ".", ",", ";", " ", "'", "-", "+", "e", "E", "<", ">", "=", "[", "]", "(", ")",
  "/", "%", "*", "i", "U", "J", "L", "ND", "LOQ", "tr", "NA", "SZ", "MNAR", "ppm", "mg", "\t", "\"",
  "{", "}", "e308", "e-324", "e99999999999", strrep("9", 25), "\u00a0", "\u2212", "\u2264",
  "\u00b1", "\u00b5", "\ufeff"
)

random_gibberish <- function(n) {
  pieces <- c(lapply(fuzz_pieces, charToRaw), as.list(as.raw(c(1, 0x80, 0xc2, 0xe2, 0xff))))
  vapply(sample(7, n, TRUE), function(size) rawToChar(unlist(sample(pieces, size, TRUE))), "")
}

# Cells in many spellings, with the `lower` and `upper` bounds that as.double() reads.
random_spellings <- function(n) {
  digits <- function(sizes) {
    vapply(sizes, function(size) paste(sample(0:9, size, TRUE), collapse = ""), "")
  }
  pick <- function(...) sample(c(...), n, TRUE)
  number <- paste0(digits(pick(0:7)), ".", digits(pick(0:6)), pick(1:9))
  value <- as.double(number)
  form <- pick(
    "%s", "+%s", "%s J", "%s*", "<%s", "< %s", "<=%s", "\u2264%s", "%s U", "ND(%s)", "n.d. <%s",
    ">%s", ">= %s", "[%s, 1e9]"
  )
  below <- grepl("<|\u2264|U|ND", form)
  upper <- ifelse(grepl(">", form), Inf, ifelse(grepl("1e9", form), 1e9, value))
  text <- paste0(pick("", " ", "\u00a0"), sprintf(form, number), pick("", " ", "\t"))
  list(text = text, lower = ifelse(below, 0, value), upper = upper)
}

# The result of `code`, NULL after one of our errors, or any other error itself.
result_or_refusal <- function(code) {
  tryCatch(
    withCallingHandlers(
      code,
      codazero_warning = function(condition) invokeRestart("muffleWarning"),
      codazero_message = function(condition) invokeRestart("muffleMessage")
    ),
    codazero_error = function(condition) NULL, error = identity, warning = identity
  )
}

describe_failure <- function(input, result) {
  paste(
    paste(deparse(input), collapse = ""), "gave",
    if (inherits(result, "condition")) conditionMessage(result) else "a wrong result"
  )
}

fuzz_spellings <- function(n) {
  cells <- random_spellings(n)
  bounds <- part_bounds(cells$text)
  commas <- part_bounds(as_part(gsub("[.]([0-9])", ",\\1", cells$text), dec = ","))
  expected <- cbind(cells$lower, cells$upper)
  cells$text[rowSums(bounds != expected | commas != expected) > 0]
}

# Whatever is read must have possible bounds, and its text must read back as the same cell.
fuzz_gibberish <- function(n) {
  text <- random_gibberish(n)
  as.character(unlist(lapply(c(".", ","), function(dec) {
    cells <- parse_cells(text, dec)
    readable <- which(!is.na(cells$kind) & !nzchar(cells$unit) & !(cells$value < 0) %in% TRUE)
    part <- as_part(text[readable], dec = dec)
    bounds <- part_bounds(part)
    again <- part_bounds(as.character(part))
    same <- rowSums(is.na(bounds) != is.na(again) | bounds != again, na.rm = TRUE) == 0
    wrong <- !same | (bounds[, 1] < 0 | bounds[, 1] > bounds[, 2] | bounds[, 1] == Inf) %in% TRUE
    refused <- lapply(utils::head(text[is.na(cells$kind)], 10), function(cell) {
      result <- result_or_refusal(as_part(cell, dec = dec))
      if (inherits(result, "condition")) describe_failure(cell, result)
    })
    c(text[readable][wrong], refused)
  })))
}

damage_bytes <- function(bytes) {
  for (change in seq_len(sample(4, 1))) {
    at <- sample(length(bytes) + 1, 1) - 1
    inserted <- switch(sample(4, 1),
      charToRaw(sample(c(fuzz_pieces, "\n", "\r", "\n\n", ",,", "#"), 1)),
      as.raw(sample(0:255, sample(3, 1))),
      utils::head(bytes[seq_along(bytes) > at], sample(60, 1)),
      raw()
    )
    removed <- sample(c(0, 0, 1, 1, 3, 20, 1e4), 1)
    bytes <- c(bytes[seq_len(at)], inserted, bytes[seq_along(bytes) > at + removed])
  }
  bytes
}

# A damaged copy of one of `files` must give a table that prints, or one of our errors.
fuzz_files <- function(n, files) {
  as.character(unlist(lapply(sample(files, n, TRUE), function(original) {
    bytes <- damage_bytes(readBin(original, "raw", file.size(original)))
    file <- tempfile(fileext = sub("^[^.]*", "", basename(original)))
    on.exit(unlink(file))
    writeBin(bytes, file)
    result <- result_or_refusal(format(read_composition(file)))
    if (inherits(result, "condition")) describe_failure(list(basename(original), bytes), result)
  })))
}

# A table of random spellings, with any separator and line ending, must be read cell for cell.
fuzz_tables <- function(n) {
  as.character(unlist(lapply(seq_len(n), function(round) {
    rows <- sample(3:12, 1)
    cells <- random_spellings(3 * rows)
    sep <- sample(c(",", ";", "\t"), 1)
    table <- rbind(
      c("sample", "Cu", "Zn", "Pb"), cbind(paste0("s", 1:rows), matrix(cells$text, rows))
    )
    quoted <- grepl(sep, table, fixed = TRUE) | stats::runif(length(table)) < 0.2
    table[quoted] <- paste0("\"", table[quoted], "\"")
    lines <- enc2utf8(apply(table, 1, paste, collapse = sep))
    file <- tempfile(fileext = ".csv")
    on.exit(unlink(file))
    writeLines(lines, file, sep = sample(c("\n", "\r\n"), 1), useBytes = TRUE)
    result <- result_or_refusal({
      x <- read_composition(file, dec = ".")
      unname(do.call(rbind, lapply(c("Cu", "Zn", "Pb"), function(part) part_bounds(x[[part]]))))
    })
    if (!identical(result, cbind(cells$lower, cells$upper))) describe_failure(lines, result)
  })))
}

fuzzable_files <- function(folder) {
  list.files(folder, "[.](csv|tsv|txt|shared|biom)$", recursive = TRUE, full.names = TRUE)
}
