# From a file to a sheet: the matrix `text` of its cells, the `lines` and `fields` of each row, the
# separator `sep` of a text file, and which cells of a workbook are `typed` as numbers.

most_bytes <- 2^30
most_cells <- 1e8

reject_file <- function(problem, hint, .envir = parent.frame()) {
  raise_error("file", c(problem, i = hint), .envir = .envir)
}

reject_size <- function() {
  raise_error("too_large", c(
    "The file has more than 1 GB or 100 million cells.",
    i = "Split it, or store it as HDF5: see {.help codazero::codazero_containers}."
  ))
}

check_file <- function(file) {
  if (!rlang::is_string(file)) reject_argument("file", "the path of a file", file)
  if (!utils::file_test("-f", file) || file.access(file, 4) != 0) {
    reject_file("There is no readable file {.val {file}}.", "Check the path.")
  }
  if (file.size(file) > most_bytes) reject_size()
}

read_sheet <- function(file, sep, encoding, sheet) {
  check_file(file)
  magic <- paste(readBin(normalizePath(file), "raw", 4), collapse = "")
  if (magic %in% c("504b0304", "d0cf11e0")) {
    return(read_workbook(file, sheet, if (magic == "504b0304") "read_xlsx" else "read_xls"))
  }
  if (!is.null(sheet)) raise_error("argument", "{.arg sheet} is for workbooks, and this is text.")
  content <- decode_bytes(read_bytes(file, startsWith(magic, "1f8b")), encoding)
  if (!is.null(sep) && !(rlang::is_string(sep) && nchar(sep, "bytes") <= 1)) {
    reject_argument("sep", "one character, or \"\" for spaces", sep)
  }
  split_text(content, sep %||% find_separator(content))
}

# gzfile() reads plain, gzip, bzip2 and xz files alike.
read_bytes <- function(file, gzipped) {
  damaged <- function(condition) {
    reject_file("The compressed file is damaged or cut short.", "Copy or download it again.")
  }
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  chunks <- list(raw())
  repeat {
    chunk <- tryCatch(readBin(connection, "raw", 2^24), warning = damaged, error = damaged)
    if (length(chunk) == 0) break
    chunks <- c(chunks, list(chunk))
    if (sum(lengths(chunks)) > most_bytes) reject_size()
  }
  bytes <- unlist(chunks)
  if (gzipped) {
    # A gzip file ends with the length of its last member, and R reads a cut one without a word.
    ending <- utils::tail(readBin(normalizePath(file), "raw", file.size(file)), 4)
    if (sum(as.integer(ending) * 256^(seq_along(ending) - 1)) > length(bytes)) damaged()
  }
  bytes
}

marked_encoding <- function(bytes) {
  start <- paste(utils::head(bytes, 4), collapse = "")
  marks <- c(
    "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-16LE" = "fffe", "UTF-16BE" = "feff"
  )
  # Without a mark, UTF-16 shows in the zero bytes of its digits.
  nuls <- which(utils::head(bytes, 2000) == 0)
  unmarked <- if (length(nuls) > min(length(bytes), 2000) / 4) {
    if (mean(nuls %% 2) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
  c(names(marks)[startsWith(start, marks)], unmarked, NA)[1]
}

# One UTF-8 string, with "\n" at the end of each line.
decode_bytes <- function(bytes, encoding) {
  marked <- marked_encoding(bytes)
  for (from in encoding %||% if (is.na(marked)) c("UTF-8", "CP1252", "latin1") else marked) {
    # iconv() fails on an unknown encoding and on a zero byte, and gives NA for other bad bytes.
    content <- tryCatch(iconv(list(bytes), from, "UTF-8"), error = function(condition) NA)
    if (!is.na(content) && validUTF8(content)) {
      if (is.null(encoding) && from %in% c("CP1252", "latin1")) check_western(bytes)
      content <- gsub("\\r\\n?", "\n", content, perl = TRUE, useBytes = TRUE)
      return(gsub("^(?:\\xef\\xbb\\xbf)+|\\x1a$", "", content, perl = TRUE, useBytes = TRUE))
    }
  }
  reject_file(
    "The file is not {encoding %||% 'UTF-8, UTF-16 or Windows-1252'} text, and no workbook.",
    "If it is text, name its {.arg encoding}."
  )
}

# Any bytes decode as Windows-1252. UTF-8's sequences, or long runs of high bytes, show that they
# are something else.
check_western <- function(bytes) {
  foreign <- "[\\xc2\\xc3\\xce][\\x80-\\xbf]|\\xe2\\x80[\\x80-\\xbf]|[\\x80-\\xff]{4}"
  at <- regexpr(foreign, rawToChar(bytes), perl = TRUE, useBytes = TRUE)
  if (at > 0) {
    reject_file(
      "Line {1 + sum(bytes[seq_len(at)] == 10)} is not in the encoding of the rest of the file, or
       that is neither UTF-8 nor Windows-1252.",
      "Name it, as in {.code encoding = \"GBK\"} or {.code encoding = \"CP1252\"}."
    )
  }
}

# The separator that makes the most cells of the first lines into measurements.
find_separator <- function(content) {
  start <- rawToChar(utils::head(charToRaw(content), 2e5))
  lines <- gsub("\"[^\"]*[,;|\t][^\"]*\"(?=[,;|\t]|$)", "0", perl = TRUE, useBytes = TRUE,
                utils::head(strsplit(start, "\n", fixed = TRUE, useBytes = TRUE)[[1]], 200))
  candidates <- c("\t", ";", "|", ",")
  scores <- vapply(candidates, function(sep) {
    cells <- strsplit(lines, sep, fixed = TRUE, useBytes = TRUE)
    cells <- unlist(cells[lengths(cells) > 1])
    sum(grepl("^[ \"]*[<>-]? ?[0-9.,' ]+([eE][+-]?[0-9]+)?[ \"%]*$", cells, useBytes = TRUE)) +
      length(cells) / 1e6
  }, 0)
  if (max(scores) > 0) candidates[which.max(scores)] else ""
}

split_text <- function(content, sep) {
  if (grepl("\"", content, fixed = TRUE, useBytes = TRUE)) {
    # A quote that does not enclose a whole cell, as in 12", would swallow the lines after it.
    edge <- paste0("[\\n", if (sep == "") " \\t" else sprintf("\\x%s", charToRaw(sep)), "]")
    enclosing <- paste0("(?:^|(?<=", edge, ")) *\"(?:[^\"]++|\"\")*+\" *?(?=", edge, "|$)")
    content <- gsub(
      paste0(enclosing, "(*SKIP)(*F)|\""), "\001", content, perl = TRUE, useBytes = TRUE
    )
  }
  bytes <- c(charToRaw(content), charToRaw("\n"))
  reading <- function(reader, ...) {
    connection <- rawConnection(bytes)
    on.exit(close(connection))
    reader(connection, sep = sep, quote = "\"", blank.lines.skip = FALSE, comment.char = "", ...)
  }
  fields <- reading(utils::count.fields)
  width <- max(1, fields, na.rm = TRUE)
  if (as.double(width) * length(fields) > most_cells) reject_size()
  columns <- reading(
    scan,
    what = rep(list(""), width), nmax = length(fields), fill = TRUE, multi.line = FALSE,
    na.strings = character(), quiet = TRUE, encoding = "UTF-8"
  )
  text <- matrix(unlist(columns), ncol = width)
  # A row that spans lines has its count on the last of them.
  lines <- which(!is.na(fields))[seq_len(nrow(text))]
  list(text = text, lines = lines, fields = fields[lines], sep = sep)
}

read_workbook <- function(file, sheet, reader) {
  check_installed("readxl", "to read a workbook")
  columns <- tryCatch(
    {
      if (reader == "read_xlsx" && sum(utils::unzip(file, list = TRUE)$Length) > most_bytes) {
        reject_size()
      }
      getExportedValue("readxl", reader)(
        file,
        sheet = sheet, range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE,
        col_types = "list", progress = FALSE, .name_repair = "minimal"
      )
    },
    error = function(condition) {
      if (inherits(condition, "codazero_error")) rlang::cnd_signal(condition)
      reject_file(
        "Cannot read the workbook: {condition_note(condition)}",
        "Check {.arg sheet}. A zip archive or an ods file must be unpacked or saved as xlsx."
      )
    }
  )
  cells <- unlist(columns, recursive = FALSE, use.names = FALSE)
  typed <- vapply(cells, is.numeric, NA)
  text <- character(length(cells))
  text[typed] <- exact_text(as.double(unlist(cells[typed])))
  text[!typed] <- vapply(
    cells[!typed], function(cell) if (is.na(cell)) "" else as.character(cell), ""
  )
  size <- dim(columns)
  list(text = array(text, size), typed = array(typed, size), lines = seq_len(size[1]))
}
