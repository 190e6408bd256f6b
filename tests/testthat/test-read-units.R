test_that("parts in different units are an error, until they are converted or kept", {
  spellings <- list(
    c("id,Cu,Fe,depth", ",\u00b5g/g,wt%,m", "x,<5,2,9"),
    c("id,Cu (mg kg-1),Fe_pct,depth", "x,<5,2,9"),
    c("id,Cu,Fe,depth", "x,<5 ppm,2%,9"),
    c("id,Cu,Fe,depth,Cu unit,Fe unit", "x,<5,2,9,ppm,%")
  )
  for (lines in spellings) {
    expect_error(read_lines(lines), "units = ", class = "codazero_error_units")
    expect_identical(read_quietly(lines, units = "keep")[[3]], 2)
    expect_message(x <- read_lines(lines, units = "ppb"), "depth")
    expect_identical(c(part_limit(x[[2]]), x[[3]], x$depth), c(5000, 2e7, 9))
  }
  expect_named(read_lines("a (ppm),b (%)", "1,2", units = "ppm"), c("a (ppm)", "b (ppm)"))
  expect_error(read_lines("a (mg/L),b (%)", "1,2", units = "ppm"), "volume")
  expect_error(read_lines("a,b", "1,2", "1,2%"), "line 3", class = "codazero_error_units")
  expect_warning(read_lines("Cu_ppm,Fe_pct,Zn", "1,2,3", units = "ppm"), "Zn")
  expect_error(read_lines("id,a,b", "Unit,h,min", "x,1,2"), class = "codazero_error_units")
})

test_that("names that were given as parts still work after a conversion", {
  parts <- c("Fe_pct", "Cu_ppm", "Zn_ppm")
  x <- read_lab("converted-names", units = "ppm", parts = parts)
  expect_identical(part_names(x), c("Fe (ppm)", "Cu_ppm", "Zn_ppm"))
  expect_identical(x[["Fe (ppm)"]], c(28000, 19000, 34000, 21000, 41000))
  treated <- replace_rounded(x, parts = parts)
  expect_identical(c(treated$Cu_ppm[2], treated$Depth), c(1.3, 2, 5, 9, 14, 20))
  expect_named(
    read_lines("Fe (%),Fe (ppm)", "1,2", units = "ppm"), c("Fe (ppm)_1", "Fe (ppm)")
  )
})

test_that("the units of food tables are converted", {
  for (name in c("food-units", "food-units-per-100g")) {
    expect_error(read_lab(name), class = "codazero_error_units")
    for (units in c("mg", "mg/100 g")) {
      x <- read_lab(name, units = units)
      expect_identical(shown(x[[ncol(x)]])[1:4], c("0.008", "0.0015", "0.017", "0.003"))
      expect_identical(x[[ncol(x) - 2]], c(140, 22, 11, 310, 48))
    }
  }
  file <- test_path("inputs", "lab", "food-units.csv")
  expect_message(x <- read_composition(file, units = "%"), "per 100 g")
  expect_identical(c(x[1, 2], x[1, 3]), c(12.1, 0.14))
})

test_that("units may differ from row to row", {
  expect_error(read_lab("unit-column"), "units = \"ppm\"", class = "codazero_error_units")
  x <- read_lab("unit-column", units = "ppm")
  expect_identical(x$Fe, c(28000, 19000, 34000, 21000, 41000, 25000))
  expect_identical(c(x$Zn[3], part_limit(x$Sr)[c(3, 5)]), c(91, 50, 50))
  expect_identical(read_lab("unit-column", units = "keep")$Fe[3], 3.4)
  expect_identical(
    read_quietly("id,a,b", "x,1 %,2 ppm", "y,5 ppm,3 ppm", units = "ppm")$a, c(1e4, 5)
  )
  expect_error(
    read_lines("id,Units,Fe,Zn", "a,ppm,1,2", "b,%,1,2", "c,,1,2", units = "ppm"), "line 4",
    class = "codazero_error_units"
  )
})

test_that("the few parts that cannot be converted are left out, with a warning", {
  expect_warning(
    x <- read_lines("id,Ca (mg/L),Fe (ug/L),O2 (%)", "a,40,20,90", units = "mg/L"), "O2",
    class = "codazero_warning_units"
  )
  expect_identical(part_names(x), c("Ca (mg/L)", "Fe (mg/L)"))
  expect_identical(unlist(x[-1], use.names = FALSE), c(40, 0.02, 90))
})

test_that("units are read from names with a lost bracket or no separator", {
  x <- doubting(read_quietly(
    "food,Water_(g),Ash_(g),Copper_mg),Retinol_(ug)_,Score", "a,80,1,2,500,7", units = "mg"
  ))
  expect_identical(unname(part_matrix(x, "food")[1, ]), c(80000, 1000, 2, 0.5))
  x <- read_quietly("id,SiO2Pcnt,CaOpct,Cupct,Znppm", "a,50,2,1,30", units = "ppm")
  expect_identical(unname(part_matrix(x, "id")[1, ]), c(5e5, 2e4, 1e4, 30))
})

test_that("a part without a unit is pointed out beside those that have one", {
  expect_message(read_lines("id,SiO2,Cu (ppm),Zn (ppm)", "a,50,2,9"), "No unit is given for.*SiO2")
})

test_that("among percentages, a bare limit is one too, and a total is a number", {
  x <- read_quietly("id,Fe,Al,Total", "a,1.5%,7%,8.5%", "b,<0.1,8%,8%", units = "ppm")
  expect_identical(shown(x$Fe), c("15000", "<1000"))
  expect_identical(x$Total, c(8.5, 8))
})
