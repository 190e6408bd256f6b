test_that("every spelling of a cell is read", {
  spellings <- list(
    "1.2" = c(
      " 1.2\u00a0", "12E-1", "+1.20", "1.2 J", "1.2J", "1.2*", "E 1.2", "E1.2", "(1.2)", "[1.2]",
      "1.2 [3]", "1.2 \u00b1 0.1", "1.2+/-0.1", "1.2+0i"
    ),
    "1234.5" = c("1 234.5", "1'234.5", "1,234.5"),
    "<0.5" = c(
      "< .5", "<=0.5", "\u22640.5", "0.5 U", "0.5UJ", "<0.5 U", "ND(0.5)", "n.d. (<0.5)",
      "ND < 0.5", "<LOD (0.5)", "less than 0.5", "L0.5", "[0, 0.5]", "0+0.5i"
    ),
    "<LOD" = c("0", "-0", "bdl", "N.D.", "< lod", "<LOQ", "traces", "Not Detected", "0-2i"),
    ">100" = c("> 100", ">=1e2", "\u2265100", ">ULOQ (100)"),
    ">ULOQ" = c("> uloq", "over range"),
    "[0.5, 2]" = c("[0.5,2]", "[ .5 ; 2.0 ]"),
    SZ = c("sz", "0-3i"), MNAR = c("mnar", "0-5i"),
    "NA" = c(NA, "", " ", "n.a.", "-", "\u2013", "I.S.", "#DIV/0!", "not analysed")
  )
  expect_identical(
    format(as_part(unlist(spellings, use.names = FALSE))), rep(names(spellings), lengths(spellings))
  )
  expect_identical(format(as_part(c("[0,5; 2]", "1.234,5"), dec = ",")), c("[0.5, 2]", "1234.5"))
  expect_identical(format(as_part(iconv("\u00a0<2", "UTF-8", "latin1"))), "<2")
})

test_that("what may mean something else is refused", {
  doubtful <- c(
    "<0", "<-1", ">0", "[2, 1]", "[1, 1]", "Inf", "1e999", "0x10", "\xff", "1.2.3", "1 23", "10-20",
    "2020-01-01", "ND5", "E1", "12 apples", "tr (0.3)", ">LOD", ">5 U", "1+2i", "1,5", "1,234"
  )
  for (cell in doubtful) expect_error(as_part(c("3", cell)), "row 2", class = "codazero_error_cell")
})

test_that("a thousands separator needs a cell that shows the decimal mark", {
  expect_identical(as.double(as_part(c("1,234", "2.5"))), c(1234, 2.5))
  expect_identical(as.double(as_part(c("1.234", "2,5"), dec = ",")), c(1234, 2.5))
  x <- c("1,234", "25")
  expect_error(as_part(x), "dec = \",\".*gsub", class = "codazero_error_cell")
  expect_identical(as.double(as_part(x, dec = ",")), c(1.234, 25))
  expect_identical(as.double(as_part(gsub(",", "", x, fixed = TRUE))), c(1234, 25))
})

test_that("one unit is dropped, and two are an error", {
  expect_identical(format(as_part(c("5 mg/kg", "<1mg/Kg", "n.d.", NA))), c("5", "<1", "<LOD", "NA"))
  expect_error(as_part(c("5 ppm", "1%")), "row 2", class = "codazero_error_units")
  expect_error(as_part(c("5", "1%")), "row 1", class = "codazero_error_units")
})

test_that("numbers have the very bits that as.double() gives", {
  skip_if_not(capabilities("long.double") && isTRUE(.Machine$longdouble.digits == 64))
  withr::local_seed(1)
  n <- 20000
  text <- c(
    sprintf("%.*f", sample(0:12, n, TRUE), 10^runif(n, 0, 9)),
    sprintf("%.*e", sample(0:22, n, TRUE), 10^runif(n, -250, 300))
  )
  expect_identical(as.double(as_part(text)), as.double(text))
})

test_that("random cells are read rightly, and gibberish does no harm", {
  withr::local_seed(1)
  expect_identical(fuzz_spellings(1000), character())
  expect_identical(fuzz_gibberish(10000), character())
})

test_that("random files are read rightly, and damaged ones do no harm", {
  withr::local_seed(1)
  expect_identical(fuzz_tables(15), character())
  expect_identical(fuzz_files(50, fuzzable_files(test_path("inputs"))), character())
})
