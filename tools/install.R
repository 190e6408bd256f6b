# Installs the dependencies and the package, with its vignettes where pandoc is present, and treats
# the shipped assay. Run from the root.
source("tools/packages.R")
install_missing(declared(c("Imports", "LinkingTo")))
if (nzchar(Sys.which("pandoc"))) install_with_vignettes() else install_checkout()

library(codazero)
cat("\nA simulated assay, as the laboratory reports it:\n")
print(head(assay))
cat("\nWith its non-detects and missing values replaced:\n")
print(head(replace_rounded(assay, missing = "replace")), digits = 3)
cat("\n")
print(summary(fit_rounded(assay, missing = "replace")))
