test_that("nested ranks are counted once", {
  file <- sequencing_input("nested-ranks.tsv")
  expect_message(x <- read_composition(file), "rank", class = "codazero_message_rank")
  expect_identical(part_matrix(x), literal_features(file, 1:2, skip = 1)[, 4:6])
  expect_identical(rowSums(part_matrix(x)), c(A = 100, B = 100))
  expect_identical(part_annotations(x)$species, c("a", "b", "c"))
  x <- expect_only_reading(read_composition(file, rank = "phylum"))
  expect_identical(part_matrix(x), literal_features(file, 1:2, skip = 1)[, 2:3])
  expect_length(part_names(read_composition(file, rank = "all")), 6)
  expect_error(read_composition(file, rank = "genus"), "species", class = "codazero_error_argument")
})

test_that("what is classified only coarsely stays, and is told", {
  lines <- c(
    "ID,A,B", "#SampleID,Metaphlan2_Analysis,Metaphlan2_Analysis", "UNCLASSIFIED,10,0",
    "k__K,90,100", "k__K|p__P,60,100", "k__K|p__Q,30,0", "k__K|p__P|s__a,45,99.99999"
  )
  expect_message(
    x <- read_tabbed(lines, args = list(parts_in_rows = TRUE)), "3 more parts, with up to 55%"
  )
  expect_identical(suppressMessages(read_tabbed(lines)), x)
  expect_identical(part_matrix(x), rbind(
    A = c(UNCLASSIFIED = 10, "k__K|p__P|__" = 15, "k__K|p__Q" = 30, "k__K|p__P|s__a" = 45),
    B = c(0, 0, 0, 99.99999)
  ))
})

test_that("each rank of a random tree keeps the samples' totals", {
  withr::local_seed(1)
  for (round in 1:5) {
    paths <- unique(replicate(12, simplify = FALSE, {
      paste0(c("k", "p", "c", "o"), "__", c("K", sample(3, 3, TRUE)))[seq_len(sample(2:4, 1))]
    }))
    reads <- matrix(stats::rpois(2 * length(paths), 20), ncol = 2)
    clades <- lapply(paths, Reduce, f = function(a, b) paste0(a, "|", b), accumulate = TRUE)
    totals <- rowsum(reads[rep(seq_along(paths), lengths(paths)), ], unlist(clades))
    lines <- c("clade_name,A,B", paste(row.names(totals), totals[, 1], totals[, 2], sep = ","))
    for (rank in list(NULL, "phylum", "class")) {
      x <- suppressMessages(read_tabbed(lines, args = list(rank = rank)))
      expect_equal(unname(rowSums(part_matrix(x))), colSums(reads))
    }
  }
})

test_that("a coarse taxon that is no total of finer ones is a part like any other", {
  x <- expect_only_reading(
    read_tabbed("#OTU ID,A,B", "k__K,2,0", "k__K;p__P,50,60", "k__K;p__Q,9,3")
  )
  expect_identical(part_matrix(x)["A", ], c(k__K = 2, "k__K;p__P" = 50, "k__K;p__Q" = 9))
})

test_that("a rank adds up the features of a taxonomy in any spelling", {
  spellings <- list(
    c("taxonomy", "k__K; p__P; g__a", "k__K; p__P; g__b", "k__K; p__", ""),
    c("Taxon", "D_0__K;D_1__P;D_2__a", "D_0__K;D_1__P", "D_0__K", ""),
    c("taxonomy", "K(100);P(98);a(80);", "K(100);P(100);b(70);", "K(100);", ""),
    c("sintax", "d:K,p:P,g:a", "d:K,p:P", "d:K", ""),
    c("Kingdom\tPhylum", "K\tP", "K\tP", "K\tNA", "NA\tNA")
  )
  counts <- c("#OTU ID\tA\tB", "f1\t1\t2", "f2\t10\t20", "f3\t5\t0", "f4\t7\t7")
  for (taxonomy in spellings) {
    lines <- paste(counts, taxonomy, sep = "\t")
    x <- suppressMessages(read_text(lines, args = list(rank = "phylum")))
    expect_identical(unname(part_matrix(x)), rbind(c(11, 5, 7), c(22, 0, 7)))
    expect_identical(part_annotations(x)$phylum, c("P", NA, NA))
  }
  expect_error(read_text(counts, args = list(rank = "genus")), class = "codazero_error_argument")
  expect_error(read_text(counts, args = list(rank = TRUE)), class = "codazero_error_argument")
})

test_that("HUMAnN's strata and totals are never both parts", {
  lines <- c(
    "# Pathway,A_Abundance,B_Abundance", "UNMAPPED,50,60", "P1: one,30,20",
    "P1: one|g__X.s__X_y,15,20", "P1: one|unclassified,5,0", "P2: two,20,20"
  )
  expect_message(x <- read_tabbed(lines), "10% of", class = "codazero_message_rank")
  expect_identical(unname(part_matrix(x)), rbind(c(50, 15, 5, 20), c(60, 20, 0, 20)))
  x <- expect_only_reading(read_tabbed(lines, args = list(rank = "community")))
  expect_identical(part_matrix(x)[1, ], c(UNMAPPED = 50, "P1: one" = 30, "P2: two" = 20))
  lines[1] <- "# READS_INITIAL,1000\n# Gene Family HUMAnN v4.0.0 Adjusted CPMs,A,B"
  expect_identical(suppressMessages(read_tabbed(lines))$sample, c("A", "B"))
})

test_that("real profiles agree with their text", {
  file <- shared_file("real", "metaphlan.txt")
  raw <- literal_features(file, 2:7, skip = 1)
  expect_equal(part_matrix(quietly_read(file)), raw[, grepl("s__", colnames(raw))])
  genera <- raw[, grepl("g__[^|]*$", colnames(raw))]
  expect_equal(part_matrix(read_composition(file, rank = "genus")), genera)
  file <- shared_file("real", "humann.tsv")
  raw <- literal_features(file, 1:3)
  expect_identical(part_matrix(quietly_read(file)), raw[, -c(2, 4, 9)])
  expect_identical(part_matrix(read_composition(file, rank = "community")), raw[, c(1, 2, 4, 9)])
})
