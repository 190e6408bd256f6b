test_that("on complete rows the model is the regression on pivot coordinates", {
  withr::local_seed(1)
  x <- factor_composition(300, 4)
  z <- as.data.frame(coda_ilr(x))
  new <- c(NA, 0.2, 0.3, 0.1)
  others <- as.data.frame(t(coda_ilr(replace(new, 1, 1))))
  withr::local_options(warnPartialMatchDollar = FALSE)
  fits <- list(lm(ilr1 ~ ., z), robustbase::lmrob(ilr1 ~ ., z))
  for (robust in c(FALSE, TRUE)) {
    fit <- fit_rounded(
      x, 1e-9, "regression", robust = robust, shrinkage = 1e-9, total = NA, missing = "replace"
    )
    expected <- predict(fits[[robust + 1]], others)[[1]]
    expect_equal(
      coda_ilr(predict(fit, new))[[1]], expected, tolerance = if (robust) 0.005 else 1e-4
    )
  }
})
