test_that("every spelling of a unit in a name converts by its size", {
  in_ppm <- c(
    "Cu (ppm)" = 1, "Fe_pct" = 1e4, "SIO2(WT%)" = 1e4, "Zn.ppm." = 1, "Pb_mg_kg" = 1,
    "Al2O3%" = 1e4,
    "% MgO" = 1e4, "Eau (g/100 g)" = 1e4, "Ni (mg kg-1)" = 1, "Au_ppb_FA" = 1e-3, "Ag g/t" = 1,
    "Co..mg.kg." = 1, "Se (\u00b5g/100 g)" = 0.01, "Cd (ug/kg dry wt)" = 1e-3, "Mn_pc" = 1e4,
    "Fat (g per 100g)" = 1e4, "PTPPB" = 1e-3, "K [g/kg]" = 1e3
  )
  x <- read_quietly(
    paste(names(in_ppm), collapse = "\t"), gsub(" ", "\t", strrep("2 ", 18)), units = "ppm"
  )
  expect_equal(unlist(x, use.names = FALSE), 2 * unname(in_ppm))
})

test_that("names that only look like units state none", {
  names <- c("Magnesium (Mg)", "Ca_Mg", "liver_WT", "PPM1A", "f__X.g__", "E (kJ/100 g)", "exch_mg")
  expect_identical(name_units(names), character(7))
  expect_identical(unit_total(c("%", "g/100 g", "ppm", "mg/L", "g")), c(100, 100, 1e6, NA, NA))
})
