# mothur's shared files, and its summaries of a taxonomy.

detect_mothur <- function(source, settings) {
  start <- paste(header_key(utils::head(source$header$names, 3)), collapse = " ")
  if (grepl("^label group num[a-z]+$", start)) source$header
}

# A shared file may hold the samples again for each cut-off, from the finest. Coarser ones have
# fewer columns.
read_mothur <- function(source, layout, settings) {
  sheet <- layout$sheet
  rows <- data_rows(sheet, layout)
  labels <- column_text(sheet, 1, rows)
  rows <- rows[labels == choose_label(unique(labels), settings$rank)]
  names <- layout$names
  headers <- layout$rows[column_text(sheet, 1, layout$rows) == names[1]]
  if (any(headers < rows[1])) {
    names <- row_text(sheet, max(headers[headers < rows[1]]))
  }
  filled <- sheet_tally(sheet, rows)[, "empty"] < length(rows)
  names <- names[seq_len(max(which(filled)))]
  check_sample_names(names, seq_along(names)[-(1:3)])
  table <- read_wide_features(sheet, rows, names, seq_along(names)[-(1:3)], settings, id = 2)
  table$ranked <- TRUE
  feature_frame(table, settings)
}

choose_label <- function(labels, rank) {
  if (!is.null(rank)) {
    # 0.10 and "0.1" choose the same label.
    same <- labels[suppressWarnings(as.double(labels) == as.double(rank)) %in% TRUE]
    return(check_choice(c(same, rank)[1], labels, "rank"))
  }
  if (length(labels) > 1) {
    raise_message("rank", c(
      "The file lists its samples under {enumerate('label', labels)}. Taking {.val {labels[1]}}.",
      i = "{.arg rank} chooses another, as in {.code rank = \"{labels[2]}\"}."
    ))
  }
  labels[1]
}

# mothur's summary of a taxonomy numbers each taxon under its parent: 0.1.2 is in 0.1.
mothur_lineages <- function(annotations) {
  ids <- as.character(annotations$rankID)
  parents <- match(sub("[.]?[0-9]+$", "", ids), ids)
  lineages <- annotations$taxon
  for (i in which(!is.na(parents))) lineages[i] <- paste0(lineages[parents[i]], ";", lineages[i])
  lineages
}
