test_that("states follow section 5.1", {
  x <- rbind(c(1, 2, 4), c(0, 2, 4), c(1, 0, 4), c(0, 0, 4), c(NA, 2, 0), c(1, 0, 0))
  states <- coordinate_states(x, dl = 0.5)
  expect_identical(states$state, c(
    "known", "bounded above", "bounded below", "unknown", "unknown", "bounded below",
    "known", "known", "bounded above", "bounded above", "bounded below", "unknown"
  ))
  expect_equal(states$value[2], sqrt(2 / 3) * log(0.5 / sqrt(8)))
  expect_identical(is.na(states$value), states$state == "unknown")
})

test_that("a cell above a limit bounds a balance from below, and one between two on both sides", {
  x <- data.frame(a = c(">8", "[2, 8]", "1"), b = c("1", "1", ">4"))
  states <- coordinate_states(x)
  expect_identical(states$state, c("bounded below", "between", "bounded above"))
  expect_equal(states$value, log(c(8, 4, 1 / 4)) / sqrt(2))
})
