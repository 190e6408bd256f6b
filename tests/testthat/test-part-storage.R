plain <- data.frame(Cu = c(10, 12), Zn = c(20, 22), Pb = c(30, 31))
marked <- data.frame(Cu = as_part(c("<5", "14")), Zn = c(20, 25), Pb = c(30, 33))
# As release 0.2.0 made it, of 12.5, <0.5, n.d., SZ, NA and MNAR.
format_one <- readRDS(test_path("fixtures", "format-1.rds"))$part
spelt <- c("12.5", "<0.5", "<LOD", "SZ", NA, "MNAR")

test_that("a part that loses its class keeps its limits", {
  expect_equal(replace_rounded(rbind(plain, marked))$Cu, c(10, 12, 3.25, 14))
  expect_equal(replace_rounded(rbind(marked, plain))$Cu, c(3.25, 14, 10, 12))
  expect_equal(replace_rounded(transform(marked, Cu = ifelse(is.na(Cu), 1, Cu)))$Cu, c(3.25, 14))
  skip_if_not_installed("data.table")
  file <- withr::local_tempfile(fileext = ".csv")
  data.table::fwrite(marked, file)
  expect_identical(read_composition(file)$Cu, marked$Cu)
})

test_that("stripped cells are read back, also after a change of unit and in a matrix", {
  kinds <- as_part(c("12.5", "<0.5", "<LOD", "SZ", NA, "MNAR", ">100", ">ULOQ", "[0.5, 2]"))
  bare <- as.vector(unclass(kinds))
  expect_equal(bare, c(12.5, 0, 0, 0, NA, NA, 100, NA, 0.5), tolerance = 1e-9)
  expect_identical(as_part(bare), kinds)
  expect_identical(as_part(bare[7]), kinds[7])
  expect_equal(as_part(bare[1:4] / 3), kinds[1:4] / 3)
  expect_equal(replace_rounded(do.call(cbind, marked))[, "Cu"], c(3.25, 14))
})

test_that("a real value is never taken for a code", {
  withr::local_seed(1)
  for (values in list(
    c(5e-200, 2), c(1e-270, 1), runif(50) * 1e-200, exp(-(1:700)), runif(1e5),
    10^runif(500, -300, 9)
  )) {
    x <- as_part(values)
    expect_identical(as.double(x), values)
    expect_identical(as.double(c(rev(x), "<5")), c(rev(values), 0))
    expect_identical(replace_rounded(data.frame(a = values, b = 1), total = NA)$a, values)
  }
})

test_that("no cell gets another's limit", {
  withr::local_seed(2)
  upper <- runif(6000, 1, 2)
  first <- as_part(rep(NA, 3000), lower = 0.5, upper = upper[1:3000])
  second <- as_part(rep(NA, 3000), lower = 0.5, upper = upper[-(1:3000)])
  order <- sample(6000)
  expect_identical(part_bounds(c(first, second)[order])[, "upper"], upper[order])
  expect_identical(part_bounds(rbind(data.frame(x = first), data.frame(x = second))$x)[, 2], upper)
  expect_equal(part_bounds(second / 3)[, "upper"], upper[-(1:3000)] / 3)
})

test_that("a saved part is numbers in an R without the package", {
  skip_on_cran()
  file <- withr::local_tempfile()
  saveRDS(data.frame(Cu = as_part(c("105", "<5", "9.8", "<2", ">200"))), file)
  code <- "x <- readRDS(commandArgs(TRUE)); cat(max(x$Cu), sum(x$Cu), order(x$Cu))"
  said <- system2(file.path(R.home("bin"), "Rscript"), shQuote(c("-e", code, file)), stdout = TRUE)
  expect_identical(said, "200 314.8 4 2 3 1 5")
  expect_lt(as.double(object.size(as_part(rep(c("<1", ">9", "2"), 1e4)))) / 3e4, 8.1)
})

test_that("columns of earlier formats work as new ones", {
  format_two <- readRDS(test_path("fixtures", "format-2.rds"))$part
  expect_identical(c(typeof(format_one), typeof(format_two)), c("complex", "character"))
  now <- as_part(spelt)
  uses <- list(
    format, as.character, as.double, is.na, summary, sort, unique, rev, as_part,
    function(x) x[2:3], function(x) x[[6]], function(x) rep(x, 2), function(x) c(x, now, x),
    function(x) replace(x, 1, "<9"), function(x) x * 2, function(x) x == now,
    function(x) capture.output(print(x), data.frame(x)),
    function(x) rbind(data.frame(x), data.frame(x = now))$x,
    function(x) vctrs::vec_rbind(data.frame(x), data.frame(x = 1))$x,
    function(x) suppressMessages(replace_rounded(data.frame(x, b = 1:6, c = 8:13), dl = 1))$x
  )
  for (old in list(format_one, format_two)) for (use in uses) expect_identical(use(old), use(now))
})

test_that("a column of format 1 that has lost its class is read or refused", {
  treated <- function(Cu) replace_rounded(data.frame(Cu, Zn = 1:2, Pb = 3:4))$Cu # nolint
  stripped <- as.vector(unclass(format_one))[1:2]
  expect_equal(treated(stripped), c(12.5, 0.325))
  expect_equal(treated(as.character(stripped)), c(12.5, 0.325))
  expect_error(treated(c(1, mean(stripped))), "row 2", class = "codazero_error_cell")
  lines <- c("Cu,Zn,Pb", "12.5+0i,1,3", "0+0.5i,2,4")
  file <- withr::local_tempfile(lines = lines, fileext = ".csv")
  expect_identical(format(suppressMessages(read_composition(file))$Cu), c("12.5", "<0.5"))
})

test_that("a column of a later format is refused", {
  later <- structure("1", format_version = 99L, class = c("coda_part", "vctrs_vctr"))
  expect_error(format(later), class = "codazero_error_format_version")
  expect_error(coda_close(data.frame(later, b = 1)), class = "codazero_error_format_version")
})
