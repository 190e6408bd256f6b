texture <- data.frame(
  sand = c(40, 55, 20, 70, 33), silt = c(40, 30, 50, 20, NA), clay = c(20, 15, 30, 10, 27)
)
fill_by_em <- function(x) suppressMessages(replace_rounded(x, method = "em", missing = "replace"))

test_that("a lost value takes what its closed row has left, however it is asked for", {
  whole <- c(sand = 33, silt = 40, clay = 27)
  expect_equal(unlist(replace_missing(texture)[5, ]), whole)
  expect_equal(unlist(replace_rounded(texture, missing = "replace")[5, ]), whole)
  expect_equal(unlist(predict(fit_missing(texture[1:4, ]), texture[5, ])), whole)
  withr::local_seed(1)
  for (drawn in draw_replacements(fit_missing(texture, "em"), texture, times = 3)) {
    expect_equal(unlist(drawn[5, ]), whole)
  }
  silt <- (40 * 30 * 50 * 20)^(1 / 4)
  expect_equal(
    unname(unlist(replace_missing(texture, remainder = FALSE)[5, ])),
    c(33 * (100 - silt) / 60, silt, 27 * (100 - silt) / 60)
  )
  skip_if_not_installed("recipes")
  recipe <- step_replace_missing(recipes::recipe(~., texture), recipes::all_predictors())
  expect_equal(unlist(recipes::bake(recipes::prep(recipe), texture[5, ])), whole)
  skip_if_not_installed("DelayedArray")
  lazy <- DelayedArray::DelayedArray(as.matrix(texture))
  expect_equal(as.matrix(replace_missing(lazy))[5, ], whole)
})

test_that("no method moves a measured cell of a row that falls short of its total", {
  withr::local_seed(2)
  for (total in c(1, 1440)) {
    truth <- factor_composition(60, 6) * total
    lost <- punch_holes(truth, 0.15)
    case <- censored_case(truth, 0.15)
    both <- replace(case$x, is.na(lost), NA)
    expect_measured_stay <- function(x, filled, method) {
      short <- rowSums(is.na(x)) > 0
      measured <- which(x > 0 & short)
      expect_identical(filled[measured], x[measured], info = method)
      expect_equal(rowSums(filled[short, ]), rep(total, sum(short)), info = method)
      expect_true(all(filled > 0), info = method)
    }
    for (method in c("multiplicative", "projection", "em", "mixture", "lowrank", "knn")) {
      expect_measured_stay(lost, replace_missing(lost, method), method)
    }
    methods <- c(
      "multiplicative", "simple", "additive", "fry", "lognormal", "km", "em", "mixture",
      "regression",
      "lowrank"
    )
    for (method in methods) {
      filled <- replace_rounded(both, case$dl, method, missing = "replace", total = total)
      expect_measured_stay(both, filled, method)
      short <- which(both == 0 & rowSums(is.na(both)) > 0)
      expect_true(all(filled[short] <= case$dl[col(both)[short]]), info = method)
    }
  }
})

test_that("a model shares a remainder by its law given the sum", {
  # With c = 0.2, log(a / c) and log(b / c) are independent, and a is known far better than b.
  withr::local_seed(3)
  x <- close_rows(cbind(a = rlnorm(2000, 0, 0.02), b = rlnorm(2000, 0, 1), c = 1))
  x[1, ] <- c(NA, NA, 0.2)
  expect_equal(replace_missing(x, "em")[1, ], c(a = 0.2, b = 0.6, c = 0.2), tolerance = 0.01)
})

test_that("a total that is good to 1% says nothing about a trace", {
  x <- read_layout("oxides-near-100.csv")
  filled <- fill_by_em(x)
  expect_identical(filled$SiO2[5:6], c(70.4, 62.9))
  expect_true(all(filled$F[5:6] > 0.03 & filled$F[5:6] < 0.1))
  x$SiO2[2] <- NA
  expect_equal(suppressMessages(replace_missing(x))$SiO2[2], 55.3, tolerance = 0.01)
})

test_that("a row that was closed without its lost part is scaled, with a message", {
  x <- texture
  x[5, ] <- c(55, NA, 45)
  expect_message(filled <- replace_missing(x), "row 5", class = "codazero_message_closed_without")
  expect_equal(filled, replace_missing(x, remainder = FALSE))
})

test_that("an oil keeps its fat, in every unit", {
  closed <- fill_by_em(read_layout("food-closed.csv", units = "g"))
  expect_identical(closed[21, "Fat (g)"], 100)
  expect_lt(closed[21, "Water (g)"], 0.1)
  for (unit in c("g", "mg")) {
    grams <- c(g = 1, mg = 1000)[[unit]]
    open <- warned(fill_by_em(read_layout("food-open.csv", units = unit)), "no_room")
    expect_equal(open[21, paste0("Fat (", unit, ")")], 100 * grams)
    expect_lt(open[21, paste0("Water (", unit, ")")], 0.1 * grams)
  }
})

test_that("each row may keep its own sum, and short days point to that", {
  x <- rbind(c(1100, 320, 20), c(1260, 180, 0), c(1130, 250, 0))
  expect_equal(rowSums(replace_rounded(x, dl = 1, total = "row")), c(1440, 1440, 1380))
  expect_message(
    replace_rounded(x, dl = 1), "total = \"row\"", class = "codazero_message_short_rows"
  )
  fit <- fit_rounded(x, dl = 1, total = "row")
  expect_equal(predict(fit, c(700, 0, 300)), c(700, 0, 300) * (1 - 0.65 / 1000) + c(0, 0.65, 0))
})

test_that("NA may stand for a non-detect, and limits without zeros point to that", {
  peaks <- data.frame(p1 = c(NA, 9, 12, 30, NA, 18), p2 = c(50, 61, 48, 70, 55, 66), p3 = 20:25)
  filled <- replace_rounded(peaks, dl = 5, missing = "rounded")
  expect_equal(filled$p1, c(3.25, 9, 12, 30, 3.25, 18))
  expect_message(replace_rounded(peaks, dl = 5), "missing = \"rounded\"")
  expect_equal(predict(fit_rounded(peaks, dl = 5, missing = "rounded"), peaks), filled)
  zeros <- replace(peaks, is.na(peaks), 0)
  expect_equal(
    replace_rounded(peaks, 5, "em", missing = "rounded"), replace_rounded(zeros, 5, "em")
  )
  skip_if_not_installed("DelayedArray")
  lazy <- DelayedArray::DelayedArray(as.matrix(peaks))
  expect_equal(as.matrix(replace_rounded(lazy, dl = 5, missing = "rounded")), as.matrix(filled))
  sparse <- Matrix::Matrix(as.matrix(peaks), sparse = TRUE)
  expect_equal(as.matrix(replace_rounded(sparse, dl = 5, missing = "rounded")), as.matrix(filled))
})

test_that("an instrument's noise is treated like a zero, and the error points to that", {
  filled <- suppressMessages(replace_rounded(read_layout("negative-noise.csv", negative = "zero")))
  expect_equal(filled$Al[2:3], rep(0.65 * 0.004, 2))
  x <- cbind(Al = c(0.02, -0.05, 0.01, 0.004, -0.008), Fe = 1:5)
  expect_error(replace_rounded(x), "negative = \"zero\"", class = "codazero_error_negative")
})

test_that("a real food table stays within 100 g, and real noise is no absence", {
  for (unit in c("g", "mg")) {
    foods <- suppressWarnings(suppressMessages(
      read_composition(
        shared_file("real", "taco.csv"), na = c("", "NA", "*", ",0,02"), units = unit
      )
    ))
    filled <- suppressWarnings(fill_by_em(foods))
    major <- as.matrix(filled[grep("^(Umidade|Prote|Lip|Carbo|Cinzas)", names(filled))])
    # The measured cells of one food already come to 103.4 g.
    expect_lt(max(rowSums(major), na.rm = TRUE), 103.5 * c(g = 1, mg = 1000)[[unit]])
  }
  air <- suppressMessages(
    read_composition(shared_file("real", "queens-pm25.csv"), negative = "zero")
  )
  noisy <- c("aluminum", "magnesium", "sodium")
  expect_no_warning(
    suppressMessages(replace_rounded(air[!is.na(air$sodium) & air$sodium > 0, ], parts = noisy))
  )
})
