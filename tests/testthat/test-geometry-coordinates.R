test_that("coordinates follow their formulas, and invert", {
  withr::local_seed(1)
  x <- random_composition(1030, 5)
  expect_equal(coda_clr(x), literal_clr(x))
  expect_equal(coda_alr(x, "p2"), log(x[, -2] / x[, 2]))
  pivots <- sapply(1:4, function(j) {
    sqrt((5 - j) / (6 - j)) * (log(x[, j]) - rowMeans(log(x[, (j + 1):5, drop = FALSE])))
  })
  expect_equal(unname(coda_ilr(x)), pivots)
  expect_equal(coda_ilr(x, coda_basis(x)), coda_ilr(x))
  expect_equal(coda_clr_inv(coda_clr(x)), x)
  expect_equal(coda_alr_inv(coda_alr(x), "p5"), x)
  expect_equal(coda_alr_inv(coda_alr(x, 2), "p2", colnames(x)), x)
  expect_equal(coda_ilr_inv(coda_ilr(x), names = colnames(x)), x)
  basis <- coda_basis(x, "variation")
  expect_equal(coda_ilr_inv(coda_ilr(x[, 5:1], basis), basis), x)
  expect_equal(coda_clr_inv(c(1000, 999)), c(exp(1), 1) / (1 + exp(1)))
})

test_that("pivot coordinates equal coda.base's", {
  skip_if_not_installed("coda.base")
  x <- as.matrix(bauxite)
  expected <- coda.base::coordinates(x, coda.base::ilr_basis(6, "pivot"))
  expect_equal(coda_ilr(x), expected, ignore_attr = TRUE)
})

test_that("pivot coordinates need no square matrix", {
  x <- exp(sin(1:2e5))
  expect_equal(sum(coda_ilr(x)^2), sum((log(x) - mean(log(x)))^2))
})

test_that("a balance needs only its own parts", {
  x <- c(NA, 1, 2, 8)
  expected <- c(ilr1 = NA, ilr2 = sqrt(2 / 3) * log(1 / 4), ilr3 = log(1 / 4) / sqrt(2))
  expect_equal(warned(coda_ilr(x), "incomplete"), expected)
  expect_equal(warned(coda_ilr(x, coda_basis(4)), "incomplete"), expected)
  expect_equal(
    warned(coda_ilr(as_part(c(0, 1, 2, 8), zeros = "structural")), "incomplete"), expected
  )
  expect_identical(warned(coda_clr(c(NaN, 1, 2)), "incomplete"), rep(NA_real_, 3))
  expect_false(any(is.nan(warned(coda_clr(c(NaN, 1, 2)), "incomplete"))))
  expect_identical(coda_ilr_inv(c(1, NA)), rep(NA_real_, 3))
})

test_that("other columns ride along, in every kind of frame", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  x <- data.frame(id = c("a", "b"), u = 1:2, note = "n", v = 3:4, w = c(5, 1))
  for (convert in list(identity, tibble::as_tibble, data.table::as.data.table)) {
    result <- coda_ilr(convert(x))
    expect_identical(class(result), class(convert(x)))
    expect_named(result, c("id", "ilr1", "ilr2", "note"))
    expect_equal(result$ilr2, log(x$v / x$w) / sqrt(2))
  }
  expect_identical(.row_names_info(coda_alr(x)), -2L)
  expect_identical(dim(coda_ilr(x[0, ])), c(0L, 4L))
})

test_that("zeros and wrong bases are errors", {
  for (transform in list(coda_clr, coda_alr, coda_ilr, coda_dist, coda_atypicality)) {
    expect_error(transform(c(a = 0, b = 1)), "replace_counts", class = "codazero_error_zero")
  }
  expect_error(coda_ilr(1:3, cbind(c(1, -1, -1), c(0, 1, -1))), class = "codazero_error_basis")
  expect_error(coda_ilr(1:3, coda_basis(4)), class = "codazero_error_shape")
  expect_error(coda_ilr_inv(1:3, coda_basis(3)), class = "codazero_error_shape")
  expect_error(coda_alr(1:3, "b"), class = "codazero_error_argument")
  expect_error(coda_clr_inv(c(1, Inf)), class = "codazero_error_infinite")
})

test_that("with its basis, coordinates equal those of compositions", {
  skip_if_not_installed("compositions")
  x <- as.matrix(bauxite)
  theirs <- unclass(compositions::ilr(x))
  expect_equal(coda_ilr(x, compositions::ilrBase(x)), theirs, ignore_attr = TRUE)
  expect_equal(coda_alr(x), unclass(compositions::alr(x)), ignore_attr = TRUE)
})

test_that("zeros may be skipped, by the projection on each row's observed parts", {
  x <- rbind(c(1, 2, 4, 0), c(3, 0, 12, NA), c(1, 1, 1, 8))
  expected <- rbind(log(2) * c(-1, 0, 1, 0), log(2) * c(-1, 0, 1, 0), log(8) * c(-1, -1, -1, 3) / 4)
  expect_equal(coda_clr(x, zeros = "skip"), expected)
  expect_equal(c(coda_dist(x, zeros = "skip")), c(dist(expected)))
  expect_error(coda_clr(x), "skip", class = "codazero_error_zero")
  limited <- data.frame(a = c("<1", "2"), b = 3:4, c = 5:6)
  expect_warning(coda_clr(limited, zeros = "skip"), class = "codazero_warning_skipped_limits")
})
