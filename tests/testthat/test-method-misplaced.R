findings_of <- function(...) audit_replacement(...)$findings$finding

test_that("a constant above the measured values is reported, and a model avoids it", {
  withr::local_seed(1)
  x <- soils(60)
  x$Cd <- c("<20", signif(x$Cd[-1], 3))
  expect_warning(filled <- replace_rounded(x), "Cd.*em", class = "codazero_warning_high_constant")
  expect_identical(filled$Cd[1], 13)
  expect_true("above" %in% findings_of(x, filled))
  expect_identical(
    findings_of(x, expect_no_warning(replace_rounded(x, method = "em"))), character()
  )
})

test_that("two laboratories' limits are reported, and a model avoids them", {
  withr::local_seed(1)
  x <- soils(60)
  x$Cd <- reported(x$Cd, rep(c(0.05, 2), each = 30))
  expect_warning(filled <- replace_rounded(x), "Cd", class = "codazero_warning_split_limits")
  expect_true("split" %in% findings_of(x, filled))
  modelled <- replace_rounded(x, method = "em")
  expect_false(any(c("split", "above") %in% findings_of(x, modelled)))
  expect_true("sparse_group" %in% findings_of(x, modelled, groups = rep(1:2, each = 30)))
  expect_false("sparse_group" %in% findings_of(x, modelled, groups = rep(1:2, 30)))
})

test_that("ordinary tables get no warning and no finding", {
  withr::local_seed(2)
  for (i in 1:20) {
    x <- soils(50)
    x$Cd <- reported(x$Cd, sample(c(0.15, 0.2), 50, replace = TRUE))
    audit <- audit_replacement(x, expect_no_warning(replace_rounded(x)))
    expect_identical(audit$findings$finding, character())
  }
  expect_output(print(audit), "Checked:.*measured values.*limits")
})

test_that("true absences are noticed without a limit", {
  withr::local_seed(1)
  x <- budgets()
  for (method in c("multiplicative", "em")) {
    filled <- warned(suppressMessages(replace_rounded(x, method = method)), "absences")
    expect_true("absences" %in% findings_of(x, filled))
  }
})
