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

test_that("long names of rays and marked samples do not cover each other", {
  withr::local_seed(1)
  # Two bundles of rays that point the same way.
  x <- exp(outer(rnorm(40), rep(c(-1, 1), 5)) + rnorm(400, sd = 0.3))
  dimnames(x) <- list(paste("Sample", 1:40), paste0("Element ", LETTERS[1:10], ", dissolved"))
  withr::local_pdf(NULL, width = 6.5, height = 4)
  print(plot_biplot(x, mark = 1:4))
  grid::grid.force()
  text <- grid::grid.get("point_labels")
  expect_setequal(text$label, c(colnames(x), rownames(x)[1:4]))
  widths <- 25.4 * vapply(seq_along(text$label), function(i) {
    graphics::strwidth(text$label[i], "inches", text$gp$fontsize[i] / 12, text$gp$font[i])
  }, 0)
  apart <- function(at, sizes) c(dist(as.numeric(at))) >= c(as.dist(outer(sizes, sizes, "+") / 2))
  expect_true(all(apart(text$x, widths) | apart(text$y, rep(2, 14))))
})

test_that("the legend of very many groups lists a few, and every sample has its colour", {
  plot <- plot_biplot(bauxite[1:50, ], groups = 50:1 / 3)
  scale <- ggplot2::ggplot_build(plot)$plot$scales$get_scales("colour")
  expect_identical(as.double(scale$get_labels()), round(seq(1, 50, by = 7) / 3, 3))
  expect_length(unique(built_layers(plot, "GeomPoint")[[1]]$colour), 50)
})

test_that("rows with structural zeros are placed by the log-ratios that they have", {
  withr::local_seed(1)
  x <- data.frame(food = rlnorm(60, 5), rent = rlnorm(60, 6), wine = rlnorm(60, 3))
  x[2, ] <- c(7 * x$food[1], 7 * x$rent[1], 0)
  x$wine[1:26] <- 0
  x$wine <- as_part(x$wine, zeros = "structural")
  plot <- expect_no_message(plot_biplot(x, type = "form"))
  expect_identical(plot$data$row, 1:60)
  expect_match(plot$labels$caption, "^26 rows with structural zeros placed by the observed parts$")
  # Three parts lie in a plane, so distances among these rows are those of their one log-ratio.
  balance <- log(x$food / x$rent)[1:26] / sqrt(2)
  expect_equal(c(dist(plot$data[1:26, c("x", "y")])), c(dist(balance)))
  # The unit of the absent part says nothing about where they lie.
  rescaled <- plot_biplot(transform(x, wine = wine * 1000), type = "form")
  expect_equal(rescaled$data, plot$data)
  expect_draws(suppressMessages(plot_biplot(x, robust = TRUE)))

  x$rent <- as_part(replace(x$rent, 3, 0), zeros = "structural")
  x$food[40] <- NA
  expect_message(plot <- plot_biplot(x), "rows 3 and 40", class = "codazero_message_rows_left_out")
  expect_match(plot$labels$caption, "1 row with missing.*\n1 row with fewer than two parts")
})

test_that("the caption says when some rays are left out, and few samples are named", {
  expect_null(plot_biplot(bauxite)$labels$caption)
  expect_match(plot_biplot(bauxite, rays = 4)$labels$caption, "4 of the 6 parts")
  named <- function(rows) {
    x <- as.matrix(bauxite[seq_len(rows), ])
    rownames(x) <- paste0("S", seq_len(rows))
    labels <- built_layers(plot_biplot(x, mark = 2), "GeomPointLabels")[[1]]
    labels$label[!labels$is_part]
  }
  expect_identical(named(8), paste0("S", 1:8))
  expect_identical(named(40), "S2")
})

test_that("a ray goes by its lowest known rank", {
  x <- read_text(
    "#OTU ID\tA\tB\tC\tD\ttaxonomy",
    "otu1\t5\t9\t2\t7\tk__Bacteria; f__Lachnospiraceae; g__Blautia; s__",
    "otu2\t1\t3\t8\t2\tk__Bacteria; f__Lachnospiraceae; g__Blautia; s__",
    "otu3\t4\t4\t6\t9\tk__Bacteria; f__Pasteurellaceae; g__uncultured; s__",
    "otu4\t8\t2\t5\t1\tk__Bacteria; f__Enterobacteriaceae; g__Escherichia; s__coli",
    "otu5\t3\t7\t1\t6\tUnassigned"
  ) |> suppressMessages()
  expect_setequal(
    plot_biplot(x)$layers[[1]]$data$part,
    c("Blautia (otu1)", "Blautia (otu2)", "Pasteurellaceae", "Escherichia coli", "otu5")
  )
})
