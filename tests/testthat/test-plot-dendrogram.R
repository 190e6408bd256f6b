test_that("bars stand at the means, and rise by the variances", {
  x <- as.matrix(bauxite)
  plot <- plot_dendrogram(x, coda_basis(x), range = c(-5, 5))
  bars <- plot$data
  last <- log(x[, 5] / x[, 6]) / sqrt(2)
  expect_equal((bars$x[5] - bars$left[5]) / (bars$right[5] - bars$left[5]), (mean(last) + 5) / 10)
  rises <- built_layers(plot, "GeomSegment")[[2]]
  expect_equal(sum(rises$yend - rises$y), sum(diag(var(literal_clr(x)))))
  expect_equal(bars$left[1:4], bars$x[2:5])
  box <- built_layers(plot, "GeomPolygon")[[1]]
  expected <- quantile(last, c(0.05, 0.25, 0.5, 0.75, 0.95), names = FALSE)
  expect_equal(sort(unique(box$x[box$group == 5])), 1 + (expected + 5) / 10)
  x[1:9, 2] <- NA
  for (type in c("points", "lines", "histogram", "density")) expect_draws(
    plot_dendrogram(x, type = type)
  )
  turned <- coda_basis(3) %*% rbind(c(0.6, 0.8), c(-0.8, 0.6))
  expect_error(plot_dendrogram(x[, 1:3], turned), class = "codazero_error_basis")
})

test_that("rows with structural zeros are not left out in silence", {
  x <- bauxite[1:20, 1:3]
  x[[1]] <- as_part(replace(x[[1]], 1:5, 0), zeros = "structural")
  basis <- coda_basis(bauxite[1:3])
  expect_match(plot_dendrogram(x, basis)$labels$caption, "15 or more of 20")
  expect_error(plot_dendrogram(x[1:6, ], basis), "plot_biplot", class = "codazero_error")
})
