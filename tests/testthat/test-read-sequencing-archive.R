test_that("a QIIME 2 artifact agrees with the table in it, and leaves no file behind", {
  skip_if_not_installed("rhdf5")
  file <- shared_file("real", "table.qza")
  before <- list.files(tempdir(), recursive = TRUE)
  x <- read_composition(file)
  expect_identical(list.files(tempdir(), recursive = TRUE), before)
  inner <- grep("biom$", utils::unzip(file, exdir = withr::local_tempdir()), value = TRUE)
  # The file holds the cells twice, and the reader takes the other copy.
  cells <- rhdf5::h5read(inner, "observation/matrix")
  ids <- lapply(c("sample/ids", "observation/ids"), function(path) c(rhdf5::h5read(inner, path)))
  raw <- array(0, lengths(ids), ids)
  raw[cbind(cells$indices + 1, rep(seq_along(ids[[2]]), diff(cells$indptr)))] <- cells$data
  expect_identical(part_matrix(x), raw)
})

test_that("zip and tar files with one table read as that table", {
  for (package in c("phyloseq", "jsonlite")) skip_if_not_installed(package)
  files <- list.files(system.file("extdata", package = "phyloseq"), "study_816", full.names = TRUE)
  unpacked <- utils::unzip(grep("zip$", files, value = TRUE), exdir = withr::local_tempdir())
  expected <- read_composition(grep("biom$", unpacked, value = TRUE))
  expect_length(files, 2)
  for (file in files) expect_identical(read_composition(file), expected)
})

test_that("an archive without just one table says what it holds", {
  withr::local_dir(withr::local_tempdir())
  read_packed <- function(...) {
    for (path in c(...)) {
      dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
      writeLines("text", path)
    }
    utils::tar("packed.tar", unique(sub("/.*", "", c(...))), tar = "internal")
    read_composition("packed.tar")
  }
  expect_error(read_packed("a/1.biom", "a/2.biom"), "and 2.biom", class = "codazero_error_file")
  expect_error(read_packed("b/notes.txt"), "no BIOM table", class = "codazero_error_file")
  expect_error(
    read_packed("c/metadata.yaml", "c/data/taxonomy.tsv"), "taxonomy.tsv",
    class = "codazero_error_file"
  )
})
