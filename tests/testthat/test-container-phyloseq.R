test_that("phyloseq objects keep their metadata, in either orientation", {
  skip_if_not_installed("phyloseq")
  site <- rep(c("a", "b"), 20)
  expected <- by_groups(replace_counts(microbes, "sq", prior = "uniform", groups = site))
  samples <- phyloseq::sample_data(data.frame(site, row.names = rownames(microbes)))
  taxa <- phyloseq::tax_table(matrix("k", 60, 1, dimnames = list(colnames(microbes), "kingdom")))
  for (in_rows in c(TRUE, FALSE)) {
    orient <- if (in_rows) t else identity
    otus <- phyloseq::otu_table(orient(microbes), in_rows)
    treated <- phyloseq::otu_table(orient(expected), in_rows)
    expect_identical(by_groups(replace_counts(otus, "sq", groups = site)), treated)
    x <- phyloseq::phyloseq(otus, samples, taxa)
    result <- by_groups(replace_counts(x, "sq", groups = "site"))
    expect_identical(result, phyloseq::phyloseq(treated, samples, taxa))
    expect_identical(predict(by_groups(fit_counts(x, "sq", groups = "site")), x), result)
    expect_identical(coda_ilr(result), coda_ilr(expected))
  }
})

test_that("a sample_data comes back as one", {
  skip_if_not_installed("phyloseq")
  x <- data.frame(a = c(1, 0, 3), b = 2:4, c = 5)
  result <- replace_rounded(phyloseq::sample_data(x), dl = 0.5)
  expect_true(isS4(result) && methods::validObject(result))
  expect_identical(result, phyloseq::sample_data(replace_rounded(x, dl = 0.5)))
  expect_s4_class(phyloseq::sample_data(set_parts(x)), "sample_data")
})
