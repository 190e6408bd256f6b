projector <- function(seen) (diag(length(seen)) - 1 / max(1, sum(seen))) * outer(seen, seen)

# The estimators as methods print them: every pair of rows, Kronecker products, pseudo-inverse.
literal_projection <- function(x) {
  seen <- !is.na(x)
  logs <- replace(log(x), !seen, 0)
  rows <- seq_len(nrow(x))
  single <- lapply(rows, function(i) projector(seen[i, ]))
  right <- Reduce(`+`, lapply(rows, function(i) single[[i]] %*% logs[i, ]))
  centre <- exp(drop(MASS::ginv(Reduce(`+`, single)) %*% right))
  left <- right <- 0
  for (pair in utils::combn(rows, 2, simplify = FALSE)) {
    p <- projector(seen[pair[1], ] & seen[pair[2], ])
    left <- left + kronecker(p, p)
    right <- right + tcrossprod(p %*% (logs[pair[1], ] - logs[pair[2], ])) / 2
  }
  list(mean = centre / sum(centre), var = matrix(MASS::ginv(left) %*% c(right), ncol(x)))
}

reference <- rbind(
  c(10, 20, 30, 40), c(NA, 25, 25, 50), c(5, NA, 45, 50),
  c(20, 10, NA, 70), c(15, 30, 35, 20), c(8, 12, 60, NA)
)

test_that("the reference table comes out", {
  expect_printed(coda_mean(reference), c(0.0962282, 0.1598194, 0.3566534, 0.3872990), 7)
  variance <- coda_var(reference)
  expect_printed(diag(variance), c(0.1567339, 0.2862195, 0.1354865, 0.2630591), 7)
  expect_printed(variance[1, 2], 0.0121339, 7)
})

test_that("complete data give the ordinary estimators", {
  withr::local_seed(1)
  for (size in list(c(700, 6), c(5, 70), c(2, 2))) {
    x <- random_composition(size[1], size[2])
    centre <- exp(colMeans(log(x)))
    expect_equal(coda_mean(x), centre / sum(centre))
    expect_equal(coda_var(x), stats::var(literal_clr(x)))
    expect_equal(coda_totvar(x), sum(apply(literal_clr(x), 2, stats::var)))
  }
})

test_that("any pattern of holes gives the Moore-Penrose solution of the literal equations", {
  skip_if_not_installed("MASS")
  withr::local_seed(2)
  for (i in 1:30) {
    x <- unname(punch_holes(random_composition(sample(3:25, 1), sample(3:7, 1)), runif(1, 0, 0.6)))
    x[1, -1] <- NA
    x[1, 1] <- 1
    expected <- literal_projection(x)
    expect_equal(suppressWarnings(coda_mean(x)), expected$mean)
    expect_equal(suppressWarnings(coda_var(x)), expected$var)
  }
})

test_that("the variance solves its equations beyond 64 parts", {
  withr::local_seed(3)
  x <- punch_holes(random_composition(12, 70), 0.05)
  variance <- suppressWarnings(coda_var(x))
  residual <- 0
  for (pair in utils::combn(12, 2, simplify = FALSE)) {
    difference <- log(x[pair[1], ] / x[pair[2], ])
    p <- projector(!is.na(difference))
    difference[is.na(difference)] <- 0
    residual <- residual + p %*% (variance - tcrossprod(difference) / 2) %*% p
  }
  expect_lt(max(abs(residual)), 1e-9)
})

test_that("the variance is unbiased when values are missing at random", {
  withr::local_seed(4)
  totals <- replicate(
    200, suppressWarnings(coda_totvar(punch_holes(random_composition(25, 4), 0.2)))
  )
  expect_lt(abs(mean(totals) - 3), 3 * stats::sd(totals) / sqrt(200))
})

test_that("a part seen in two rows of many keeps its precision", {
  withr::local_seed(5)
  x <- random_composition(20000, 3)
  x[, 1] <- x[, 2]
  x[-(1:2), 3] <- NA
  expect_equal(coda_variation(x, nearest = TRUE)$var[2, 3], stats::var(log(x[1:2, 2] / x[1:2, 3])))
})

test_that("zeros are left out, with a warning unless they are structural", {
  zeroed <- replace(reference, is.na(reference), 0)
  expect_warning(centre <- coda_mean(zeroed), class = "codazero_warning_zeros_ignored")
  expect_equal(centre, coda_mean(reference))
  expect_equal(expect_silent(coda_var(zeroed, zeros = "structural")), coda_var(reference))
  marked <- data.frame(a = as_part(c(0, 1, 2), zeros = "structural"), b = 1:3, c = c(5, 1, 7))
  expect_silent(coda_mean(marked))
})

test_that("parts that are never observed together are named", {
  x <- cbind(a = c(1, 2, NA, NA), b = c(NA, NA, 3, 5), c = c(4, 1, 2, 7), d = NA)
  warning <- expect_warning(coda_mean(x), class = "codazero_warning_undetermined")
  expect_equal(warning$parts, "d")
  expect_silent(coda_mean(x[, 1:3]))
  warning <- expect_warning(coda_var(x[, 1:3]), class = "codazero_warning_undetermined")
  expect_equal(warning$parts, c("a", "b"))
})

test_that("an indefinite estimate says so, and the nearest valid matrix is on offer", {
  x <- rbind(c(1, 1, NA), c(2, 2, NA), c(NA, 1, 1), c(NA, 2, 2), c(1, NA, 9), c(9, NA, 1))
  expect_warning(raw <- coda_var(x), "nearest = TRUE", class = "codazero_warning_indefinite")
  nearest <- expect_silent(coda_var(x, nearest = TRUE))
  expect_equal(eigen(nearest)$values, pmax(eigen(raw)$values, 0))
  expect_equal(rowSums(nearest), numeric(3))
})

test_that("too few rows and too large a table are refused", {
  expect_error(coda_var(c(1, 2, 3)), class = "codazero_error_too_few_rows")
  expect_error(coda_mean(matrix(0, 0, 3)), class = "codazero_error_too_few_rows")
  expect_error(coda_var(matrix(1, 2, 6000)), class = "codazero_error_too_large")
  withr::local_seed(6)
  many <- punch_holes(random_composition(12000, 40), 0.3)
  expect_error(coda_var(many), "replace_missing", class = "codazero_error_too_large")
})
