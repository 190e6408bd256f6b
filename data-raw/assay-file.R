# Writes inst/extdata/simulated-assay.csv: the simulated `assay` as a laboratory might send it.
load("data/assay.rda")
cells <- sapply(assay, as.character)
cells[, "Ni"] <- format(assay$Ni / 1e4, scientific = FALSE, drop0trailing = TRUE, trim = TRUE)
cells[, "Mo"] <- sub("<.*", "n.d.", cells[, "Mo"])
cells[is.na(cells)] <- "n/a"
rows <- rbind(
  colnames(cells),
  c("Unit", "", "ppm", "ppm", "ppm", "ppm", "ppm", "%"),
  c("LOD", "", 5, 1, 4, 2, 0.5, "0.0001"),
  cells
)
writeLines(c(
  "Stream sediments (simulated data)", "",
  chartr(".", ",", apply(rows, 1, paste, collapse = ";")) |>
    gsub(pattern = "n,d,", replacement = "n.d."),
  "", "Note: n.d. means not detected."
), "inst/extdata/simulated-assay.csv")
