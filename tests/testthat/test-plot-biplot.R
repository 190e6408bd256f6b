test_that("for three parts the biplots are exact", {
  x <- as.matrix(bauxite[1:40, c(1, 2, 6)])
  form <- plot_biplot(x, type = "form", mark = c(2, 5))
  expect_equal(c(dist(form$data[c("x", "y")])), c(dist(literal_clr(x))))
  expect_equal(built_layers(form, "GeomPoint")[[2]]$x, form$data$x[c(2, 5)])
  tips <- plot_biplot(x)$layers[[1]]$data
  tips <- tips[match(colnames(x), tips$part), ]
  links <- c(dist(tips[c("x", "y")]))
  sds <- c(sd(log(x[, 1] / x[, 2])), sd(log(x[, 1] / x[, 3])), sd(log(x[, 2] / x[, 3])))
  expect_equal(links / sum(links), sds / sum(sds))
  expect_draws(plot_biplot(x, groups = rep(1:10, 4), robust = TRUE))
  expect_error(plot_biplot(microbes), class = "codazero_error_zero")
  expect_error(plot_biplot(x, mark = 41), class = "codazero_error_argument")
})
