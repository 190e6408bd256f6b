# Compares `x` with the file's raw text, cell by cell. `in_target` gives each part's factor.
expect_as_in_file <- function(x, raw, parts, in_target, dec = ".") {
  number <- function(text) suppressWarnings(as.double(chartr(dec, ".", sub("^< ?", "", text))))
  expect_identical(dim(x), dim(raw))
  expect_identical(match(part_names(x), names(x)), parts)
  expected <- found <- list()
  for (j in seq_along(raw)) {
    text <- trimws(raw[[j]], whitespace = "[ \u00a0]")
    if (j %in% parts) {
      below <- grepl("^<|^traces$", text)
      limit <- ifelse(text == "< LOD", number(raw[[min(j + 1, ncol(raw))]]), number(text))
      column <- as_part(x[[j]])
      found[[j]] <- list(as.double(column), part_limit(column))
      expected[[j]] <- lapply(
        list(ifelse(below, 0, number(text)), ifelse(below, limit, NA)), `*`, in_target[j]
      )
    } else {
      found[[j]] <- x[[j]]
      typed <- replace(text, text %in% c("", "NA"), NA)
      expected[[j]] <- if (is.double(x[[j]])) number(text) else typed
      expect_true(is.character(x[[j]]) || all(text[is.na(x[[j]])] %in% c("", "NA", "-")))
    }
  }
  expect_equal(found, expected, tolerance = 1e-14)
}

read_raw <- function(file, ...) {
  read.table(
    text = iconv(readLines(file), "CP1252", "UTF-8"), header = TRUE, colClasses = "character",
    check.names = FALSE, quote = "\"", comment.char = "", na.strings = character(), ...
  )
}

test_that("a GEOROC extract is read cell by cell", {
  file <- shared_file("real/georoc.csv")
  raw <- read_raw(file, sep = ",", nrows = 426)[1:171]
  x <- suppressMessages(read_composition(file, units = "ppm"))
  parts <- which(grepl("\\((WT%|PPM)\\)$", names(raw)) & colSums(raw != "") > 0)
  expect_as_in_file(x, raw, unname(parts), ifelse(grepl("WT%", names(raw)), 1e4, 1))
})

test_that("the Ciqual food table is read cell by cell", {
  file <- shared_file("real/ciqual.csv")
  raw <- read_raw(file, sep = ";")
  x <- suppressMessages(read_composition(file, units = "g/100 g"))
  prefixes <- sub(".*\\((.*)g/100 g\\)$", "\\1", names(raw))
  factors <- c(1, 1e-3, 1e-6)[match(prefixes, c("", "m", "\u00b5"))]
  expect_as_in_file(x, raw, which(!is.na(factors)), factors, dec = ",")
})

test_that("a Niton export is read cell by cell", {
  file <- shared_file("real/niton.csv")
  raw <- read_raw(file, sep = ";")
  # The oxides repeat elements that are listed too.
  x <- warned(suppressMessages(read_composition(file)), "strangers")
  expect_as_in_file(
    x, raw, which(paste0(names(raw), ".Error") %in% names(raw)), rep(1, 118), dec = ","
  )
})
