test_that("a flag beside a number makes it a limit", {
  for (name in c("flag-columns", "flag-letters")) {
    file <- test_path("inputs", "lab", paste0(name, ".csv"))
    expect_message(x <- read_composition(file), "Cu_flag")
    expect_identical(part_names(x), c("Cu", "Zn", "Pb"))
    expect_identical(shown(x$Cu), c("3.1", "<2", "5.6", "4.2", "<2", "7.9"))
    expect_identical(shown(x$Zn), c("14", "22", "<10", "31", "18", "26"))
    expect_identical(shown(x$Pb), c("<1", "1.8", "2.9", "<1", "1.3", "4.4"))
    expect_identical(x$Zn_flag, read.csv(file, na.strings = "")$Zn_flag)
  }
})

test_that("flags and limits are found however their columns are named", {
  layouts <- list(
    c("id,Cu,Q,Zn,Q", "a,2,U,5,J", "b,3,,4,U"),
    c("id,,Cu,,Zn", "a,<,2,,5", "b,,3,<,4"),
    c(",Cu,,Zn,", "Sample,Result,Qual,Result,Qual", "a,2,U,5,", "b,3,,4,UJ"),
    c("id,Cu,CuCen,Zn,ZnCen", "a,2,TRUE,5,FALSE", "b,3,FALSE,4,TRUE"),
    c("id,Cu,Cu_detected,Zn,Zn_detected", "a,2,0,5,1", "b,3,1,4,0"),
    c("id,Cu,Cu MDL,Zn,Zn MDL", "a,ND,2,5,1", "b,3,1,ND,4"),
    c("id,Cu,Cu_remark,Cu_RL,Zn", "a,,U,2,5", "b,3,,1,<4"),
    c("id,Cu,+/-,Zn,+/-", "a,ND,2,5,1", "b,3,1,ND,4"),
    c("id,Cu (ppm),Cu LOD (ppb),Zn (ppm)", "a,<LOD,2000,5", "b,3,1000,<4")
  )
  for (lines in layouts) {
    x <- read_quietly(lines)
    expect_identical(unname(lapply(x[part_names(x)], shown)), list(c("<2", "3"), c("5", "<4")))
  }
})

test_that("an unknown flag is never silent, and can be explained", {
  lines <- c("id,Cu,Cu_flag,Zn", "a,2,XX,5", "b,3,R,4")
  expect_warning(x <- read_quietly(lines), "XX", class = "codazero_warning_flag")
  expect_identical(x$Cu, c(2, NA))
  expect_identical(shown(read_quietly(lines, nondetect = "XX")$Cu), c("<2", NA))
})

test_that("the error beside a non-detect is its limit", {
  x <- read_lab("xrf-errors")
  expect_identical(part_names(x), c("Zn", "Ni", "Sr"))
  expect_equal(replace_rounded(x)$Ni, c(44, 33.8, 61, 12.35, 38, 55))
  expect_identical(x[["Ni Error"]], c(15, 52, 16, 19, 14, 15))
})

test_that("limit rows give their limits to the right non-detects", {
  x <- read_lines("id,a,b", "LOD,1,2", "a,n.d.,<LOQ", "b,<0.3,0", "c,Tr,4", "LOQ,3,6")
  expect_identical(shown(x$a), c("<1", "<0.3", "[1, 3]"))
  expect_identical(shown(x$b), c("[2, 6]", "<2", "4"))
  expect_identical(shown(read_lines("id,a,b", "LOQ,3,6", "x,<LOQ,7")$a), "<3")
  x <- read_lines("id,a,b", "Upper limit,30,60", "x,>ULOQ,7")
  expect_identical(shown(x$a), ">30")
})
