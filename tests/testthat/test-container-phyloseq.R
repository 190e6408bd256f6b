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
