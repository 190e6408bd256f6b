# Lineages, in the spellings of QIIME, mothur, MetaPhlAn and USEARCH.

rank_marks <- c(
  domain = "d", kingdom = "k", phylum = "p", class = "c", order = "o", family = "f", genus = "g",
  species = "s", strain = "t"
)

# One entry for each taxon of each lineage: the `lineage` that it is in, its `text` as written, its
# `name` without the mark of its rank, and its `level` in rank_marks. Without marks, taxa are taken
# to run from the kingdom down.
split_lineages <- function(lineages) {
  lineages[is.na(lineages)] <- ""
  pieces <- strsplit(lineages, " ?[;|] ?|,(?=[a-z]:)|[.](?=[a-z]__)", perl = TRUE)
  text <- as.character(unlist(pieces))
  lineage <- rep(seq_along(pieces), lengths(pieces))
  rooted <- grepl("^(r__)?root\\b", lineages, ignore.case = TRUE)[lineage]
  position <- sequence(lengths(pieces)) + 1 - rooted
  marked <- match(sub("^(?:([a-z])(?:__|:)|.?).*", "\\1", text, perl = TRUE), rank_marks)
  marked[startsWith(text, "sk__")] <- 1
  level <- ifelse(is.na(marked), position, marked)
  name <- gsub("^([a-z]{0,2}|D_[0-9]+)__|^[a-z]:|\\([0-9.]+\\)$", "", text)
  name[rooted & position == 1 | tolower(text) %in% c("unassigned", "unclassified", "unknown")] <- ""
  list(lineage = lineage, text = sub("\\([0-9.]+\\)$", "", text), name = name, level = level)
}

# The lineage of each feature: its name, its taxonomy, or its columns of ranks. NULL without any.
feature_lineages <- function(table) {
  if (mean(is_lineage(table$features) | grepl(";.", table$features)) >= 0.5 &&
    !any(grepl(";size=", table$features, fixed = TRUE))) {
    return(table$features)
  }
  keys <- header_key(names(table$annotations))
  whole <- match(TRUE, grepl(taxonomy_header, keys))
  if (any(keys %in% names(rank_marks))) {
    join_ranks(table$annotations)
  } else if (!is.na(whole)) {
    as.character(table$annotations[[whole]])
  }
}

# Lineages from those of the `columns` that are named after a rank.
join_ranks <- function(columns) {
  keys <- header_key(names(columns))
  marked <- lapply(intersect(names(rank_marks), keys), function(rank) {
    taxa <- sub("^[a-z]__", "", columns[[match(rank, keys)]])
    paste0(rank_marks[[rank]], "__", replace(taxa, is.na(taxa), ""))
  })
  do.call(paste, c(marked, sep = ";"))
}

# A column of names for each rank that the lineages have.
rank_columns <- function(lineages) {
  taxa <- split_lineages(lineages)
  named <- taxa$name != "" & taxa$level <= length(rank_marks)
  columns <- matrix(NA_character_, length(lineages), length(rank_marks))
  columns[cbind(taxa$lineage, taxa$level)[named, , drop = FALSE]] <- taxa$name[named]
  levels <- sort(unique(taxa$level[named]))
  stats::setNames(lapply(levels, function(level) columns[, level]), names(rank_marks)[levels])
}
