read <- function(...) suppressMessages(read_text(...))
traces <- read("sample,Cu,Zn,Pb", "Unit,ppm,ppm,ppm", "A,105,80,20", "B,<5,40,9", "C,9.8,60,12")
majors <- read("sample,SiO2,Al2O3,MgO", "Unit,%,%,%", "A,60,15,2", "B,70,12,<0.1", "C,55,17,4")
percent <- read("sample,Cu,Zn,Pb", "Unit,%,%,%", "D,0.004,0.008,0.002", "E,<0.0005,0.004,0.001")

test_that("log-ratios, closures and models across units warn, and a constant does not", {
  skip_if_not_installed("dplyr")
  for (x in list(merge(majors, traces), dplyr::left_join(traces, majors, by = "sample"))) {
    expect_length(part_names(x), 6)
    filled <- expect_no_warning(replace_rounded(x))
    for (use in list(coda_clr, coda_close, coda_mean, coda_dist)) {
      expect_warning(use(filled), "%.*ppm|ppm.*%", class = "codazero_warning_units")
    }
    expect_warning(replace_rounded(x, method = "em"), class = "codazero_warning_units")
  }
  expect_error(dplyr::bind_rows(traces, percent), class = "codazero_error_units")
  expect_identical(part_names(dplyr::bind_rows(traces, traces)), c("Cu", "Zn", "Pb"))
})

test_that("a remembered unit never outlives a conversion", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("data.table")
  assigned <- traces
  assigned[2:4] <- traces[2:4] / 1e4
  mutated <- dplyr::mutate(traces, dplyr::across(tidyselect::where(is.numeric), ~ .x / 1e4))
  for (x in list(assigned, mutated)) {
    expect_equal(replace_rounded(rbind(x, percent))$Cu[1:2], c(0.0105, 0.000325))
    expect_error(rbind(x, traces), class = "codazero_error_units")
  }
  expect_warning(coda_close(transform(traces, Zn = Zn / 1e4)), class = "codazero_warning_units")
  expect_no_error(rbind(coda_close(traces, 1), percent))
  expect_error(
    rbind(replace(traces, "Zn", list(c(8, 40, 60))), percent), class = "codazero_error_units"
  )
  both <- data.table::as.data.table(merge(majors, traces))
  for (name in c("Cu", "Zn", "Pb")) data.table::set(both, j = name, value = both[[name]] / 1e4)
  expect_no_warning(coda_clr(replace_rounded(both)))
})

test_that("an added column with non-detects is pointed out, and one that was left out is not", {
  added <- transform(traces, CuO = Cu * 1.2518)
  expect_warning(replace_rounded(added), "CuO", class = "codazero_warning_unused_part")
  expect_no_warning(replace_rounded(set_parts(added, Zn, Pb, CuO)))
  expect_no_warning(replace_rounded(added, parts = c("Cu", "Zn")))
})
