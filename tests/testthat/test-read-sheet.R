lines <- c("id,Cu,Zn", "\u00e9\u20ac,1.5,<2", "b,3,4")
expected <- data.frame(id = c("\u00e9\u20ac", "b"), Cu = c(1.5, 3), Zn = as_part(c("<2", "4")))
read_plain <- function(...) forget_parts(read_text(...))

test_that("encodings, line ends and separators make no difference", {
  for (to in c("UTF-8", "CP1252", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    for (mark in c("", "\ufeff")[to != c("UTF-32LE", "CP1252")]) {
      recode <- function(bytes) iconv(list(bytes), "UTF-8", to, toRaw = TRUE)[[1]]
      for (ending in c("\n", "\r\n", "\r")) {
        marked <- paste0(c(mark, "", ""), lines)
        expect_identical(read_plain(marked, bytes = recode, ending = ending), expected)
      }
    }
  }
  for (sep in c(";", "\t", "|", " , ", "   ")) expect_identical(
    read_plain(gsub(",", sep, lines)), expected
  )
})

test_that("compressed files are read, unless they are cut short", {
  file <- withr::local_tempfile()
  for (open in list(xzfile, bzfile, gzfile)) {
    connection <- open(file, "wb")
    writeLines(c(lines, paste0("c", 1:500, ",", 1:500, ",7")), connection, useBytes = TRUE)
    close(connection)
    expect_identical(forget_parts(read_composition(file))[1:2, ], expected)
  }
  writeBin(head(readBin(file, "raw", 1e5), -200), file)
  expect_error(read_composition(file), "cut short", class = "codazero_error_file")
})

test_that("the one table in a zip archive is read", {
  skip_if(!nzchar(Sys.which("zip")))
  withr::local_dir(withr::local_tempdir())
  writeLines(lines, "results.csv", useBytes = TRUE)
  utils::zip("results.zip", "results.csv", flags = "-q", zip = "zip")
  expect_identical(forget_parts(read_composition("results.zip")), expected)
})

test_that("quotes enclose cells, and stray ones swallow nothing", {
  x <- read_text("id,a,b", "12\" core,1,2", "\"x, \"\"y\"\"\nz\",3,4", "6\" core,5,6")
  expect_identical(x$id, c("12\" core", "x, \"y\"\nz", "6\" core"))
  expect_identical(x$b, c(2, 4, 6))
})

test_that("tabs win over what abounds within their cells", {
  x <- read_text("id\texons\ta\tb", "x\t1;1;1;1;1;1\t1\t2", "y\t2;2;2;2;2\t3\t4")
  expect_identical(x$b, c(2, 4))
})

test_that("random fields are split as read.csv() splits them, with any number of threads", {
  withr::local_seed(1)
  pieces <- c("a", "b c", ",", "\"", "\n", "\u00e9", ";", "#")
  ids <- replicate(3000, paste0("s", paste(sample(pieces, 4, TRUE), collapse = ""), "."))
  table <- data.frame(id = ids, matrix(signif(rlnorm(36000, sd = 4), 7), 3000))
  file <- withr::local_tempfile()
  write.csv(table, file, row.names = FALSE, fileEncoding = "UTF-8")
  for (threads in 1:2) {
    withr::local_options(codazero.threads = threads)
    expect_identical(forget_parts(read_composition(file)), read.csv(file, encoding = "UTF-8"))
  }
})

test_that("what is no table is refused", {
  expect_error(read_composition(tempfile()), class = "codazero_error_file")
  expect_error(read_text("", ending = ""), class = "codazero_error_file")
  expect_error(read_text("words"), class = "codazero_error_file")
  expect_error(read_lines("a,b", parts_in_rows = TRUE), class = "codazero_error_file")
  expect_error(read_lines("a,b", header = FALSE), class = "codazero_error_file")
  expect_error(
    read_text("x", bytes = function(bytes) as.raw(c(0:255, 0:255))), class = "codazero_error_file"
  )
  expect_error(read_text(strrep(",1", 2e4), rep("1,2", 6000)), class = "codazero_error_too_large")
})

test_that("another encoding is asked for, not misread", {
  cyrillic <- c("id,a,b", "\u043f\u0440\u043e\u0431\u0430,1,2")
  recode <- function(bytes) iconv(list(bytes), "UTF-8", "CP1251", toRaw = TRUE)[[1]]
  expect_error(read_text(cyrillic, bytes = recode), "Line 2", class = "codazero_error_file")
  result <- read_text(cyrillic, bytes = recode, args = list(encoding = "CP1251"))
  expect_identical(result$id, substr(cyrillic[2], 1, 5))
  expect_error(read_text(lines, bytes = function(bytes) c(as.raw(235), bytes)), "encoding")
})
