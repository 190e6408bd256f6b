test_that("count replacement agrees with cmultRepl()", {
  sows <- as.matrix(peer_data("Pigs", "zCompositions"))
  withr::local_seed(1)
  for (x in list(sows, random_counts(40, 12))) {
    peer <- function(method) {
      unname(as.matrix(zCompositions::cmultRepl(x, method = method, suppress.print = TRUE)))
    }
    methods <- c(GBM = "gbm", SQ = "sq", BL = "laplace")
    for (name in names(methods)) {
      expect_equal(unname(replace_counts(x, methods[[name]], prior = "data")), peer(name))
    }
    expect_equal(unname(replace_counts(x, "czm")), peer("CZM"))
  }
})

test_that("the multiplicative rule agrees with multRepl() on closed data", {
  skip_if_not_installed("zCompositions")
  withr::local_seed(2)
  x <- close_rows(punch_holes(random_composition(40, 6), 0.1, 0), 100)
  dl <- runif(6, 0.1, 1)
  peer <- zCompositions::multRepl(x, label = 0, dl = dl)
  expect_equal(replace_rounded(x, dl), as.matrix(peer), ignore_attr = "dimnames")
})

test_that("compositions has our projection mean, and twice our variance", {
  skip_if_not_installed("compositions")
  withr::local_seed(3)
  x <- punch_holes(random_composition(20, 4), 0.1)
  peer <- compositions::acomp(x)
  expect_equal(unname(coda_mean(x)), as.vector(unclass(mean(peer, robust = FALSE))))
  doubled <- compositions::var(peer, robust = FALSE, use = "pairwise.complete.obs")
  expect_equal(2 * as.vector(coda_var(x)), as.vector(unclass(doubled)))
})
