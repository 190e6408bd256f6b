test_that("the codes of compositions are read and kept", {
  skip_if_not_installed("compositions")
  x <- compositions::aplus(rbind(
    c(a = 1, b = -0.5, c = 3), c(2, compositions::SZvalue, 9), c(compositions::MARvalue, 4, 5),
    c(3, 7, compositions::MNARvalue), c(2, 2, 2)
  ))
  expect_identical(colnames(zero_patterns(x)$patterns), c("a", "b", "c"))
  expect_equal(unname(zero_patterns(x)$by_kind), c(11, 1, 1, 1, 1) / 15)
  result <- replace_rounded(x)
  expect_identical(attributes(result), attributes(x))
  expect_identical(unclass(result), replace(unclass(x), 6, 0.325))
  expect_identical(compositions::missingType(result)[-6], compositions::missingType(x)[-6])
  expect_identical(unclass(replace_missing(x))[1:2, ], unclass(x)[1:2, ])
  closed <- compositions::acomp(c(a = 0, b = 1, c = 3))
  expect_equal(unclass(replace_rounded(closed, delta = 0.2)), c(a = 0.2, b = 0.2, c = 0.6))
  expect_identical(class(coda_clr(compositions::acomp(as.matrix(bauxite)))), c("matrix", "array"))
})
