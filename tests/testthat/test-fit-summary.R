test_that("the summary counts what was replaced and shows the total", {
  x <- rbind(c(a = 0, b = 40, c = 60), c(0, NA, 50), c(20, 30, 50))
  fit <- fit_rounded(x, 2)
  report <- summary(fit)
  expect_equal(report[c("zeros", "missing", "replaced", "total")], list(
    zeros = 2, missing = 1, replaced = 2, total = 100
  ))
  expect_output(print(fit), "closed to a total of 100")
  expect_output(print(report), "Replaced 2 zeros in 2 rows.*Kept 1 missing value")
  expect_output(print(fit_rounded(x, 2, total = NA)), "open")
})

test_that("the summary tells of capped values, rescued rows and guessed limits", {
  capped <- summary(fit_counts(rbind(c(0, 4, 6), c(1, 14, 21)), "laplace"))
  expect_output(print(capped), "Capped 1 value")
  sparse <- rbind(c(1, 0, 0, 0, 0), rep(5, 5))
  rescued <- summary(suppressWarnings(fit_counts(sparse, "czm", adjust = FALSE)))
  expect_output(print(rescued), "Closed row 1 again")
  guessed <- summary(suppressMessages(fit_rounded(cbind(a = c(0, 3), b = c(50, 7)))))
  expect_output(print(guessed), "smallest observed value as the limit of part a")
  expect_equal(guessed$parts$limit, c(3, NA))
})
