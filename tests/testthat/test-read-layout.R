plain <- data.frame(id = c("a", "b"), Cu = c(1, 3), Zn = c(2, 4))

test_that("what surrounds the table is skipped", {
  table <- c("id,Cu,Zn", "a,1,2", "b,3,4")
  surroundings <- list(
    c("Report 7", "Client:,ACME", "Samples:,2", "", table),
    c("# made in 2020, by hand, twice", table[1:2], "# a remark", table[3]),
    c("Job,4711,2020", ",Metals,", table, "", "Signed", "QC,passed"),
    c(table[1], "Method,ICP,ICP", "Unit,ppm,mg/kg", table[-1], "Note: in ppm, by ICP, 2020"),
    c(table[1], ",-,m", table[-1]), c("```csv", table, "```"),
    c(table, table[1], "* estimated"), paste0(",", sub(",", ",,", table), ","), c("sep=,", table)
  )
  for (lines in surroundings) {
    expect_identical(forget_parts(expect_only_reading(read_text(lines))), plain)
  }
})

test_that("samples are not taken for notes, limits or comments", {
  x <- read_text("id,Cu,Zn", "#1,1,2", "DL,3,4", "c,5,", "", "d,,6", "e,,")
  expect_identical(x$id, c("#1", "DL", "c", "d", "e"))
  expect_identical(x$Zn, c(2, 4, NA, 6, NA))
  expect_named(read_text("id,Na,Nd,NO", "a,1,2,3"), c("id", "Na", "Nd", "NO"))
})

test_that("a sparse table keeps its last samples", {
  x <- read_lines("id,Cu,Zn,Pb,Ni,Co", "a,1,2,3,4,5", "core 7: the top,1,2,,,", "", "References:")
  expect_identical(x$id, c("a", "core 7: the top"))
})

test_that("a doubtful layout is never silent", {
  expect_warning(
    x <- read_text("63,125", "1,2"), "header = FALSE", class = "codazero_warning_header"
  )
  expect_named(x, c("63", "125"))
  expect_identical(read_text("63,125", "1,2", args = list(header = FALSE))$V2, c(125, 2))
  expect_error(read_text("id,a,b", "x,1,2", "y,1,21,500"), "Line 3", class = "codazero_error_cell")
  expect_warning(
    read_text("id,a,b", "x,1,2", "y,1"), "line 3", class = "codazero_warning_short_rows"
  )
  expect_warning(read_text("id,a,b", "x,1,2", "Total,1,2"), class = "codazero_warning_summary_rows")
  expect_identical(dim(read_text("id,a,b")), c(0L, 3L))
})

test_that("an element over its intensities, concentration and unit is one part", {
  x <- read_quietly(
    ",,Na,,,,Mg,,,", "Nr,Ident,Iraw,Inet,C,Unit,Iraw,Inet,C,Unit",
    "1,a,-5.5,-5.1,4000,ppm,8.5,8.1,0.2,%", "2,b,2.5,2.1,3700,ppm,7.5,7.1,0.1,%", units = "ppm"
  )
  expect_identical(part_matrix(x, "Ident"), rbind(a = c(Na = 4000, Mg = 2000), b = c(3700, 1000)))
  expect_identical(x$`Na Iraw`, c(-5.5, 2.5))
})

test_that("a table without numbers keeps its header, and says that it has no parts", {
  expect_warning(
    x <- read_quietly("country,wake,lunch", "A,7:00,12:30", "B,6:30,13:00"), "Fewer than two"
  )
  expect_identical(as.list(x)[2:3], list(wake = c("7:00", "6:30"), lunch = c("12:30", "13:00")))
})

test_that("a terminal's escape code in a name is not printed", {
  expect_warning(read_quietly("id,\u001b[\u00b6,Cu,Zn", "a,1,2,3", "b,4,5,7"), "?[", fixed = TRUE)
})

test_that("a first column that adds up like the samples is not taken for names in silence", {
  lines <- c("C,B,A,mesh", "20,35,10,2", "30,25,45,0.5", "50,40,45,0.1")
  expect_warning(read_quietly(lines), "Column C", class = "codazero_warning_orientation")
})
