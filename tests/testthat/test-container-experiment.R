test_that("a SummarizedExperiment gets a new assay, and steps chain", {
  skip_if_not_installed("SummarizedExperiment")
  assay_of <- SummarizedExperiment::assay
  x <- SummarizedExperiment::SummarizedExperiment(
    list(doubled = 2 * t(microbes), counts = t(microbes)),
    colData = data.frame(site = rep(1:2, 20), row.names = rownames(microbes)),
    metadata = list(a = 1)
  )
  result <- by_groups(replace_counts(x, "sq", groups = "site"))
  expected <- by_groups(replace_counts(microbes, "sq", groups = x$site))
  expect_identical(assay_of(result, "replaced"), t(expected))
  without <- result
  SummarizedExperiment::assay(without, "replaced") <- NULL
  expect_equal(without, x)
  expect_equal(assay_of(coda_clr(result), "clr"), t(literal_clr(t(assay_of(result, "replaced")))))
  expect_identical(assay_of(replace_counts(result), "replaced"), t(replace_counts(microbes)))
  chosen <- replace_counts(with_assay(x, "doubled", "mine"))
  expect_identical(assay_of(chosen, "mine"), t(replace_counts(2 * microbes)))
  expect_error(with_assay(x, "absent"), class = "codazero_error_argument")
})

test_that("groups may be run-length encoded", {
  skip_if_not_installed("SummarizedExperiment")
  x <- SummarizedExperiment::SummarizedExperiment(list(counts = t(microbes[1:4, 1:50])))
  groups <- c("a", "a", "b", "b")
  x$g <- methods::as(groups, "Rle")
  result <- by_groups(replace_counts(x, "czm", groups = "g"))
  expect_equal(
    t(SummarizedExperiment::assay(result, "replaced")),
    by_groups(replace_counts(microbes[1:4, 1:50], "czm", groups = groups))
  )
})
