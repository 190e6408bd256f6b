# The reports of Kraken, KrakenUniq and Bracken, and those that KrakenTools combines. Each line is a
# taxon, with the reads of its whole clade. Its name comes last, indented under its parent's.

# The `header` row (NULL without one) and the `rows` of taxa; NULL if the sheet is not a report.
detect_kraken <- function(source, settings) {
  sheet <- source$sheet
  width <- sheet_size(sheet)[2]
  as_it_stands <- isFALSE(settings$parts_in_rows) || !settings$header
  if (!identical(sheet$sep, "\t") || width < 6 || as_it_stands) {
    return(NULL)
  }
  rows <- which(sheet$fields == width & sheet$lines > (settings$skip %||% 0))
  top <- sheet_text(sheet, utils::head(rows, 2), width - 2:0)
  # A report starts with one of these two taxa. Their numbers stand before or after their rank.
  number <- match(top[, 3], c("unclassified", "root")) - 1
  first <- match(TRUE, top[, 1] == number | top[, 2] == number)
  if (!is.na(first)) list(header = if (first == 2) rows[1], rows = rows[first:length(rows)])
}

read_kraken <- function(source, report, settings) {
  sheet <- source$sheet
  settings$log$turned <- TRUE
  header <- if (!is.null(report$header)) row_text(sheet, report$header)
  width <- sheet_size(sheet)[2]
  taxa <- sheet_text(sheet, report$rows, width - 2:0)
  # KrakenUniq writes the number first, and the rank in full.
  if (taxa[1, 1] %in% 0:1) taxa <- taxa[, c(2, 1, 3), drop = FALSE]
  lineages <- kraken_lineages(taxa[, 3], taxa[, 1], indentation(sheet, report$rows, settings))
  kept <- !is.na(lineages)
  samples <- kraken_samples(sheet, report, header, settings$file)
  clades <- turn_sheet(cut_sheet(sheet, report$rows[kept], samples$columns))
  table <- new_feature_table(
    read_amounts(clades, lineages[kept], settings)$values, lineages[kept],
    list(sample = samples$names), list(taxid = typed_column(taxa[kept, 2]))
  )
  feature_frame(table, settings)
}

# The spaces before the last cell of each of the `rows`, which a sheet does not keep.
indentation <- function(sheet, rows, settings) {
  lines <- strsplit(rawToChar(text_bytes(settings$file, settings)), "\r\n?|\n", useBytes = TRUE)
  indents <- sub("^.*\t\"?( *).*$", "\\1", lines[[1]][sheet$lines[rows]], useBytes = TRUE)
  if (length(rows) > 2 && all(indents == "")) {
    reject_file(
      "The names in this Kraken report have lost the indentation that shows their lineages.",
      "Read the report as Kraken wrote it."
    )
  }
  nchar(indents)
}

# The lineage of each taxon, through the main ranks alone. A taxon of another rank has NA: its reads
# are among those of the main rank above it.
kraken_lineages <- function(names, ranks, depths) {
  main <- rank_marks[names(rank_marks) != "strain"]
  marks <- c(stats::setNames(main, toupper(main)), main, superkingdom = "d")[ranks]
  own <- ifelse(is.na(marks), "", paste0("|", marks, "__", gsub("[;|]", " ", names)))
  lineages <- character(length(names))
  ancestors <- integer()
  for (i in seq_along(names)) {
    ancestors <- ancestors[depths[ancestors] < depths[i]]
    parent <- if (length(ancestors) > 0) lineages[ancestors[length(ancestors)]] else "Root"
    lineages[i] <- paste0(parent, own[i])
    ancestors <- c(ancestors, i)
  }
  lineages[own == "" & names != "root"] <- NA
  replace(lineages, names == "unclassified" & depths == 0, "unclassified")
}

# The `columns` of the clades' reads, and the `names` of their samples.
kraken_samples <- function(sheet, report, header, file) {
  columns <- setdiff(grep("_all$", header), 2)
  if (length(columns) == 0) {
    return(list(columns = 2, names = file_stem(file)))
  }
  # A combined report numbers its samples, and lists their names and files above its header.
  listed <- which(sheet$fields[seq_len(report$header)] == 2)
  names <- if (length(listed) == length(columns)) column_text(sheet, 1, listed) else header[columns]
  list(columns = columns, names = sub("^#|_all$", "", names))
}
