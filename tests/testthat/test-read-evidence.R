# The file with meaningless names in its header.
read_nameless <- function(name, ...) {
  lines <- readLines(test_path("inputs", "layouts", name))
  sep <- if (grepl("\t", lines[1])) "\t" else ","
  count <- length(strsplit(lines[1], sep)[[1]])
  lines[1] <- paste0("qx", letters[seq_len(count)], collapse = sep)
  suppressMessages(read_text(lines, args = list(...)))
}
read_clean <- function(.name, ...) expect_no_warning(read_layout(.name, ...))
positions <- function(x) match(part_names(x), names(x))

test_that("sums choose the parts, whatever the names, in a file and in a plain data frame", {
  expected <- list(pollen.csv = 3:6, votes.csv = 5:8, activity.csv = 3:5, fatty.csv = 3:6)
  for (name in names(expected)) {
    expect_identical(positions(read_clean(name)), expected[[name]], info = name)
    expect_identical(positions(read_nameless(name)), expected[[name]], info = name)
    plain <- utils::read.csv(test_path("inputs", "layouts", name))
    expect_identical(positions(plain), expected[[name]], info = name)
    names(plain) <- paste0("qx", letters[seq_along(plain)])
    expect_identical(positions(plain), expected[[name]], info = name)
  }
})

test_that("random tables show no sums and raise no doubt", {
  withr::local_seed(1)
  for (i in 1:60) {
    size <- c(sample(c(4, 8, 30, 100), 1), sample(3:12, 1))
    x <- as.data.frame(matrix(round(rlnorm(prod(size), 3, 0.6), i %% 3), size[1]))
    expect_silent(coda_close(x))
    file <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(cbind(id = paste0("s", seq_len(size[1])), x), file, row.names = FALSE)
    expect_identical(
      dim(expect_no_warning(read_composition(file, quiet = TRUE))), as.integer(size + 0:1)
    )
  }
})

test_that("a whole beside its parts is left out or named, and the advice works", {
  expect_identical(positions(read_clean("total-mass.csv")), 3:7)
  warning <- expect_warning(
    x <- read_nameless("total-mass.csv"), class = "codazero_warning_strangers"
  )
  expect_identical(warning$parts, "qxb")
  eval(str2lang(sub("(?s).*`(x <- .*?)`.*", "\\1", conditionMessage(warning), perl = TRUE)))
  expect_identical(positions(x), 3:7)
})

test_that("a column that follows depth is doubted, and the reader says no less than a frame", {
  withr::local_seed(2)
  x <- data.frame(q = sort(round(runif(20, 100, 9000))), matrix(rpois(100, 40), 20))
  expect_warning(coda_close(x), "q", class = "codazero_warning_strangers")
  for (table in list(x, cbind(soils(20), LITO = rlnorm(20)))) {
    file <- withr::local_tempfile(fileext = ".csv")
    utils::write.csv(table, file, row.names = FALSE)
    expect_warning(read_composition(file, quiet = TRUE), class = "codazero_warning_strangers")
  }
})

test_that("names in unusual spellings are parts", {
  expect_identical(positions(read_clean("lower-case-ions.csv")), 3:9)
  expect_identical(positions(read_clean("genera-named-group.csv")), 2:7)
  expect_equal(read_clean("spelt-units.csv", units = "g")$iron, c(0.0012, 0.0007))
  x <- read_clean("preparation-columns.csv", units = "ppm")
  expect_identical(part_names(x), c("SiO2", "CaO", "Ba", "Sr"))
  expect_identical(x$Umido[1], 1500)
  x <- read_clean("two-row-header.csv", units = "ppm")
  expect_match(toString(part_names(x)), "^23 Na[^,]*, 63 Cu[^,]*, 66 Zn[^,]*$")
  expect_identical(shown(x[[part_names(x)[2]]]), c("0.0034", "<LOD", "0.0052"))
  x <- read_clean("short-header.txt")
  expect_identical(
    list(x[[1]], part_names(x)), list(c("winter", "winter", "summer"), paste0("x", 1:3))
  )
})

test_that("rows that summarise others are left out, with or without their labels", {
  for (read in c(read_clean, read_nameless)) {
    expect_identical(read("summary-rows.csv")[[1]], c("a1", "a2", "b1", "b2"))
  }
  withr::local_seed(3)
  values <- matrix(round(rlnorm(24, 4), 2), 4)
  lines <- function(labels, ...) {
    c("id,a,b,c,d,e,f", paste(labels, apply(rbind(...), 1, toString), sep = ","))
  }
  figures <- round(rbind(colMeans(values), apply(values, 2, sd)), 2)
  expect_identical(nrow(read_quietly(lines(letters[1:6], values, figures))), 4L)
  expect_identical(nrow(read_quietly(lines(letters[1:6], values, figures), controls = "keep")), 6L)
  spreads <- rbind(values[1, ], 1:6, values[2, ], 6:1)
  expect_identical(read_quietly(lines(c("s1", "%RSD", "s2", "%RSD"), spreads))$id, c("s1", "s2"))
  expect_identical(nrow(read_quietly(lines(c("ND", "SD", "NE", "SE"), values))), 4L)
})

test_that("parts in rows are turned", {
  shape <- function(x) c(nrow(x), length(part_names(x)))
  expected <- list(
    sieves.csv = 4:5, "elements-in-rows.csv" = 3:4, peaks.csv = c(3L, 5L), "rank-columns.tsv" = 3:4,
    "species-in-rows.tsv" = c(4L, 6L), "metadata-rows.pcl" = c(3L, 3L),
    "long-counts.csv" = c(3L, 3L)
  )
  for (name in names(expected)) expect_identical(
    shape(read_clean(name)), expected[[name]], info = name
  )
  expect_identical(
    part_names(read_nameless("sieves.csv")), c("2", "0.5", "0.125", "0.063", "<0.063")
  )
  expect_identical(shape(read_nameless("long-counts.csv")), c(3L, 3L))
  expect_identical(part_annotations(read_clean("peaks.csv"))$`row m/z`[1], 181.07)
  x <- read_clean("metadata-rows.pcl")
  expect_identical(list(x$sex, x$subject), list(c("female", "male", "male"), c(101, 102, 103)))
  lines <- readLines(test_path("inputs", "layouts", "species-in-rows.tsv"))
  for (corner in c("", "Organism", "qx")) {
    expect_identical(shape(read_quietly(sub("taxon_name", corner, lines))), c(4L, 6L))
  }
  expect_identical(shape(quietly_read(shared_file("real", "stammler.tsv"))), c(17L, 4036L))
  expect_identical(shape(quietly_read(shared_file("real", "fatty-acids.txt"))), c(42L, 40L))
})

test_that("blank counts are zeros, and adding up ranks loses no read", {
  blautia <- function(...) as.double(read_clean(..., rank = "genus")[[2]])
  expect_identical(blautia("blank-counts.tsv"), c(500, 430, 600))
  expect_identical(blautia("blank-counts.tsv", na = ""), c(500, 430, 600))
  expect_identical(blautia("blank-counts-own-row.tsv"), c(505, 400, 8))
  expect_identical(blautia("blank-counts-own-row.tsv", nondetect = ""), c(505, 400, 8))
  expect_false(anyNA(read_clean("blank-counts.tsv")))
  expect_true(anyNA(read_clean("blank-counts.tsv", na = "")))
  long <- utils::read.csv(test_path("inputs", "layouts", "long-counts.csv"))
  long$count[1] <- NA
  x <- pivot_parts(long, sample, cell_type, count, fill = 0)
  expect_identical(list(x$B, x$NK), list(c(NA, 80, 0), c(15, 0, 31)))
})

test_that("the reading is printed, and quiet keeps only the warnings", {
  file <- test_path("inputs", "layouts", "votes.csv")
  said <- paste(capture_messages(read_composition(file)), collapse = "")
  for (fact in c(
    "6 samples by 4 parts", "Red, Blue", "zeros: 5", "Electorate", "Majority", "Valid votes"
  )) {
    expect_match(said, fact)
  }
  expect_silent(read_composition(file, quiet = TRUE))
  expect_message(read_text("Hole ID,a,b", "1,2,3", "2,5,9"), "Hole ID")
})

test_that("all faults come in one error, with true counts", {
  lines <- c("id,Cu (ppm),Zn (ppm),Fe (%)", "a,*,-1,2", "b,3,x,-2", "c,*,4,5")
  error <- expect_error(read_quietly(lines), class = "codazero_error_cell")
  expect_s3_class(error, "codazero_error_negative")
  expect_s3_class(error, "codazero_error_units")
  expect_match(conditionMessage(error), "2 more cells.*c\\(\"\\*\", \"x\"\\).*1 more cell")
  expect_identical(
    nrow(read_quietly(lines, na = c("*", "x"), negative = "limit", units = "ppm")), 3L
  )
})

test_that("a sample sheet and a taxonomy join by id, and ids that do not match are named", {
  lines <- c("thing,A-1,B-2,C-3", "f1,5,0,2", "f2,3,6,1", "f3,2,4,9")
  sheet <- data.frame(site = c("gut", "skin"), barcode = c("C.3", "A.1"))
  taxa <- data.frame(
    phylum = "Bacillota", genus = c("Dorea", "Blautia", "Dorea"), key = c("f3", "f2", "f1")
  )
  expect_warning(
    x <- read_quietly(lines, samples = sheet, annotations = taxa), "B-2",
    class = "codazero_warning_unmatched"
  )
  expect_identical(x$site, c("skin", NA, "gut"))
  expect_identical(part_annotations(x)$genus, c("Dorea", "Blautia", "Dorea"))
  turned <- c("id,f1,f2,f3", "A,5,3,2", "B,0,6,4", "C,2,1,9")
  for (file in list(lines, turned)) {
    expect_identical(read_quietly(file, annotations = taxa, rank = "genus")[[2]], c(7, 4, 11))
  }
  expect_error(read_quietly(turned, samples = sheet), class = "codazero_error_names")
  real <- function(name) shared_file("real", paste0("gingival-", name, ".tsv"))
  x <- quietly_read(real("counts"), samples = real("samples"), annotations = real("taxonomy"))
  expect_identical(x$site[x$sample == "G34"], "subgingival_plaque")
  expect_identical(part_annotations(x)$genus[1], "Streptococcus")
})

test_that("BIOM 1 reads without its matrix_type", {
  skip_if_not_installed("jsonlite")
  axes <- '{"rows":[{"id":"f1"},{"id":"f2"}],"columns":[{"id":"A"},{"id":"B"},{"id":"C"}],"data":'
  for (data in c("[[0,5,0],[0,0,7]]}", "[[0,1,5],[1,2,7]]}")) {
    expect_identical(read_quietly(paste0(axes, data))$f2, c(0, 0, 7))
  }
})

test_that("what write.csv() and write.csv2() wrote of a part reads back", {
  x <- data.frame(id = c("a", "b", "c"), Cu = as_part(c("1.234", "<5", "2.125")), Zn = 1:3 + 0.5)
  x$Pb <- as_part(c("[0.5, 2]", "3.5", ">9"))
  for (write in c(utils::write.csv, utils::write.csv2)) {
    file <- withr::local_tempfile(fileext = ".csv")
    write(x, file, row.names = FALSE)
    expect_identical(forget_parts(quietly_read(file)), x)
  }
})

test_that("parts that pass their total, and a table without parts, get a warning", {
  lines <- c("id,Total,p,q,r", "a,100,70,60,500", "b,200,150,90,450", "c,50,30,25,700")
  expect_warning(read_quietly(lines), "above their total", class = "codazero_warning_strangers")
  expect_warning(read_quietly("depth,v", "1,5", "2,9"), class = "codazero_warning_few_parts")
})
