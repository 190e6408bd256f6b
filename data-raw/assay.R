# Simulates data/assay.rda. Run from the package's root.
set.seed(2003)
n <- 60
catchment <- factor(rep(c("north", "south"), length.out = n))
mineralisation <- rnorm(n, mean = ifelse(catchment == "north", 0.5, -0.5))
dilution <- rnorm(n, sd = 0.3)

typical <- c(Cu = 16, Zn = 60, Pb = 10, As = 4, Mo = 0.9, Ni = 25)
loading <- c(0.7, 0.25, 0.5, 0.7, 0.5, -0.15)
logs <- outer(mineralisation, loading) + dilution + matrix(rnorm(n * 6, sd = 0.3), n)
ppm <- signif(sweep(exp(logs), 2, typical, "*"), 3)
colnames(ppm) <- names(typical)

assay <- data.frame(sample = sprintf("S%02d", seq_len(n)), catchment, ppm)
limits <- c(Cu = 5, Pb = 4, As = 2, Mo = 0.5)
for (part in names(limits)) {
  below <- ppm[, part] < limits[[part]]
  assay[[part]] <- ifelse(below, paste0("<", limits[[part]]), ppm[, part])
}
assay$Zn[c(3, 27, 44)] <- NA

save(assay, file = "data/assay.rda", compress = "bzip2", version = 2)
