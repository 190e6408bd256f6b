survey <- function(rows = 150, parts = 10) {
  factor_composition(rows, parts, noise = 0.1) * rlnorm(rows, 8, 0.3)
}
cells_of <- function(found) sort(paste(found$row, found$part))

test_that("slips and swaps are found with their causes, in open and in closed data", {
  withr::local_seed(1)
  truth <- survey() * rep(c(1, 1, 1, 30, rep(1, 6)), each = 150)
  x <- truth
  x[cbind(c(5, 40), c(2, 7))] <- x[cbind(c(5, 40), c(2, 7))] * c(10, 0.001)
  x[90, 3:4] <- x[90, 4:3]
  x[100, ] <- x[100, ] / 50
  for (table in list(x, close_rows(x))) {
    found <- cell_outliers(table)
    expect_identical(cells_of(found), sort(c("5 p2", "40 p7", "90 p3", "90 p4")))
    expect_identical(found$cause[order(found$row, found$part)], c(
      "decimal mark or unit (x 10)", "decimal mark or unit (/ 1000)", "swap with p4", "swap with p3"
    ))
    expect_false(is.unsorted(rev(found$probability)))
  }
  found <- cell_outliers(x)
  expect_equal(found$expected[found$row == 5], truth[[5, 2]], tolerance = 0.3)
  expect_equal(cell_outliers(x[150:1, 10:1])$evidence, found$evidence)
  expect_identical(withr::with_options(list(codazero.threads = 1), cell_outliers(x)), found)
  expect_output(print(found), "4 suspect cells.*real anomaly")
  expect_draws(plot(found))
  expect_identical(blank_outliers(x, found), replace(x, cbind(c(5, 40, 90, 90), c(2, 7, 3, 4)), NA))
  expect_error(blank_outliers(x[150:1, ], found), class = "codazero_error_shape")
})

test_that("clean tables have no wrong cell, with holes, groups and more parts than rows", {
  withr::local_seed(2)
  case <- censored_case(survey(), 0.2)
  groups <- rep(1:2, c(146, 4))
  shifted <- survey() * cbind(c(1, 100)[groups], matrix(1, 150, 9))
  expect_identical(nrow(cell_outliers(punch_holes(case$x, 0.05), dl = case$dl)), 0L)
  expect_identical(nrow(cell_outliers(shifted, groups = groups)), 0L)
  expect_identical(nrow(cell_outliers(shifted, covariates = data.frame(groups))), 0L)
  expect_identical(cells_of(cell_outliers(shifted)), paste(147:150, "p1"))
  wide <- survey(25, 60)
  expect_draws(plot(cell_outliers(wide)))
  wide[3, 9] <- 100 * wide[3, 9]
  expect_identical(cells_of(cell_outliers(wide)), "3 p9")
  expect_error(cell_outliers(microbes), class = "codazero_error_counts")
})

test_that("zeros that were not analysed are found, by the audit too", {
  x <- read_layout("zeros-not-analysed.csv")
  found <- suppressMessages(cell_outliers(x))
  expect_identical(cells_of(found), paste(rep(7:8, each = 3), c("Al", "K", "Na")))
  expect_identical(unique(found$cause), "not analysed")
  findings <- audit_replacement(x, suppressMessages(replace_rounded(x, method = "em")))$findings
  expect_match(findings$problem[findings$finding == "unanalysed"], "r7 and r8.*Al, K and Na")
})

test_that("the models learn without a gross cell, and leave it as it is", {
  withr::local_seed(1)
  x <- soils(30)
  low <- x$Cd < 0.3
  x$Cd[low] <- 0
  spoilt <- x
  row <- which(!low)[1]
  spoilt$Cd[row] <- 1000 * x$Cd[row]
  for (method in c("em", "mixture", "lowrank", "regression")) {
    clean <- expect_silent(replace_rounded(x, 0.3, method))
    expect_identical(clean, replace_rounded(x, 0.3, method, screen = FALSE))
    said <- expect_message(
      filled <- replace_rounded(spoilt, 0.3, method), class = "codazero_message_screened"
    )
    expect_equal(list(said$rows, said$parts), list(row, "Cd"))
    expect_identical(filled$Cd[row], spoilt$Cd[row])
    expect_lt(abs(mean(filled$Cd[low]) / mean(clean$Cd[low]) - 1), 0.15)
    expect_equal(predict(suppressMessages(fit_rounded(spoilt, 0.3, method)), spoilt), filled)
  }
  trusting <- replace_rounded(spoilt, 0.3, "em", screen = FALSE)
  expect_lt(mean(trusting$Cd[low]), 0.5 * mean(clean$Cd[low]))
  expect_true("suspect" %in% audit_replacement(spoilt, filled, dl = 0.3)$findings$finding)
})

test_that("rows are graded under the mixture, where one normal population does not do", {
  withr::local_seed(4)
  population <- function(rows) {
    logs <- matrix(rnorm(rows * 3), rows) %*% matrix(rnorm(18, 0, 0.5), 3) + rnorm(rows * 6, 0, 0.1)
    `colnames<-`(exp(sweep(logs, 2, rnorm(6, 5), "+")), paste0("p", 1:6))
  }
  x <- rbind(population(200), population(80))
  expect_message(coda_outliers(x), "mixture", class = "codazero_message_many_outliers")
  x[c(7, 250), 2] <- 100 * x[c(7, 250), 2]
  dl <- c(quantile(x[, 1], 0.2), numeric(5))
  x[x[, 1] < dl[1], 1] <- 0
  x[9, ] <- NA
  found <- suppressMessages(coda_outliers(x, method = "mixture", dl = unname(dl)))
  outliers <- found[which(found$grade == "outlier"), ]
  expect_identical(
    paste(outliers$row, outliers$part, outliers$direction), paste(c(7, 250), "p2 high")
  )
  expect_identical(which(is.na(found$grade)), 9L)
  for (type in c("grade", "explanation", "cluster", "quantiles")) expect_draws(plot(found, type))
  wide <- survey(20, 30)
  expect_error(coda_outliers(wide), "mixture", class = "codazero_error_too_few_rows")
  wide[4, 1:2] <- 1000 * wide[4, 1:2]
  expect_identical(
    cluster_outliers(coda_outliers(wide, method = "mixture"))$cluster[3:4], c(NA, 1L)
  )
  alarms <- replicate(60, any(coda_outliers(survey(40, 5), method = "mixture")$grade == "outlier"))
  expect_lte(sum(alarms), 6)
})

test_that("real non-detects of a part with a long lower tail are not taken for unanalysed", {
  withr::local_seed(5)
  x <- survey(400, 6)
  x[, 1] <- exp(5 - rgamma(400, 1.2, 1.5))
  dl <- c(quantile(x[, 1], 0.4, names = FALSE), numeric(5))
  expect_lte(nrow(cell_outliers(censor_below(x, dl, total = NA), dl = dl)), 4)
})

test_that("two major parts that have changed places are found, beside other slips", {
  x <- 100 * bauxite
  x$TiO2[c(5, 80)] <- c(10, 0.001) * x$TiO2[c(5, 80)]
  x[20, c("Al2O3", "Fe2O3")] <- x[20, c("Fe2O3", "Al2O3")]
  found <- cell_outliers(x)
  expect_setequal(found$row, c(5, 20, 80))
  expect_setequal(found$cause[found$row == 20], c("swap with Al2O3", "swap with Fe2O3"))
  expect_equal(found$expected[found$row == 20 & found$part == "Fe2O3"], 100 * bauxite$Fe2O3[20])
})

test_that("one slipped cell is not blamed on a swap with a right one", {
  withr::local_seed(8)
  x <- exp(outer(rnorm(300), rep(0.5, 12)) + rnorm(3600, 0, rep(c(0.1, 0.6), each = 1800)))
  wrong <- cbind(1:12, rep(1:6, 2))
  x[wrong] <- 10 * x[wrong]
  found <- cell_outliers(x)
  expect_setequal(paste(found$row, found$part), paste(wrong[, 1], wrong[, 2]))
})
