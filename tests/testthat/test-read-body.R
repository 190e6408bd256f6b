test_that("columns are matched by name where the header changes", {
  lines <- c("File #,Name,Fe,Fe Err,Zn", "1,a,10,1,20", "File #,Name,Cu,Fe,Fe Err", "2,b,5,<LOD,3")
  expect_message(x <- read_lines(lines), "header changes in line 3")
  expect_identical(shown(x$Fe), c("10", "<3"))
  expect_identical(c(x$Zn, x$Cu), c(20, NA, NA, 5))
})

test_that("elements in rows are turned, with their units and limits", {
  lines <- c(
    "Analyte,Units,LOR,CAS,W1,W2", "Calcium,mg/L,1,7440-70-2,41,58",
    "Iron,ug/L,20,7439-89-6,ND,130",
    "Sodium,mg/L,1,7440-23-5,7,12", "Zinc,ug/L,5,7440-66-6,9,<5"
  )
  x <- read_quietly(lines, units = "mg/L")
  expect_named(x, c("sample", "Calcium", "Iron", "Sodium", "Zinc"))
  expect_identical(c(x$sample, shown(x$Iron)), c("W1", "W2", "<0.02", "0.13"))
  expect_identical(nrow(read_quietly(lines, parts_in_rows = FALSE, units = "keep")), 4L)
  lines[3] <- "Iron,ug/L,20,7439-89-6,oops,130"
  expect_error(
    read_quietly(lines, units = "mg/L"), "line 3, column Iron", class = "codazero_error_cell"
  )
})

test_that("a food table's further names, estimates and unknown amounts are read", {
  x <- read_quietly(
    "Food Code,Food Name,Water (g),Protein (g),Sodium (mg)", ",,WATER,PROT,NA",
    ",,Water,Protein,Sodium",
    "13-145,Ackee,76.7,(2.9),N", "13-146,\"Agar, dried\",9.7,Tr,N", "13-147,Apple,84,0.4,3",
    units = "g"
  )
  expect_identical(x[["Food Name"]], c("Ackee", "Agar, dried", "Apple"))
  expect_identical(as.double(x[["Protein (g)"]]), c(2.9, 0, 0.4))
  expect_identical(x[["Sodium (g)"]], c(NA, NA, 0.003))
  expect_named(
    read_lines("Description,Water,Fat", "Apple,84,0.1"), c("Description", "Water", "Fat")
  )
})

test_that("headings give their units to the parts under them", {
  tables <- list(
    c(
      "Table 1. Analyses,,", "Sample,K1,K2", "Rock,basalt,dacite", "Major elements (wt%),,",
      "SiO2,50,65", "MgO,8,2", "Total,58,67", "Trace elements (ppm),,", "Ni,120,<5", "Sr,300,500"
    ),
    c(
      ",,Major elements (wt%),,,Trace elements (ppm),", "Sample,Rock,SiO2,MgO,Total,Ni,Sr",
      "K1,basalt,50,8,58,120,300", "K2,dacite,65,2,67,<5,500"
    )
  )
  for (lines in tables) {
    expect_error(read_lines(lines), class = "codazero_error_units")
    expect_message(x <- read_lines(lines, units = "ppm"), "headings")
    expect_identical(part_names(x), c("SiO2", "MgO", "Ni", "Sr"))
    expect_identical(c(x$MgO, x$Sr, x$Total), c(8e4, 2e4, 300, 500, 58, 67))
  }
})
