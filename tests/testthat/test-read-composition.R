sample_assay <- function() {
  data.frame(
    sample = paste0("R\u00edo-", 1:6), Cu = as_part(c(12.5, 0, 9.8, 22.1, 0, 15), 0.5),
    Zn = c(48, 61.5, NA, 95, 33.2, 70.4), Pb = as_part(c(0, 7.4, 5.2, 11, 0, 8.8), 2),
    As = as_part(c(3.1, 0, 2.4, 0, 1.6, 4.9), 1), Fe = c(21500, 18250, 30100, 27400, 9800, 24300)
  )
}

test_that("every spelling of the assay reads the same, in a C locale too", {
  files <- list.files(test_path("inputs"), "^assay", full.names = TRUE)
  negative <- grepl("negative", files)
  expect_length(files, 7)
  for (locale in c(Sys.getlocale("LC_CTYPE"), "C")) {
    withr::local_locale(c(LC_CTYPE = locale))
    for (file in files[!negative]) expect_identical(
      forget_parts(expect_only_reading(read_composition(file))), sample_assay()
    )
  }
  expect_error(
    read_composition(files[negative]), "negative = \"limit\"", class = "codazero_error_negative"
  )
  x <- read_composition(files[negative], negative = "limit")
  expect_identical(forget_parts(x), sample_assay())
})

test_that("taxa in rows read as samples in rows", {
  counts <- read_composition(test_path("inputs", "counts.csv"))
  exported <- expect_only_reading(read_composition(test_path("inputs", "counts-taxa-in-rows.tsv")))
  expect_identical(forget_parts(exported), forget_parts(counts))
  expect_identical(part_names(exported), part_names(counts))
  expect_warning(result <- replace_counts(counts), "otu5")
  expect_true(all(result[-1] > 0) && ncol(result) == 7)
  turned <- read_text(
    "taxon,007,008", "a,1,<2", "b,3,4", args = list(parts_in_rows = TRUE, skip = 0)
  )
  expect_identical(
    forget_parts(turned),
    data.frame(sample = c("007", "008"), a = as_part(c("1", "<2")), b = c(3, 4))
  )
})

test_that("what R writes reads back the same", {
  skip_if_not_installed("readr")
  x <- sample_assay()
  x$Zn <- as_part(c("SZ", "MNAR", NA, "<LOD", "0.1", "1e-300"))
  x$Fe <- x$Fe / 8
  file <- withr::local_tempfile()
  writers <- list(
    write.csv, function(x, file) write.csv(x, file, row.names = FALSE), write.csv2,
    readr::write_csv, readr::write_tsv, readr::write_excel_csv
  )
  x$sample <- letters[1:6]
  for (write in writers) {
    write(x, file = file)
    expect_identical(forget_parts(read_composition(file)), x)
  }
  row.names(x) <- LETTERS[1:6]
  write.table(x, file)
  expect_message(expect_identical(forget_parts(read_composition(file)), x), "row names")
})

test_that("workbooks are read by the same rules", {
  skip_if_not_installed("readxl")
  skip_if_not_installed("xml2")
  x <- read_composition(test_path("inputs", "workbook.xlsx"), sheet = "Results")
  expect_identical(forget_parts(x), sample_assay())
  xls <- readxl::readxl_example("datasets.xls")
  expect_message(x <- read_composition(xls, sheet = "quakes", parts = "mag"), "formats")
  expect_equal(x$lat, quakes$lat)
  expect_error(read_composition(xls, sheet = "absent"), "absent", class = "codazero_error_file")
})
