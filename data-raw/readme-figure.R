# Draws the README's picture. Run from the package's root, with the package installed.
library(codazero)
treated <- replace_rounded(assay, method = "em", missing = "replace")
plot <- plot_biplot(treated, groups = "catchment")
ggplot2::ggsave("man/figures/biplot.png", plot, width = 5.5, height = 4, dpi = 90, bg = "white")
