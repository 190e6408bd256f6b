test_that("rows without a group are drawn grey, and the column stays no part", {
  x <- cbind(bauxite[1:30, 1:3], unit = rep(c(2, 10, NA), 10))
  plots <- list(
    plot_biplot(x, "unit"), plot_ternary(x, groups = "unit", ellipse = TRUE),
    plot_coordinates(x, groups = "unit"), plot_biplot(as.matrix(x[1:3]), rep(c("a", "b", ""), 10))
  )
  for (plot in plots) {
    colours <- built_layers(plot, "GeomPoint")[[1]]$colour
    expect_identical(colours, rep(c("#0072B2", "#D55E00", "grey70"), 10))
    expect_draws(plot)
  }
  expect_setequal(plots[[1]]$layers[[1]]$data$part, names(x)[1:3])
})
