read_cells <- function(cells, ..., sep = "\t") {
  read_text(paste("id", "a", "b", sep = sep), paste("x", cells, 1, sep = sep), args = list(...))$a
}

test_that("non-detects and missing values are read in any spelling", {
  rounded <- c("<0.5", "< 0.5", "ND<2", "n.d. <2", "\u22642", "<LOD", "N.D.", "bdl", "Trace")
  expect_identical(part_limit(read_cells(rounded)), c(0.5, 0.5, 2, 2, 2, rep(NA, 4)))
  expect_identical(unique(part_kind(read_cells(rounded))), "rounded")
  expect_identical(read_cells(c("1", "NA", "n/a", "N.A.", "-", "#N/A", ".", "")), c(1, rep(NA, 7)))
  own <- read_cells(c("1", "U", "-999.0", "I.S."), nondetect = "u", na = c("-999", "is"))
  expect_identical(part_kind(own), c("observed", "rounded", "missing", "missing"))
})

test_that("the decimal mark comes from the cells, and is never guessed", {
  expect_identical(read_cells(c("1,234", "2,5", "1.000,5", "1 000")), c(1.234, 2.5, 1000.5, 1000))
  expect_identical(read_cells(c("1,234", "2.5", "1'000", "1,000,000")), c(1234, 2.5, 1000, 1e6))
  expect_identical(read_cells("1.234"), 1.234)
  expect_error(read_cells("1,234"), "line 2, column a", class = "codazero_error_ambiguous")
  expect_error(read_cells("1.234", sep = ";"), "dec", class = "codazero_error_ambiguous")
  expect_identical(
    c(read_cells("1,234", dec = ","), read_cells("1,234", dec = ".")), c(1.234, 1234)
  )
  expect_error(read_cells(c("1.5", "2.5", "3,5")), "line 4", class = "codazero_error_cell")
})

test_that("a limit may have a point among decimal commas", {
  x <- read_lab("mixed-decimals")
  expect_identical(x$CaO, c(4.21, 2.75, 6.02, 3.38, 5.44))
  expect_identical(shown(x$TiO2), c("0.55", "0.31", "<0.01", "0.72", "0.18"))
  expect_identical(read_lab("mixed-decimals", dec = ","), x)
  expect_identical(shown(read_cells(c("<0.01", "4,210"), sep = ";", dec = ",")), c("<0.01", "4.21"))
  expect_error(read_cells(c("<0.01", "4,210"), sep = ";"), class = "codazero_error_ambiguous")
})

test_that("a cell that cannot be read is named, with the way out", {
  expect_error(
    read_cells(c("1", "1O")), "\"1O\" in line 3, column a", class = "codazero_error_cell"
  )
  expect_error(read_cells(c("1", "{x}")), "{x}", fixed = TRUE, class = "codazero_error_cell")
  expect_error(read_cells("<0"), "nondetect", class = "codazero_error_cell")
  expect_error(
    read_text("id,Cu,Zn", "a,X,1", "b,X,1", "c,2,1"), "line 2", class = "codazero_error_cell"
  )
  expect_identical(read_cells("-3", parts = "b"), -3)
  expect_few_parts(expect_identical(read_cells(c("1", "1O"), text = "a"), c("1", "1O")))
})

test_that("labels stay as typed, and names are unique", {
  x <- read_text("sample,core,a,b", "1.10,007,1,2", "2,12,3,4")
  expect_identical(c(x$sample, x$core), c("1.10", "2", "007", "12"))
  expect_error(read_text("id,a,a", "x,1,2"), "duplicates", class = "codazero_error_names")
  expect_named(
    read_text("id,a,a", "x,1,2", args = list(duplicates = "rename")), c("id", "a", "a_1")
  )
  expect_identical(
    part_names(read_quietly("id,a,a,b", "x,1,2,3", duplicates = "first")), c("a", "b")
  )
})

test_that("random cells are read rightly or refused", {
  withr::local_seed(1)
  numbers <- signif(exp(rnorm(300, sd = 6)), 6)
  for (marks in list(c(".", ","), c(",", "."), c(",", " "), c(".", "'"))) {
    text <- vapply(
      numbers, format, "", decimal.mark = marks[1], big.mark = marks[2], scientific = FALSE
    )
    below <- runif(300) < 0.3
    cells <- read_cells(paste0(ifelse(below, "<", ""), sample(c("", " "), 300, TRUE), text))
    expect_equal(ifelse(below, part_limit(cells), as.double(cells)), numbers)
  }
  pieces <- c(
    0:9, ".", ",", "<", ">", "-", "+", "e", " ", "\"", "%", "nd", "{", "\\", "\u00b5", "x"
  )
  for (i in 1:300) {
    cell <- paste(sample(pieces, sample(5, 1), TRUE), collapse = "")
    result <- tryCatch(read_cells(c("1.5", cell, "2.5")), codazero_error = function(condition) NULL)
    # A limit may have a decimal comma.
    digits <- sub("^([ \"]*[<>] *[0-9]*),([0-9]{0,2}|[0-9]{4})[ \"]*$", "\\1.\\2", cell)
    stated <- suppressWarnings(as.double(gsub("[<>, \"]|nd", "", digits)))
    ordinary <- grepl("^ *[<>]? *[1-9][0-9]?([.][0-9]{1,2})? *$", cell)
    if (ordinary) expect_false(is.null(result), info = cell)
    if (!is.null(result)) {
      value <- as.double(sub("^[<>]", "", sub("<LOD", "0", shown(result)[2])))
      expect_true(identical(value, stated) || !grepl("[0-9]", cell), info = cell)
    }
  }
})
