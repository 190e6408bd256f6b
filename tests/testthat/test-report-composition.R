page_of <- function(...) {
  file <- withr::local_tempfile(fileext = ".html")
  suppressMessages(report_composition(..., file = file))
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

test_that("a report from a file has every section, and its code repeats the result", {
  file <- system.file("extdata", "simulated-assay.csv", package = "codazero")
  report <- suppressMessages(report_composition(file, NULL, units = "ppm", groups = "catchment"))
  expect_named(report$sections, c(
    "brief", "data", "zeros", "parts", "cells", "replacement", "sensitivity", "biplot", "methods",
    "code"
  ))
  expect_output(print(report), "choice of the inserted value")
  expect_output(print(report$sections$methods), "0.65.times.the.detection.limit.*2003")
  again <- new.env()
  withr::local_pdf(NULL)
  code <- parse(text = report$sections$code$blocks[[1]]$text)
  suppressMessages(suppressWarnings(eval(code, again)))
  expect_identical(again$treated, report$treated)
  expect_equal(
    report$treated, replace_rounded(quietly_read(file, units = "ppm"), missing = "replace")
  )
})

test_that("the page needs no other file, and text from the data stays text", {
  x <- assay[1:30, ]
  names(x)[3] <- x$sample[1] <- "<script>alert(1)</script>"
  page <- expect_no_warning(page_of(x))
  expect_no_match(page, "<script|(src|href)=\"(?!data:|#)", perl = TRUE)
  expect_match(page, "&lt;script&gt;.*data:image/png;base64,iVBORw0KGgo")
})

test_that("counts get the comparison of priors", {
  expect_match(expect_no_warning(page_of(microbes[, 1:20])), "choice of the prior.*2015")
})

test_that("a section that cannot be made does not lose the others", {
  expect_warning(page <- page_of(assay[1:4, ]), "Suspect cells", class = "codazero_warning_report")
  expect_match(page, "Not made.*Methods, for a paper")
})

test_that("results print as tables in R Markdown, and the template knits", {
  skip_if_not_installed("knitr")
  withr::local_dir(withr::local_tempdir())
  knitted <- function(text) knitr::knit(text = text, quiet = TRUE, envir = new.env())
  results <- c(
    "coda_summary(assay)", "coda_test(assay, 'catchment', permutations = 9)",
    "zero_patterns(assay)",
    "coda_outliers(replace(bauxite, cbind(1, 2), 1e-6))",
    "audit_replacement(assay, replace_rounded(assay))"
  )
  for (code in results) expect_match(knitted(c("```{r}", code, "```")), "| :---", fixed = TRUE)
  template <- system.file("rmarkdown/templates/report/skeleton/skeleton.Rmd", package = "codazero")
  expect_match(knitted(readLines(template)), "0.65 times the detection limit")
})
