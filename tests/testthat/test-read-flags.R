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
    c("id,Cu,D_Cu,Zn,D_Zn", "a,2,0,5,1", "b,3,1,4,0"),
    c("id,r01040,p01040,r01090,p01090", "a,<,2,E,5", "b,,3,<,4"),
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
  expect_warning(read_lines("id,Cu,Zn,mark", "a,2,5,<", "b,3,4,"), "Cu_flag")
})
