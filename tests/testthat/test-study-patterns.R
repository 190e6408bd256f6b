test_that("the sows' patterns are Table 3", {
  patterns <- zero_patterns(peer_data("Pigs", "zCompositions"))
  codes <- apply(patterns$patterns == "observed", 1, function(row) paste(+row, collapse = ""))
  expected <- c(
    "001011" = 1, "001110" = 1, "101010" = 6, "101011" = 3, "101110" = 2, "101111" = 1,
    "111010" = 4, "111011" = 5, "111110" = 2, "111111" = 4
  )
  expect_equal(patterns$frequency, unname(expected[codes]))
  expect_printed(100 * patterns$by_part$rounded, c(6.9, 48.3, 0, 65.5, 0, 51.7), 1)
  expect_printed(100 * patterns$by_kind[["rounded"]], 28.74, 2)
})

test_that("kinds are told apart, printed and drawn", {
  x <- data.frame(a = as_part(c("1", "SZ", "<1", "<2")), b = c(NA, 1, 2, 3))
  patterns <- zero_patterns(x)
  expect_identical(patterns$patterns[patterns$pattern, "a"], part_kind(x$a))
  expect_identical(patterns$frequency, c(2L, 1L, 1L))
  expect_output(print(patterns), "3 patterns in 4 rows")
  tiles <- built_layers(plot(patterns), "GeomTile")[[1]]
  expect_identical(as.vector(sort(table(tiles$fill))), c(1L, 1L, 1L, 3L))
  expect_output(print(zero_patterns(x[0, ])), "0 patterns")
  expect_draws(plot(zero_patterns(microbes)))
})

test_that("cells above and between limits are kinds of their own", {
  patterns <- zero_patterns(data.frame(a = c(">2", "[1, 2]", "1", "<1"), b = 1:4))
  expect_equal(patterns$by_kind[c("above", "between")], c(above = 1, between = 1) / 8)
  expect_output(print(patterns), "> above a limit 12.5%")
  expect_draws(plot(patterns))
})
