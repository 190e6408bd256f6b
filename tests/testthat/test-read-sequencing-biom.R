test_that("BIOM 1 is read, compressed too", {
  skip_if_not_installed("jsonlite")
  expected <- rbind(A = c(f1 = 5, f2 = 3), B = c(0, 8))
  file <- sequencing_input("table.biom")
  expect_identical(part_matrix(expect_only_reading(read_composition(file))), expected)
  json <- readLines(file, warn = FALSE)
  dense <- sub("sparse", "dense", sub("\"data\":.*", "\"data\":[[5,0],[3,8]]}", json))
  expect_identical(part_matrix(read_text(dense)), expected)
  packed <- withr::local_tempfile()
  withr::with_connection(list(connection = gzfile(packed, "w")), writeLines(json, connection))
  expect_identical(part_matrix(read_composition(packed)), expected)
})

test_that("a broken BIOM 1 is an error of ours", {
  skip_if_not_installed("jsonlite")
  json <- readLines(sequencing_input("table.biom"), warn = FALSE)
  for (cell in c("[2,0,5]", "[0,-1,5]", "[0,0.5,5]", "[0,0]", "[0,0,null]", "[0,0,\"a\"]", "[")) {
    expect_error(read_text(sub("[0,0,5]", cell, json, fixed = TRUE)), class = "codazero_error_file")
  }
  expect_error(read_text("{\"a\": 1}"), "lacks", class = "codazero_error_file")
})

test_that("a broken or huge BIOM 2 is an error of ours", {
  skip_if_not_installed("rhdf5")
  file <- withr::local_tempfile()
  rhdf5::h5createFile(file)
  rhdf5::h5write(1:3, file, "other")
  expect_error(read_composition(file), "lacks", class = "codazero_error_file")
  rhdf5::h5createDataset(file, "huge", 2e9, chunk = 1000)
  expect_error(read_composition(file), class = "codazero_error_too_large")
  writeBin(readBin(file, "raw", 200), file)
  expect_error(read_composition(file), class = "codazero_error_file")
})

test_that("the files that biomformat ships agree with its reader", {
  for (package in c("biomformat", "jsonlite", "rhdf5")) skip_if_not_installed(package)
  folder <- system.file("extdata", package = "biomformat")
  for (file in list.files(folder, "otu_table.*biom$", full.names = TRUE)) {
    # Each file in HDF5 has a twin in JSON.
    biom <- biomformat::read_biom(sub("_hdf5", "", file))
    x <- read_composition(file)
    expect_equal(part_matrix(x), t(as.matrix(biomformat::biom_data(biom))))
    if (startsWith(basename(file), "rich")) {
      expect_identical(x$BODY_SITE, rep(c("gut", "skin"), each = 3))
      expect_identical(part_annotations(x)$genus[1:2], c("Escherichia", "Dolichospermum"))
    }
  }
  expect_error(
    read_composition(file.path(folder, "rich_sparse_char.biom")), class = "codazero_error_file"
  )
})

test_that("what biomformat writes is read", {
  for (package in c("biomformat", "jsonlite")) skip_if_not_installed(package)
  counts <- rbind(f1 = c(A = 5, B = 0, C = 1), f2 = c(3, 8, 2))
  taxa <- data.frame(kingdom = c("k__K", "k__K"), phylum = c("p__P", "p__Q"))
  file <- withr::local_tempfile()
  biomformat::write_biom(biomformat::make_biom(counts, observation_metadata = taxa), file)
  expect_identical(part_matrix(read_composition(file)), t(counts))
  expect_identical(part_annotations(read_composition(file))$phylum, c("P", "Q"))
})
