test_that("QIIME's feature tables keep taxonomy and confidence apart", {
  expect_message(
    x <- read_composition(sequencing_input("qiime-confidence.tsv")), "Confidence",
    class = "codazero_message_text_columns"
  )
  expect_identical(part_matrix(x), rbind(A = c(f1 = 5, f2 = 1, f3 = 9), B = c(0, 4, 9)))
  expect_identical(part_annotations(x), data.frame(
    part = c("f1", "f2", "f3"), Taxon = paste0("d__X; p__", c("Y", "Z", "W")),
    Confidence = c(0.99, 0.87, 0.71), domain = "X", phylum = c("Y", "Z", "W")
  ))
  x <- expect_only_reading(
    read_tabbed("#OTUId,1,007,taxonomy,", "#q2:types,a,b,c", "9,1,2,,", "8,3,4,,")
  )
  expect_identical(part_matrix(x), rbind("1" = c("9" = 1, "8" = 3), "007" = c(2, 4)))
})

test_that("sample names reach distances and plots", {
  x <- expect_only_reading(read_composition(sequencing_input("qiime-ids.tsv")))
  treated <- replace_counts(x)
  expect_identical(labels(coda_dist(treated)), c("A", "B", "C"))
  plot <- plot_biplot(treated, mark = "A")
  labels <- built_layers(plot, "GeomPointLabels")[[1]]$label
  expect_identical(labels[-(1:4)], c("A", "B", "C"))
})

test_that("level tables have taxa for parts, whatever they end in", {
  x <- expect_only_reading(read_composition(sequencing_input("taxon-named-group.csv")))
  expect_equal(unlist(replace_counts(x)[1, -1], use.names = FALSE), c(0.1, 0.8, 0.1))
  expect_message(
    x <- read_composition(sequencing_input("level-table-with-metadata.csv")), "year and day",
    class = "codazero_message_parts"
  )
  expect_identical(part_names(x), c("g__Alpha", "g__Beta", "g__Gamma"))
  expect_identical(
    as.list(replace_counts(x))[c("index", "site", "year", "day")],
    list(
      index = c("A", "B", "C"), site = c("gut", "skin", "gut"), year = c(2011, 2012, 2011),
      day = c(3, 17, 28)
    )
  )
  lines <- c("index,Unassigned;__,k__A;p__B,a,b,c,d", "01,1,2,3,4,5,6", "02,1,0,3,4,5,7")
  x <- suppressMessages(read_text(lines))
  expect_identical(part_matrix(x, "index")[2, ], c("Unassigned;__" = 1, "k__A;p__B" = 0))
  expect_identical(x$index, c("01", "02"))
  x <- expect_only_reading(read_text(lines, args = list(parts = c("k__A;p__B", "a"))))
  expect_identical(part_names(x), c("k__A;p__B", "a"))
})

test_that("mothur's shared files have only OTUs for parts", {
  x <- expect_only_reading(read_composition(sequencing_input("mothur.shared")))
  expect_identical(
    part_matrix(x, "Group"),
    rbind(A = c(Otu1 = 500, Otu2 = 0, Otu3 = 210), B = c(120, 430, 0), C = c(250, 270, 390))
  )
  expect_identical(labels(coda_dist(replace_counts(x))), c("A", "B", "C"))
})

test_that("one of mothur's labels is taken", {
  lines <- c(
    "label,Group,numOtus,Otu1,Otu2,Otu3", "unique,A,3,1,2,3,", "unique,B,3,4,5,6,",
    "0.10,A,2,3,3,", "0.10,B,2,9,6,"
  )
  expect_message(x <- read_tabbed(lines), "rank = \"0.10\"", class = "codazero_message_rank")
  expect_equal(unname(part_matrix(x)), rbind(1:3, 4:6))
  for (rank in list("0.10", 0.1)) {
    x <- expect_only_reading(read_tabbed(lines, args = list(rank = rank)))
    expect_identical(part_matrix(x, "Group"), rbind(A = c(Otu1 = 3, Otu2 = 3), B = c(9, 6)))
  }
  headed <- append(lines, "label,Group,numOtus,P1,P2", 3)
  expect_identical(part_names(read_tabbed(headed, args = list(rank = "0.10"))), c("P1", "P2"))
  expect_error(read_tabbed(lines, args = list(rank = "genus")), class = "codazero_error_argument")
})

test_that("mothur's other tables count each read once", {
  x <- suppressMessages(read_tabbed(
    "taxlevel,rankID,taxon,daughterlevels,total,A,B", "0,0,Root,1,10,4,6",
    "1,0.1,Bacteria,2,10,4,6", "2,0.1.1,X,0,3,1,2", "2,0.1.10,Y,0,7,3,4"
  ))
  expect_identical(
    part_matrix(x), rbind(A = c("Root;Bacteria;X" = 1, "Root;Bacteria;Y" = 3), B = c(2, 4))
  )
  header <- "Representative_Sequence\ttotal\tA\tB"
  x <- suppressMessages(read_text(header, "r1\t3\t1\t2", "r2\t5\t5\t0"))
  expect_identical(x$sample, c("A", "B"))
  expect_error(
    read_text("#Compressed Format: groupIndex,abundance", header, "r1\t3\t1,1\t2,2"),
    "compress=f", class = "codazero_error_file"
  )
})

test_that("featureCounts, Bracken and Salmon give their samples' reads", {
  x <- quietly_read(sequencing_input("featurecounts-exons.txt"))
  expect_identical(
    part_matrix(x), rbind(a.bam = c(g1 = 3, g2 = 6, g3 = 9, g4 = 12), b.bam = c(0, 1, 2, 3))
  )
  expect_identical(part_annotations(x)$Length, c(51, 306, 459, 306))
  x <- suppressMessages(read_tabbed(
    "# Program:featureCounts v2.0.1; Command:\"featureCounts\" \"-a\" \"x.gtf\" \"a\" \"b\" ",
    "Geneid,Chr,Start,End,Strand,Length,a,b", "1,1,5,9,+,5,0,1", "2,1,15,19,-,5,2,3"
  ))
  expect_identical(x$sample, c("a", "b"))
  x <- quietly_read(sequencing_input("bracken.tsv"))
  expect_identical(
    part_matrix(x),
    rbind(A = c("Alpha one" = 90, "Beta two" = 10, "Gamma three" = 0), B = c(0, 30, 20))
  )
  expect_named(part_annotations(x), c("part", "taxonomy_id", "taxonomy_lvl"))
  for (start in c("gene_id,gene_name", "tx,gene_id")) {
    x <- suppressMessages(read_tabbed(paste0(start, ",A,B"), "g1,7,1.5,0", "g2,8,2,3.25"))
    expect_identical(part_matrix(x), rbind(A = c(g1 = 1.5, g2 = 2), B = c(0, 3.25)))
  }
})

test_that("one sample's profile is one row", {
  profiles <- list(
    bracken = c(
      "name,taxonomy_id,taxonomy_lvl,kraken_assigned_reads,added_reads,new_est_reads,fraction",
      "k__A,1,S,50,10,60,0.6", "k__B,2,S,35,5,40,0.4"
    ),
    salmon = c("Name,Length,EffectiveLength,TPM,NumReads", "k__A,9,8,7,60", "k__B,9,8,7,40"),
    metaphlan2 = c("#SampleID,Metaphlan2_Analysis", "k__A,60.0", "k__B,40.0"),
    metaphlan4 = c(
      "#mpa_vJan21", "#metaphlan in.fq -o out", "#100 reads processed",
      "#SampleID,Metaphlan_Analysis",
      "#clade_name,NCBI_tax_id,relative_abundance,additional_species",
      "k__A,2,60.0,", "k__B,2157,40.0,"
    ),
    stats = c(
      "#clade_name,clade_taxid,relative_abundance,coverage,estimated_number_of_reads",
      "k__A,2,60.0,-,5", "k__B,3,40.0,0.2,4", "#estimated total number of reads: 9"
    ),
    headless = c("k__A,60", "k__B,40")
  )
  file <- file.path(withr::local_tempdir(), "gut.txt")
  for (lines in profiles) {
    writeLines(gsub(",", "\t", lines), file)
    expect_identical(part_matrix(quietly_read(file)), rbind(gut = c(k__A = 60, k__B = 40)))
  }
  named <- sub("Metaphlan_Analysis", "S7", profiles$metaphlan4)
  expect_identical(suppressMessages(read_tabbed(named))$sample, "S7")
})

test_that("totals and unassigned reads are no features", {
  expect_message(
    x <- read_tabbed("gene_id,A,B", "g1,1,2", "g2,3,4", "__no_feature,9,9", "Total,13,15"),
    "__no_feature and Total", class = "codazero_message_summary_rows"
  )
  expect_identical(part_names(x), c("g1", "g2"))
  genes <- sprintf("ENSG%011d", 1:2)
  x <- suppressMessages(read_tabbed(paste0(c(genes, "__ambiguous"), ",", 1:3)))
  expect_identical(part_matrix(x)[1, ], stats::setNames(c(1, 2), genes))
})

test_that("the reader's arguments and checks hold for features too", {
  lines <- c("#OTU ID,A,B,score", "f1,1,NA,5", "f2,-9,4,6", "f3,2,2,7")
  expect_error(read_tabbed(lines), "f2", class = "codazero_error_negative")
  x <- suppressMessages(read_tabbed(lines, args = list(na = "-9", text = "score")))
  expect_identical(part_matrix(x), rbind(A = c(f1 = 1, f2 = NA, f3 = 2), B = c(NA, 4, 2)))
  x <- read_text("#OTU ID;A;B", "f1;0,5;<0,1", "f2;99,5;100")
  expect_identical(x$f1, as_part(c("0.5", "<0.1")))
  expect_identical(x$f2, c(99.5, 100))
  expect_error(
    read_tabbed("#OTU ID,A,B", "f1,1,2", "f2,3,4x", "f3,5,6"), "line 3",
    class = "codazero_error_cell"
  )
  twice <- c("#OTU ID,A,B", "f1,1,2", "f1,3,4")
  expect_error(read_tabbed(twice), "rename", class = "codazero_error_names")
  x <- read_tabbed(twice, args = list(duplicates = "rename"))
  expect_identical(part_names(x), c("f1", "f1_1"))
  taxonomy <- c("Feature ID,Taxon,Confidence", "f1,k__A,0.9", "f2,k__B,0.8")
  expect_error(read_tabbed(taxonomy), "parts_in_rows = FALSE", class = "codazero_error_file")
  expect_few_parts(x <- read_tabbed(taxonomy, args = list(parts_in_rows = FALSE)))
  expect_identical(x$Taxon, c("k__A", "k__B"))
})

test_that("real tables agree with their text", {
  file <- shared_file("real", "moving-pictures.tsv")
  expect_identical(part_matrix(read_composition(file)), literal_features(file, 1:34, skip = 1))
  file <- shared_file("real", "qiime-level-6.csv")
  raw <- as.matrix(utils::read.csv(file, check.names = FALSE, row.names = 1))
  expect_identical(part_matrix(read_composition(file), "index"), raw + 0)
})

test_that("the tables that phyloseq ships agree with their text", {
  skip_if_not_installed("phyloseq")
  shipped <- function(name) system.file("extdata", name, package = "phyloseq")
  file <- shipped("GP_otu_table_rand_short.txt.gz")
  expect_identical(part_matrix(read_composition(file)), literal_features(file, 1:28, skip = 1))
  file <- shipped("esophagus.fn.shared.gz")
  cells <- strsplit(readLines(file)[-1], "\t")
  labels <- vapply(cells, `[`, "", 1)
  for (label in unique(labels)) {
    raw <- do.call(rbind, lapply(cells[labels == label], function(row) as.double(row[-(1:3)])))
    expect_identical(unname(part_matrix(read_composition(file, rank = label))), raw)
  }
})

test_that("a summary of mothur without groups is one sample", {
  x <- suppressMessages(read_tabbed(
    "taxlevel,rankID,taxon,daughterlevels,total", "0,0,Root,2,30", "1,0.1,Archaea,1,10",
    "1,0.2,Bacteria,1,20"
  ))
  expect_identical(part_matrix(x)[1, ], c("Root;Archaea" = 10, "Root;Bacteria" = 20))
})

test_that("counts by the number of a taxon have their samples in columns", {
  x <- suppressMessages(read_tabbed("taxonomy_id,name,A,B", "562,E. coli,5,0", "632,Y. pestis,3,7"))
  expect_identical(part_matrix(x), rbind(A = c("562" = 5, "632" = 3), B = c(0, 7)))
})

test_that("a row of groups over a pipeline's header, and capitals in it, change nothing", {
  expected <- rbind(A = c(f1 = 9, f2 = 1), B = c(0, 4))
  x <- suppressMessages(read_tabbed(",gut,skin", "#OTU ID,A,B", "f1,9,0", "f2,1,4"))
  expect_identical(part_matrix(x), expected)
  x <- suppressMessages(read_tabbed(
    "Taxon,,,gut,,skin,", "NAME,TAXONOMY_ID,TAXONOMY_LVL,A_NUM,A_FRAC,B NUM,B FRAC",
    "f1,5,S,9,0.9,0,0", "f2,6,S,1,0.1,4,1"
  ))
  expect_identical(part_matrix(x), expected)
})
