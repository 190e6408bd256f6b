test_that("a measured part gets the ordinary figures, by group", {
  withr::local_seed(1)
  x <- cbind(soils(30), site = c("a", "b"))
  found <- coda_summary(x, "site")
  expect_identical(found$part, rep(names(x)[1:4], each = 2))
  own <- x$Zn[x$site == "b"]
  expect_equal(
    unlist(found[4, c("n", "mean", "geometric_mean", "sd", "q25", "median")], use.names = FALSE),
    c(15, mean(own), exp(mean(log(own))), sd(own), quantile(own, 1:2 / 4, names = FALSE))
  )
  expect_draws(plot(found))
})

test_that("with several limits it is survfit's Kaplan-Meier estimate", {
  skip_if_not_installed("survival")
  withr::local_seed(2)
  values <- rlnorm(81)
  limits <- rep_len(c(0, 0.6, 1.2), 81)
  values[1] <- 0.01
  seen <- values >= limits
  found <- coda_summary(as_part(values * seen, dl = limits))
  peer <- survival::survfit(survival::Surv(100 - pmax(values, limits), seen) ~ 1)
  figures <- summary(peer, rmean = 100)$table
  expect_equal(c(found$mean, found$median), 100 - unname(figures[c("rmean", "median")]))
  expect_equal(c(found$below, found$limit_min, found$limit_max), c(sum(!seen), 0.6, 1.2))
})

test_that("under one limit the mean and median are near the truth", {
  withr::local_seed(3)
  values <- rlnorm(2000, 0, 0.5)
  found <- coda_summary(data.frame(Cd = reported(values, 1.2), Zn = rlnorm(2000, 4)))
  expect_equal(c(found$mean[1], found$median[1]), c(mean(values), median(values)), tolerance = 0.03)
  covers <- replicate(200, {
    found <- coda_summary(reported(rlnorm(40, 0, 0.5), 0.77))
    found$lower < exp(0.125) && found$upper > exp(0.125)
  })
  expect_lt(abs(mean(covers) - 0.95), 0.04)
})

test_that("a figure that the data cannot give is NA", {
  x <- data.frame(
    Cd = as_part(rep("<2", 6)), Pb = c(rep("<1", 5), "3"), Ni = NA_real_, Zn = 1:6 + 0.5
  )
  found <- coda_summary(x)
  expect_identical(is.na(found$mean), c(TRUE, TRUE, TRUE, FALSE))
  expect_identical(c(found$below, found$missing), c(6L, 5L, 0L, 0L, 0L, 0L, 6L, 0L))
  expect_output(print(found), "too little")
  expect_draws(plot(found))
})
