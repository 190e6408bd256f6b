findings_of <- function(...) audit_replacement(...)$findings$finding

test_that("an audit counts what was replaced and invented", {
  x <- data.frame(id = c("p", "q", "r"), Cu = c("<2", "10", "30"), Zn = c(90, 50, NA), Pb = 8:10)
  treated <- data.frame(id = x$id, Cu = c(1, 10, 30), Zn = c(90, 50, 60), Pb = 8:10)
  audit <- audit_replacement(x, treated)
  expect_equal(
    audit$rows[1:3], data.frame(row = x$id, replaced = c(1, 0, 1), invented = c(1 / 99, 0, 0.6))
  )
  expect_equal(audit$parts$invented, c(1 / 41, 60 / 200, 0))
  expect_identical(nrow(audit$findings), 0L)
  expect_output(print(audit), "amounts.*Replaced 2 cells.*Nothing to flag")
  expect_equal(audit_replacement(x, treated[3:1, c(1, 4:2)]), audit)
  expect_error(audit_replacement(x, treated[-1, ]), class = "codazero_error_shape")
  expect_error(audit_replacement(x, treated[-2]), class = "codazero_error_shape")
})

test_that("the scale of the treated counts does not matter", {
  audits <- lapply(c("proportions", "counts", "clr"), function(output) {
    audit_replacement(microbes, suppressMessages(replace_counts(microbes, output = output)))
  })
  expect_true(audits[[1]]$counts)
  expect_equal(audits[[2]], audits[[1]])
  expect_equal(audits[[3]], audits[[1]])
  expect_error(audit_replacement(microbes, -microbes), class = "codazero_error_negative")
})

test_that("depth is found as prcomp() finds it, and even_depth() mends it", {
  withr::local_seed(1)
  x <- one_community(rep(c(500, 10000), 10))
  treated <- suppressMessages(replace_counts(x))
  audit <- audit_replacement(x, treated)
  components <- stats::prcomp(literal_clr(treated))
  expect_equal(audit$depth$correlation, abs(c(stats::cor(components$x[, 1:3], log(rowSums(x))))))
  expect_equal(audit$depth$variance, components$sdev[1:3]^2 / sum(components$sdev^2))
  expect_match(audit$findings$remedy[audit$findings$finding == "depth"], "even_depth")
  expect_false("depth" %in% findings_of(x, even_depth(x)))
  points <- built_layers(plot(audit), "GeomPoint")
  expect_equal(abs(points[[2]]$y), abs(unname(components$x[, 1])))
  expect_equal(points[[2]]$x, log10(rowSums(x)))
  expect_draws(plot(audit))
})

test_that("each remedy for counts removes its finding", {
  x <- as.matrix(utils::read.csv(sequencing_input("zero-above-observed.csv"), row.names = 1))
  expect_true("outranks" %in% findings_of(x, replace_counts(x)))
  expect_false("outranks" %in% findings_of(x, replace_counts(x, adjust = "count")))
  withr::local_seed(2)
  x <- one_community(rep(100, 40), 400)
  expect_identical(findings_of(x, replace_counts(x, "czm")), c("invented", "outranks", "sparse"))
  expect_false("outranks" %in% findings_of(x, replace_counts(x, "czm", adjust = "count")))
  expect_false("sparse" %in% findings_of(lump_parts(x), replace_counts(lump_parts(x), "czm")))
  lumped <- lump_parts(x, 0.6)
  expect_identical(findings_of(lumped, replace_counts(lumped, "czm")), character())
  expect_identical(findings_of(lumped, close_rows(lumped + 1e-6 * (lumped == 0))), "tiny")
  expect_match(audit_replacement(lumped, lumped, counts = TRUE)$findings$remedy, "replace_counts")
})

test_that("each remedy for amounts removes its finding", {
  x <- utils::read.csv(sequencing_input("relative-abundance.csv"))
  careless <- replace_rounded(x, dl = c(1, 40, 0.01, 0.01))
  expect_true("invented" %in% findings_of(x, careless))
  expect_identical(findings_of(x, replace_rounded(x, dl = "row")), "sparse")
  x <- cbind(Cu = c(0, 3, 4, 9), Zn = c(900, 500, 700, 300), Pb = c(20, 30, 10, 50))
  expect_warning(high <- replace_rounded(x, dl = 10), class = "codazero_warning_high_constant")
  expect_identical(findings_of(x, high), "outranks")
  expect_identical(findings_of(x, high, dl = 10), "above")
  expect_identical(findings_of(x, suppressMessages(replace_rounded(x))), character())
  expect_identical(findings_of(x, high, dl = 2), "outside")
  expect_identical(findings_of(x, replace_rounded(x, delta = 1e-4), dl = 2), "tiny")
  expect_identical(findings_of(x, replace_rounded(x, dl = 2), dl = 2), character())
})

test_that("cells above a limit and structural zeros are no findings", {
  x <- data.frame(
    Cu = as_part(c(">100", "40", "SZ", "[1, 2]")), Zn = c(5, 6, 7, 8), Pb = c(1, 2, 3, 4)
  )
  audit <- audit_replacement(x, replace_rounded(x))
  expect_identical(audit$parts$replaced, c(2, 0, 0))
  expect_identical(audit$findings$finding, character())
  expect_identical(findings_of(x, transform(x, Cu = c(50, 40, 0, 1.5))), "outside")
  points <- built_layers(plot(audit), "GeomPoint")[[1]]
  expect_equal(sort(10^points$x), sort(c(100 / 0.65, 40, sqrt(2), 5:8)))
  expect_draws(plot(audit))
})

test_that("a SummarizedExperiment holds both tables", {
  skip_if_not_installed("SummarizedExperiment")
  x <- SummarizedExperiment::SummarizedExperiment(list(counts = t(microbes)))
  expected <- audit_replacement(microbes, suppressMessages(replace_counts(microbes)))
  for (output in c("proportions", "clr")) {
    treated <- suppressMessages(replace_counts(x, output = output))
    expect_equal(audit_replacement(treated, treated), expected)
  }
})

test_that("replace_counts() points to the audit where depth may mislead", {
  withr::local_seed(3)
  expect_message(
    replace_counts(one_community(rep(c(100, 2000), 5))), "audit_replacement",
    class = "codazero_message_depth"
  )
  expect_silent(replace_counts(one_community(rep(c(100, 900), 5))))
  expect_silent(replace_counts(one_community(rep(c(1e4, 2e5), 5), 20)))
})

test_that("bounds in closed rows are judged as shares of the total", {
  x <- data.frame(
    a = c("[40, 44]", "<2", "60", "55", "70"), b = c(20, 70, 20, 25, 10),
    c = c("25", "[20, 21]", "20", "20", "20")
  )
  treated <- replace_rounded(x)
  expect_false("outside" %in% audit_replacement(x, treated)$findings$finding)
  treated[1, ] <- c(10, 40, 50)
  expect_true("outside" %in% audit_replacement(x, treated)$findings$finding)
})

test_that("an audit prints inside a list, which passes `digits` on", {
  audit <- audit_replacement(rbind(1:3, c(0, 4, 5)), rbind(1:3, c(0.5, 4, 5)))
  expect_output(print(list(audit), digits = 3), "Replaced 1 cell")
})

test_that("an audit finds measured values that moved, on any common scale", {
  x <- cbind(
    sand = c(40, 55, 20, 70, 33), silt = c(40, 30, 50, 20, NA), clay = c(20, 15, 30, 10, 27)
  )
  scaled <- replace_missing(x, remainder = FALSE)
  expect_match(audit_replacement(x, scaled)$findings$problem, "row 5.*from (33|27) to")
  for (treated in list(scaled / 100, coda_clr(scaled))) expect_identical(
    findings_of(x, treated), "moved"
  )
  expect_identical(findings_of(x, replace_missing(x)), character())
  withr::local_seed(1)
  open <- replace(soils(30), cbind(1:3, 2), NA)
  expect_identical(findings_of(open, coda_close(replace_missing(open))), character())
  changed <- transform(replace_missing(open), Cu = replace(Cu, 9, 1.2 * Cu[9]))
  expect_identical(findings_of(open, changed), "moved")
})

test_that("an audit finds a part that is mostly filled in, or that dwarfs the others", {
  withr::local_seed(1)
  x <- soils(30)
  thin <- replace(x, cbind(1:27, 3), NA)
  expect_identical(findings_of(thin, replace_missing(thin)), "sparse")
  x$other <- rlnorm(30, 9, 0.3)
  expect_match(audit_replacement(x, x)$findings$problem, "other dwarfs")
})
