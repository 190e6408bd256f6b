test_that("zeros that are true absences get one warning, and stay near their limit", {
  withr::local_seed(1)
  stray <- time_use()
  stray[1, ] <- c(500, 600, 339.7, 0.3)
  for (x in list(time_use(), time_use(active = 50), stray)) {
    for (arguments in model_methods) {
      expect_warning(
        result <- do.call(replace_rounded, c(list(x, 0.17), arguments)), "vigorous",
        class = "codazero_warning_absences"
      )
      expect_true(all(result[x == 0] > 0.0169 & result[x == 0] < 0.17), info = toString(arguments))
    }
  }
})

test_that("predictions and draws stay near the limit too, without another warning", {
  withr::local_seed(2)
  x <- time_use()
  expect_warning(fit <- fit_rounded(x, 0.17, "em"), class = "codazero_warning_absences")
  for (result in c(list(predict(fit, x)), draw_replacements(fit, x, 2))) {
    expect_true(all(result[x == 0] > 0.0169 & result[x == 0] < 0.17))
  }
})

test_that("marking the zeros as structural, as the warning advises, keeps them", {
  withr::local_seed(3)
  x <- as.data.frame(time_use())
  x$light[1:20][x$light[1:20] < 250] <- 0
  x$vigorous <- as_part(x$vigorous, zeros = "structural")
  result <- replace_rounded(x, c(light = 250), "em", total = NA)
  expect_identical(result$vigorous, x$vigorous)
  expect_true(all(result$light > 0))
})

test_that("the lower tail of a part is not taken for absences", {
  withr::local_seed(4)
  for (share in c(0.1, 0.5, 0.9)) {
    x <- cbind(1e3, matrix(rlnorm(100 * 50, sdlog = 1.5), 100))
    limit <- qlnorm(share, sdlog = 1.5)
    expect_no_warning(replace_rounded(x * (x > limit), limit, "lognormal"))
  }
})

test_that("a wild row cannot drag its zero far under the limit", {
  withr::local_seed(5)
  case <- censored_case(factor_composition(100, 5), 0.1)
  wild <- rbind(c(p1 = 0, p2 = 1e-9, p3 = 1e-9, p4 = 1e-9, p5 = 1e-9))
  for (arguments in model_methods[1:5]) {
    fit <- do.call(fit_rounded, c(list(case$x, case$dl, total = NA), arguments))
    expect_equal(1e4 * predict(fit, wild)[[1]], case$dl[[1]])
  }
})
