test_that("features in rows are turned, with a message whose advice works", {
  file <- sequencing_input("asv-in-rows.tsv")
  expect_message(
    x <- read_composition(file), "parts_in_rows = FALSE", class = "codazero_message_orientation"
  )
  expect_identical(part_matrix(x), literal_features(file, 1:3))
  expect_identical(row.names(read_composition(file, parts_in_rows = FALSE)), paste0("ASV_", 1:4))
  expect_only_reading(read_composition(file, parts_in_rows = TRUE))
})

test_that("every kind of name reads the same either way round, however R wrote it", {
  withr::local_seed(1)
  letters_of <- function(alphabet, size) {
    replicate(4, paste(sample(alphabet, size, TRUE), collapse = ""))
  }
  kinds <- list(
    paste0("ASV", 1:4), paste0("Zotu", 1:4), letters_of(c("A", "C", "G", "T"), 120),
    letters_of(c(0:9, letters[1:6]), 32), paste0("k__A;g__", c("B_group", "C", "D_no", "E")),
    paste0("Metazoa;Arthropoda;Insecta;", 1:4), sprintf("ENST%011d.1", 1:4)
  )
  writers <- list(
    write.csv, write.csv2, function(x, file) write.table(x, file, sep = "\t", quote = FALSE),
    function(x, file) write.table(x, file, sep = "\t", col.names = NA)
  )
  file <- withr::local_tempfile()
  for (features in kinds) {
    counts <- matrix(stats::rpois(12, 3) * 10, 3, dimnames = list(c("B", "blank", "LOD"), features))
    for (writer in writers) {
      for (turn in list(identity, t)) {
        writer(turn(counts), file)
        expect_identical(part_matrix(quietly_read(file)), counts)
      }
    }
  }
})

test_that("a turned export keeps QIIME's header, and is read by its names", {
  expect_message(
    x <- read_tabbed("#OTU ID,ASV1,ASV2", "A,1,2", "B,3,4"), class = "codazero_message_orientation"
  )
  expect_identical(part_names(x), c("ASV1", "ASV2"))
})

test_that("tables that people have put together are turned too", {
  tables <- list(
    c(",ASV_ID,A,B", "1,a,1,2", "2,b,30,4"),
    c("Kingdom,Phylum,Class,A,B", "K,P,C,1,2", "K,P,D,30,4"),
    c("id,Phylum,Class,note,A,B", "a,P,C,x,1,2", "b,P,D,y,30,4"),
    c("Species,Sample1,Sample2", "Alpha one,1,2", "Beta two,30,4"),
    c("#OTU ID,Cu,Zn", "a,1,2", "b,30,4"),
    c("Name,A,B", "tx1,1,2", "tx2,30,4"),
    c("id,A,B,Taxon", "#q2:types,a,b,c", paste0(strrep(c("a1", "b2"), 16), c(",1,2,x", ",30,4,y"))),
    c("Symbol,SRR000001,SRR000002", "Actb,1,2", "Gapdh,30,4")
  )
  for (lines in tables) {
    x <- suppressMessages(read_text(lines))
    expect_identical(unname(part_matrix(x)), rbind(c(1, 30), c(2, 4)))
  }
  expect_warning(x <- read_text("Species,A,B", "x,1,2", "y,30,4"), "parts_in_rows = TRUE")
  expect_identical(x$Species, c("x", "y"))
})

test_that("the first column need not name the samples", {
  x <- read_text("ASV1,ASV2,ASV3", "1,2,3", "4,5,6")
  expect_identical(forget_parts(x), data.frame(ASV1 = c(1, 4), ASV2 = c(2, 5), ASV3 = c(3, 6)))
  expect_identical(part_names(x), names(x))
  x <- read_text("diet,sample,ASV1,ASV2,other notes,ASV3", "a,p,1,2,x,3", "a,q,4,5,y,6")
  expect_identical(labels(coda_dist(x)), c("p", "q"))
  expect_identical(part_names(x), paste0("ASV", 1:3))
})

test_that("a list of counts may still be given to pivot_parts()", {
  x <- read_quietly("ASV_ID,sample,n", "ASV1,A,1", "ASV2,A,2", "ASV1,B,3", "ASV2,B,4")
  expect_identical(pivot_parts(x, "sample", "ASV_ID", "n")$ASV2, c(2, 4))
})

test_that("a gene is no row of limits", {
  file <- sequencing_input("last-gene-lor.tsv")
  expected <- rbind(A = c(g1 = 5, g2 = 3, LOR = 4), B = c(0, 8, 1))
  expect_identical(part_matrix(read_composition(file, parts_in_rows = TRUE)), expected)
  expect_identical(part_matrix(quietly_read(file)), expected)
  x <- read_text(",A,B", "g1,5,0", "g2,3,8", "LOR,4,1", args = list(parts_in_rows = TRUE))
  expect_identical(part_matrix(x), expected)
})

test_that("a long tail of rare rows turns counts, and casts doubt on other numbers", {
  withr::local_seed(2)
  counts <- matrix(stats::rpois(1200, exp(stats::rnorm(300, 1, 3))), 300)
  dimnames(counts) <- list(paste0("Abc", 1:300), paste0("s", 1:4))
  file <- withr::local_tempfile()
  write.csv(counts, file)
  expect_identical(part_matrix(quietly_read(file)), t(counts) + 0)
  write.csv(counts / 4, file)
  expect_warning(x <- read_composition(file), "parts_in_rows = TRUE")
  expect_identical(dim(x), c(300L, 4L))
  expect_identical(part_matrix(read_composition(file, parts_in_rows = TRUE)), t(counts) / 4)
})

test_that("laboratory tables are never turned", {
  hashes <- c(strrep("0a", 16), strrep("1b", 16))
  tables <- list(
    c("Feature ID,Cu,Zn,Pb", "F1,12,30,4", "F2,10,0,9"),
    c("Taxon,Ca,Mg,K", "Betula,120,30,40", "Pinus,100,20,90"),
    c("Species,protein,fat,ash", "cod,18,1,1", "eel,18,12,2"),
    c("gene,A,C,G,T", "g1,25,25,30,20", "g2,20,30,30,20"),
    c("id,sleep,work,other", paste0(hashes, c(",480,0,960", ",500,400,540"))),
    c("Name,sand,silt,clay", "a,10,20,30", "b,5,0,70"),
    c("sample,Cu,Zn,Pb,OTU1", "OTU1,1,2,3,4", "OTU2,4,5,6,7"),
    c("ID,sand,silt,clay", "ASV-1,10,20,30", "ASV-2,5,0,70"),
    c("ID,alpha,beta,gamma", "TX-1,10,20,30", "TX-2,5,0,70"),
    c("Pathway,PCB28 (ng/g),PCB52 (ng/g)", "air,1,2", "soil,30,4")
  )
  for (lines in tables) {
    x <- doubting(suppressMessages(read_text(lines)))
    expect_identical(x[[1]], sub(",.*", "", lines[-1]))
    expect_named(x, strsplit(lines[1], ",")[[1]])
  }
})
