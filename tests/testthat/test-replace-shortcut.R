test_that("the shortcut does just what the engine does", {
  withr::local_seed(1)
  outcome <- function(code) tryCatch(code, condition = function(one) class(one)[1])
  taken <- 0
  for (i in 1:200) {
    x <- random_composition(sample(c(1, 4, 30), 1), 5, sample(c(1, 100, 1440), 1))
    dl <- sum(x[1, ]) * sample(list(0.05, runif(5, 0, 0.1), c(0, rep(0.05, 4)), 2), 1)[[1]]
    x[x < 0.05 * sum(x[1, ])] <- 0
    x <- switch(sample(6, 1), x, close_rows(x), x * runif(nrow(x)), replace(x, 1, NA),
                replace(x, 1, -1), cbind(x[, -1, drop = FALSE], id = 900 * seq_len(nrow(x))))
    x <- as.data.frame(x)
    if (i %% 2 == 0) x <- x[sample(nrow(x), replace = TRUE), ]
    taken <- taken + !is.null(replace_plain_frame(x, dl, 0.65))
    result <- outcome(replace_rounded(x, dl))
    expect_identical(result, outcome(replace_rounded(x, dl, frac = 0.65)))
    if (is.data.frame(result)) expect_identical(.row_names_info(result), .row_names_info(x))
  }
  expect_gt(taken, 40)
})
