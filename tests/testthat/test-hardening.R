# Calls check(treat, x, label) with a small table for every method.
for_small_tables <- function(check) {
  withr::local_seed(1)
  amounts <- 100 * factor_composition(24, 4) * stats::runif(24, 1, 3)
  tables <- list(
    rounded = amounts * (amounts > 12), counts = round(amounts / 12),
    missing = punch_holes(amounts, 0.1)
  )
  for (type in names(tables)) {
    for (method in names(method_table(type))) {
      treat <- switch(type,
        rounded = function(x, dl = 12) replace_rounded(x, dl, method),
        counts = function(x, dl) replace_counts(x, method),
        missing = function(x, dl) replace_missing(x, method)
      )
      check(treat, tables[[type]], paste(type, method))
    }
  }
}

# A whole, positive table, or the error of the class `refusal` if there is one.
expect_outcome <- function(code, x, label, refusal = NULL) {
  if (!is.null(refusal)) {
    class <- paste0("codazero_error_", refusal)
    return(expect_error(suppressMessages(code), class = class, info = label))
  }
  result <- suppressMessages(code)
  expect_true(identical(dim(result), dim(x)) && all(is.finite(result) & result > 0), info = label)
}

test_that("names of any kind change nothing, in any locale", {
  odd <- list(
    c("a", "a", "b", "b"), c("", "", NA, "x"), c("\u00b5g", "\u4e2d", "{stop()}", "}{ %s")
  )
  for (locale in c(Sys.getlocale("LC_CTYPE"), "C")) {
    withr::local_locale(c(LC_CTYPE = locale))
    for_small_tables(function(treat, x, label) {
      expected <- unname(treat(x))
      for (names in odd) {
        colnames(x) <- names
        expect_identical(treat(x), `colnames<-`(expected, names), info = label)
      }
      x[1, 3] <- -1
      expect_error(treat(x), "{stop()}", fixed = TRUE, class = "codazero_error_negative")
    })
  }
})

test_that("a lone row gets constants, but cannot tell what its missing part holds", {
  models <- paste("rounded", c("lognormal", "km", "em", "mixture", "regression", "lowrank"))
  for_small_tables(function(treat, x, label) {
    row <- x[which(rowSums(is.na(x) | x == 0) > 0)[1], , drop = FALSE]
    if (startsWith(label, "missing")) {
      unlinked <- label %in% c("missing projection", "missing knn")
      expect_outcome(treat(row), row, label, if (unlinked) "undetermined" else "empty_part")
    } else if (label %in% models) {
      expect_warning(result <- treat(row), class = "codazero_warning_empty_part")
      expect_equal(result, replace(row, row == 0, 0.65 * 12), info = label)
    } else if (label == "counts gbm") {
      expect_warning(expect_outcome(treat(row), row, label), class = "codazero_warning_lone_row")
    } else {
      expect_outcome(treat(row), row, label)
    }
  })
})

test_that("two parts are enough for every method", {
  for_small_tables(function(treat, x, label) {
    two <- x[rowSums(x[, 1:2], na.rm = TRUE) > 0, 1:2]
    expect_outcome(treat(two), two, label)
  })
})

test_that("parts hundreds of decades apart are treated, unless the result is no double", {
  for_small_tables(function(treat, x, label) {
    counts <- startsWith(label, "counts")
    # GBM's share for a zero is under 1e-308 there, and the logistic-normal method builds on it.
    refusal <- if (label %in% c("counts gbm", "counts logistic_normal")) "numeric"
    units <- if (counts) c(1, 1, 1e150, 1e300) else c(1e-300, 1, 1e150, 1e300)
    expect_outcome(treat(sweep(x, 2, units, "*"), 12 * units), x, label, refusal)
    decades <- withr::with_seed(2, sample(if (counts) 0:300 else -300:300, length(x), TRUE))
    expect_outcome(treat(x * 10^decades), x, label, refusal)
  })
})

test_that("integer counts may sum past 2^31", {
  big <- .Machine$integer.max
  x <- rbind(c(0L, big, big), c(big, 0L, big), c(big, big, 5L))
  for (method in names(method_table("counts"))) {
    expect_identical(replace_counts(x, method), replace_counts(x + 0, method))
  }
  expect_equal(coda_close(x)[1, ], c(0, 0.5, 0.5))
})

test_that("the geometry holds from 1e-300 to 1e300", {
  x <- rbind(c(1e-300, 1, 1e300), c(1e300, 1e-300, 1))
  decades <- 300 * log(10)
  expect_equal(coda_clr(x)[1, ], c(-1, 0, 1) * decades)
  expect_equal(c(coda_dist(x)), sqrt(6) * decades)
  expect_equal(coda_perturb(x, 1 / x), matrix(1 / 3, 2, 3))
  expect_equal(coda_outliers(1e300 * bauxite)$distance, coda_outliers(1e-290 * bauxite)$distance)
})

test_that("a forked call after a threaded one does not hang", {
  skip_on_os("windows")
  x <- censor_below(bauxite, 0.02)
  work <- function(i) list(replace_rounded(x, 0.02, "em"), coda_dist(bauxite))
  expected <- work(0)
  expect_identical(parallel::mclapply(1:2, work, mc.cores = 2), list(expected, expected))
})

test_that("long work can be interrupted, and the package goes on", {
  skip_on_os("windows")
  skip_on_cran()
  withr::local_seed(1)
  x <- censored_case(factor_composition(2000, 10), 0.3)
  for (method in c("em", "regression", "lowrank")) {
    outcome <- tryCatch(
      {
        system(paste0("(sleep 0.5; kill -INT ", Sys.getpid(), ")"), wait = FALSE)
        # With no tolerance to meet, only the compiled loop can notice before the end.
        replace_rounded(x$x, x$dl, method, tol = 1e-300, max_iter = 1e5)
      },
      interrupt = function(condition) "interrupted"
    )
    expect_identical(outcome, "interrupted")
  }
  expect_equal(replace_rounded(c(0, 1), delta = 0.1), c(0.1, 0.9))
})

test_that("no export masks a function of R or of a peer", {
  others <- c(
    "base", "stats", "utils", "graphics", "ggplot2", "dplyr", "readr", "recipes", "compositions",
    "coda.base", "zCompositions"
  )
  for (package in others) {
    skip_if_not_installed(package)
    expect_length(intersect(getNamespaceExports("codazero"), getNamespaceExports(package)), 0)
  }
})
