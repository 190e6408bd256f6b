awkward <- c(
  "=1+1", "+x", "-5", "@home", "'=a", " padded ", "a,b;c", "say \"hi\"", "two\nlines", "NA", "007",
  "#1",
  "<5", "Total", "caf\u00e9 \u00b5", "_x0041_", "[part]", "1,5"
)

random_table <- function(rows) {
  kinds <- c(
    "12.5", "1.234", "0.1", "<0.5", "<1.125", "<LOD", ">100", ">ULOQ", "[0.5, 2]", "SZ", "MNAR", NA
  )
  x <- data.frame(
    label = sample(c(awkward, NA), rows, TRUE), depth = sample(c(rnorm(3), NA, 1e5), rows, TRUE),
    a = as_part(c("<2", sample(kinds, rows - 1, TRUE))), b = rlnorm(rows, 0, 9),
    c = rpois(rows, 2) + 0
  )
  names(x) <- sample(c(awkward, "Cu (ppm)", "pH", "sample"), 5)
  if (runif(1) < 0.3) row.names(x) <- sample(awkward, rows)
  set_parts(x, 3:5)
}

test_that("every kind of cell and name reads back, in every format", {
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("readxl")
  withr::local_seed(1)
  for (ending in c(".csv", ".tsv", ".xlsx")) {
    for (dec in rep(c(".", ","), 6)) {
      x <- random_table(sample(c(1, 3, 12), 1))
      file <- withr::local_tempfile(fileext = ending)
      write_composition(x, file, dec = dec)
      back <- expect_no_warning(read_composition(file, quiet = TRUE))
      expect_identical(forget_parts(back), forget_parts(x), info = paste(ending, dec))
      expect_identical(part_names(back), part_names(x))
    }
  }
})

test_that("units read back, and a table that needs no description gets none", {
  file <- withr::local_tempfile(fileext = ".csv")
  x <- read_quietly("id,Cu,Zn", "Unit,ppm,ppm", "a,<5,40", "b,9.8,60")
  write_composition(x, file)
  expect_equal(read_composition(file, units = "%", quiet = TRUE)$Zn, c(0.004, 0.006))
  write_composition(data.frame(id = c("a", "b"), Cu = c("<5", "9.8"), Zn = c(40, 60)), file)
  expect_identical(readLines(file), c("id,Cu,Zn", "a,<5,40", "b,9.8,60"))
})

test_that("no cell of a text file begins as a formula does", {
  file <- withr::local_tempfile(fileext = ".csv")
  write_composition(data.frame("=id" = awkward, a = 1, b = 2, check.names = FALSE), file)
  expect_false(any(grepl("^[-=+@]", utils::read.csv(file, header = FALSE)[[1]])))
})

test_that("a workbook has numbers, and shades and lists what was inserted", {
  skip_if_not_installed("openxlsx")
  skip_if_not_installed("readxl")
  x <- data.frame(id = c("=a", "b"), Cu = as_part(c("<5", "9.8")), Zn = c(40, NA), Pb = c(7, 8))
  file <- withr::local_tempfile(fileext = ".xlsx")
  write_composition(x, file)
  expect_identical(readxl::read_xlsx(file, col_types = "list")$Cu, list("<5", 9.8))
  write_composition(replace_rounded(x, missing = "replace"), file, original = x)
  listed <- readxl::read_xlsx(file, 2)
  expect_identical(
    list(listed$cell, listed$reported, listed$inserted),
    list(c("B2", "C3"), c("<5", "missing"), c(3.25, 40))
  )
  shaded <- Filter(
    function(entry) !is.null(entry$style$fill), openxlsx::loadWorkbook(file)$styleObjects
  )[[1]]
  expect_equal(list(shaded$rows, shaded$cols), list(2:3, 2:3))
  sheet <- utils::unzip(file, "xl/worksheets/sheet1.xml", exdir = withr::local_tempdir())
  expect_false(any(grepl("<f>", readLines(sheet, warn = FALSE), fixed = TRUE)))
})

test_that("a failed write leaves the old file whole, and nothing beside it", {
  skip_if_not_installed("openxlsx")
  folder <- withr::local_tempdir()
  file <- file.path(folder, "old.xlsx")
  writeLines("old", file)
  expect_error(write_composition(matrix(1, 1, 17000), file), class = "codazero_error_too_large")
  expect_identical(c(readLines(file), list.files(folder)), c("old", "old.xlsx"))
  expect_error(
    write_composition(assay, file.path(folder, "none", "a.csv")), class = "codazero_error_file"
  )
  expect_error(write_composition(assay, "a.docx"), class = "codazero_error_argument")
})
