# Draws the README's picture. Run from the package's root, with the package installed.
library(codazero)
study <- study_sensitivity(censor_below(bauxite, 0.01), dl = 0.01, truth = bauxite)
plot <- plot(study, measures = c("msd", "totvar")) + ggplot2::theme(legend.position = "right")
ggplot2::ggsave(
  "man/figures/sensitivity.png", plot, width = 7, height = 2.2, dpi = 100, bg = "white"
)
