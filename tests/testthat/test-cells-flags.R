test_that("a flag makes its number a limit, a value or nothing", {
  flags <- list(
    "<2" = c("<", "U", "uj", "U,J", "ND", "BDL", "Not Detected", "<LOQ", "Below Reporting Limit"),
    ">2" = c(">", "Present Above Quantification Limit"),
    "2" = c(NA, "", " ", "--", "=", "J", "J+", "E", "JB"), "NA" = c("R", "Not Reported")
  )
  flag <- unlist(flags, use.names = FALSE)
  expect_identical(
    format(as_part(rep(2, length(flag)), flag = factor(flag))), rep(names(flags), lengths(flags))
  )
  expect_identical(format(as_part(c("<1", NA, "0"), flag = "U")), c("<1", "<LOD", "<LOD"))
  expect_identical(format(as_part(c(-0.1, 3), flag = c("U", NA), dl = 1)), c("<1", "3"))
})

test_that("an unknown or contrary flag is an error, and recoding it works", {
  flag <- c("", "{X}")
  expect_error(as_part(1:2, flag = flag), "row 2.*\\{X\\}", class = "codazero_error_flag")
  expect_identical(format(as_part(1:2, flag = replace(flag, 2, "<"))), c("1", "<2"))
  expect_error(as_part(1, flag = "?"), class = "codazero_error_flag")
  # TRUE may mean detected or censored.
  expect_error(as_part(1:2, flag = c(TRUE, FALSE)), class = "codazero_error_flag")
  expect_error(as_part("<1", flag = ">"), "opposite", class = "codazero_error_flag")
  expect_error(as_part(1:3, flag = c("<", "")), class = "codazero_error_argument")
})

test_that("lower and upper bound the cells that have no value", {
  x <- as_part(
    c(NA, NA, NA, NA, 0, 7), lower = c(1, NA, 1, NA, 2, 1), upper = c(2, 2, Inf, NA, 2, 2)
  )
  expect_identical(format(x), c("[1, 2]", "<2", ">1", "NA", "2", "7"))
  stated <- as_part(c("<0.5", "<3", "trace", ">1.5", ">9", "SZ"), lower = 1, upper = 2)
  expect_identical(format(stated), c("<0.5", "[1, 3]", "[1, 2]", "[1.5, 2]", ">9", "SZ"))
  expect_identical(format(as_part(c("n.d.", ">ULOQ"), lower = 5)), c("<LOD", ">5"))
  expect_identical(format(as_part(c("n.d.", ">ULOQ"), upper = 5)), c("<5", ">ULOQ"))
  flagged <- as_part(
    c(NA, NA, 3, NA),
    flag = c("ND", "", "U", ">"), lower = c(NA, NA, NA, 9), upper = c(1, 1, 1, NA)
  )
  expect_identical(format(flagged), c("<1", "NA", "<3", ">9"))
  expect_error(as_part(NA, lower = 2, upper = 1), "row 1", class = "codazero_error_argument")
  expect_error(as_part(NA, lower = -1), class = "codazero_error_argument")
})
