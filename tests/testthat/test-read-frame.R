test_that("only the parts are parts, and the other columns stay as they are", {
  parts <- list(
    coordinates = c("Cu", "Zn", "Pb"), metadata = c("Cu_ppm", "Zn_ppm", "Pb_ppm"),
    "total-column" = c("SiO2", "Al2O3", "CaO", "MgO", "LOI"),
    "time-use" = c("sleep", "sedentary", "light", "mvpa")
  )
  for (name in names(parts)) {
    file <- test_path("inputs", "lab", paste0(name, ".csv"))
    expect_message(x <- read_composition(file), "set_parts")
    expect_identical(part_names(x), parts[[name]])
    others <- setdiff(names(x), parts[[name]])
    expect_equal(lapply(x[others], type.convert, as.is = TRUE), as.list(read.csv(file)[others]))
  }
  expect_identical(read_lab("empty-rows")$sample, paste0("E", 1:6))
  x <- read_quietly(
    "pid,Depth,Elevation,Cu,Zn", "1.10,0-5,12 [3],1,2", "2.5,7,21,3,4", "3,8,95,5,6"
  )
  expect_identical(c(x$pid[1], x$Depth[1], x$Elevation[1]), c("1.10", "0-5", "12 [3]"))
})

test_that("codes for missing values are never limits", {
  for (negative in c("error", "limit")) {
    expect_error(
      read_lab("sentinel", negative = negative), "na = \"-9999\"", class = "codazero_error_negative"
    )
  }
  x <- read_lab("sentinel", negative = "limit", na = "-9999")
  expect_identical(x$Cu, c(21, NA, 35, 18, 44, 12))
  expect_identical(shown(x$As), c("<2", "5.1", "7.7", "<2", "3.2", "9.4"))
  for (code in c("-99", "-999.25", "-999.0", "-8888", "-9", "-32768", "-1e30")) {
    lines <- c("id,Cu,Zn", "a,3,1", paste0("b,", code, ",2"))
    expect_error(read_lines(lines, negative = "limit"), code, class = "codazero_error_negative")
    expect_identical(read_lines(lines, na = code)$Cu, c(3, NA))
    expect_identical(read_lines(lines, negative = "missing")$Cu, c(3, NA))
  }
  lines <- c("id,Cu,Zn", "a,3,1", "b,9999,2")
  expect_warning(read_lines(lines), "na = \"9999\"", class = "codazero_warning_sentinel")
  expect_identical(read_lines(lines, na = "9999")$Cu, c(3, NA))
})

test_that("negative coordinates are never limits", {
  x <- read_lab("southern-latitudes", negative = "limit")
  expect_identical(x$Latitude, c(-31.42, -31.55, -31.61, -31.38, -31.70))
  expect_identical(shown(x$As), c("<2", "5.1", "7.7", "<2", "3.2"))
  lines <- c("id,Y,Cu,Zn", paste0(letters[1:5], ",-31.", 1:5, ",1,2"))
  expect_error(read_lines(lines, negative = "limit"), "parts", class = "codazero_error_negative")
  expect_identical(read_lines(lines, negative = "limit", parts = c("Cu", "Zn"))$Y[1], -31.1)
})

test_that("a cell above a limit keeps it, unless the user says otherwise", {
  x <- read_lab("over-range")
  expect_identical(part_kind(x$Cu)[1:2], c("observed", "above"))
  expect_identical(part_bounds(x$Cu)[[2, "lower"]], 10000)
  expect_error(read_lab("over-range", above = "error"), "line 3", class = "codazero_error_cell")
  expect_identical(read_lab("over-range", above = "limit")$Cu[1:2], c(2100, 10000))
  expect_identical(part_kind(read_lab("over-range", above = "missing")$Cu)[2], "mnar")
})

test_that("noise under 0 is refused with its cure, which limits are not offered", {
  file <- test_path("inputs", "layouts", "negative-noise.csv")
  expect_error(read_composition(file), "negative = \"zero\"", class = "codazero_error_negative")
  x <- quietly_read(file, negative = "zero")
  expect_identical(shown(x$Al), c("0.02", "<LOD", "<LOD", "0.004"))
  limits <- expect_error(read_lab("southern-latitudes"), class = "codazero_error_negative")
  expect_no_match(conditionMessage(limits), "zero")
  expect_error(read_lab("sentinel", negative = "zero"), "-9999", class = "codazero_error_negative")
})
