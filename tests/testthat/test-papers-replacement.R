test_that("Halimba has the published centre and total variance", {
  x <- halimba()
  expect_printed(coda_mean(x), c(0.5644, 0.0246, 0.2421, 0.0282, 0.1242, 0.0166), 4)
  expect_printed(coda_totvar(x), 0.97175, 5)
})

test_that("Halimba's 128 zeros are replaced with the published distortion", {
  censored <- halimba_censored()
  expect_equal(c(sum(censored == 0), sum(rowSums(censored == 0) > 0)), c(128, 105))
  msd <- function(method) {
    replaced <- replace_rounded(censored, delta = 0.0065, method = method)
    mean(rowSums(literal_clr(replaced / halimba())^2))
  }
  expect_printed(c(msd("multiplicative"), msd("additive")), c(0.0328375, 0.5100964), 7)
})

test_that("the sows give Table 4's CZM columns and the total variances", {
  sows <- peer_data("Pigs", "zCompositions")
  halves <- c(2, 4, 6)
  czm <- replace_counts(sows, "czm")
  quartiles <- sapply(100 * czm[halves], stats::quantile, c(0, 0.25, 0.5))
  expect_printed(quartiles, c(0.335, 0.335, 1.024, rep(0.335, 6)), 3)
  with_zeros <- rowSums(sows == 0) > 0
  spread <- function(x) coda_totvar(x[with_zeros, halves])
  expect_printed(spread(czm), 1.0936, 4)
  expect_printed(spread(replace_counts(sows, "sq", prior = "data")), 4.8465, 4)
  expect_printed(spread(replace_counts(sows)), 2.9255, 4)
})

test_that("GlobalPatterns comes back whole", {
  patterns <- peer_data("GlobalPatterns", "phyloseq")
  counts <- t(methods::as(phyloseq::otu_table(patterns), "matrix"))
  warning <- expect_warning(result <- replace_counts(counts), class = "codazero_warning_empty_part")
  expect_length(warning$parts, 228)
  expect_equal(dim(result), c(26, 19216))
  expect_identical(dimnames(result), dimnames(counts))
  expect_true(all(result > 0))
  expect_equal(unname(rowSums(result)), rep(1, 26))
  seen <- counts[1, ] > 0
  expect_equal(result[1, seen] / sum(result[1, seen]), counts[1, seen] / sum(counts[1, ]))
})
