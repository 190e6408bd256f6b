# From a laboratory's file to a treated table and a picture.
lab_file <- function(name, ...) {
  suppressMessages(read_composition(test_path("inputs", "lab", paste0(name, ".csv")), ...))
}

test_that("coordinates never move", {
  raw <- utils::read.csv(test_path("inputs", "lab", "coordinates.csv"))
  expected <- transform(
    raw, Cu = c(21, 1.3, 35, 18, 44, 12, 27, 30), Pb = c(12, 9, 1.95, 14, 22, 6, 11, 17)
  )
  for (x in list(lab_file("coordinates"), lab_file("coordinates", parts = c("Cu", "Zn", "Pb")))) {
    expect_equal(as.data.frame(expect_silent(replace_rounded(x))), expected, tolerance = 1e-15)
  }
  expect_equal(suppressMessages(replace_rounded(raw)), expected, tolerance = 1e-15)
})

test_that("metadata stay out of the treatment and the biplot", {
  treated <- expect_silent(replace_rounded(lab_file("metadata")))
  expect_identical(part_names(treated), c("Cu_ppm", "Zn_ppm", "Pb_ppm"))
  expect_identical(treated$Depth_m[2], 0)
  rays <- expect_silent(plot_biplot(treated))$layers[[1]]$data$part
  expect_setequal(sub("_ppm", "", rays), c("Cu", "Zn", "Pb"))
})

test_that("a total is no part, and activities close to a day", {
  oxides <- lab_file("total-column")
  expect_identical(part_names(oxides), c("SiO2", "Al2O3", "CaO", "MgO", "LOI"))
  expect_identical(replace_rounded(oxides)$Total, oxides$Total)
  days <- replace_rounded(lab_file("time-use"), 5)
  expect_identical(part_names(days), c("sleep", "sedentary", "light", "mvpa"))
  expect_equal(unname(rowSums(days[part_names(days)])), rep(1440, 6))
  expect_equal(days$mvpa[2], 3.25)
})

test_that("the names of the file still work after a conversion of units", {
  old <- c("Fe_pct", "Cu_ppm", "Zn_ppm")
  x <- lab_file("converted-names", units = "ppm", parts = old)
  treated <- replace_rounded(x, c(Fe_pct = 100), parts = old)
  expect_equal(unlist(treated[2, -1], use.names = FALSE), c(5, 19000, 1.3, 48))
  expect_identical(part_names(set_parts(x, Fe_pct:Cu_ppm)), names(x)[3:4])
})

test_that("a row with nothing in it comes back, and the picture leaves it out", {
  x <- lab_file("empty-rows")
  for (missing in c("keep", "replace")) {
    expect_warning(
      treated <- replace_rounded(x, missing = missing), "E2", class = "codazero_warning_empty_row"
    )
    expect_identical(unlist(treated[2, -1], use.names = FALSE), rep(NA_real_, 3))
    expect_equal(unlist(treated[5, -1], use.names = FALSE), c(1.3, 3.25, 1.95))
  }
  expect_message(plot <- plot_biplot(treated), "E2", class = "codazero_message_rows_left_out")
  expect_identical(plot$data$label, paste0("E", c(1, 3:6)))
  expect_message(centre <- coda_mean(treated), "E2")
  expect_equal(centre, coda_mean(treated[-2, ]))
  expect_warning(distances <- as.matrix(coda_dist(treated)), "E2")
  expect_equal(distances[-2, -2], as.matrix(coda_dist(treated[-2, ])))
  expect_identical(unname(distances[2, -2]), rep(NA_real_, 5))
})

test_that("every method puts a cell over the range above its limit", {
  x <- lab_file("over-range")
  expect_identical(format(x$Cu[2]), ">10000")
  for (method in names(method_table("rounded"))) {
    expect_gt(replace_rounded(x, method = method)$Cu[2], 10000, label = method)
  }
})

test_that("every method leaves a food at most the water that it has room for", {
  x <- lab_file("food-missing-water")
  results <- suppressMessages(c(
    lapply(names(method_table("missing")), replace_missing, x = x),
    lapply(names(method_table("rounded")), replace_rounded, x = x, dl = NULL, missing = "replace")
  ))
  for (result in results) {
    expect_true(result[8, 2] > 0 && result[8, 2] <= 8)
    result[8, 2] <- NA
    expect_identical(result, x)
  }
})

test_that("real files go to a biplot in three calls, and nothing but their parts changes", {
  units <- c(georoc = "ppm", ciqual = "g/100 g", niton = "ppm")
  for (name in names(units)) {
    file <- shared_file("real", paste0(name, ".csv"))
    x <- doubting(suppressMessages(read_composition(file, units = units[[name]])))
    # Compilations do have empty rows, true absences, and the limits of many laboratories.
    faults <- paste0(
      "codazero_warning_", c("empty_row", "absences", "high_constant", "split_limits")
    )
    treated <- suppressMessages(suppressWarnings(replace_rounded(x, missing = "replace"), faults))
    plot <- suppressMessages(plot_biplot(treated))
    parts <- part_names(x)
    expect_identical(treated[setdiff(names(x), parts)], x[setdiff(names(x), parts)])
    expect_gt(nrow(plot$data), 0.9 * nrow(x))
    inserted <- unlist(treated[parts])[unlist(lapply(x[parts], part_kind)) != "observed"]
    expect_lte(max(inserted, na.rm = TRUE), if (name == "ciqual") 100 else 1e6)
    expect_draws(plot)
    if (name == "ciqual") expect_lte(max(unlist(treated[parts]), na.rm = TRUE), 100)
  }
})
