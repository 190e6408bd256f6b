# Short labels for the parts of a plot.

label_width <- 28

vague_taxon <-
  "^$|^(other|na|unknown|unclassified|unidentified|uncultured|(\\w+_)?metagenome)(\\b|_)"

# A part with a taxonomy goes by its lowest known rank, and by its own name too where others share
# that rank. A name that is a lineage already says all that the taxonomy does.
plot_labels <- function(table) {
  names <- part_labels(table)
  own <- short_labels(names)
  taxa <- lowest_ranks(table$schema$annotations)
  known <- which(!is.na(taxa) & !shows_lineage(names))
  labels <- replace(own, known, short_labels(taxa[known]))
  shared <- labels != own & labels %in% labels[duplicated(labels)]
  ifelse(shared, paste0(labels, " (", own, ")"), labels)
}

# For each row of `annotations`, the finest taxon that has a name, or NA.
lowest_ranks <- function(annotations) {
  ranks <- c("domain", "kingdom", "phylum", "class", "order", "family", "genus", "species")
  lowest <- rep(NA_character_, NROW(annotations))
  for (column in stats::na.omit(match(ranks, header_key(names(annotations))))) {
    taxa <- sub("^([a-z]?|D_[0-9]+)__", "", trimws(annotations[[column]]))
    named <- !is.na(taxa) & !grepl(vague_taxon, taxa, ignore.case = TRUE)
    # A species that is given by its epithet needs the name before it.
    epithet <- grepl("^[a-z]+$", taxa) & grepl("^[A-Z]", lowest)
    lowest[named] <- ifelse(epithet, paste(lowest, taxa), taxa)[named]
  }
  lowest
}

shows_lineage <- function(names) {
  marked <- grepl("(^|[;|.] ?)([a-z]?|D_[0-9]+)__.*[;|.]", names, useBytes = TRUE)
  marked | (nchar(names, "bytes") > label_width & grepl(";.*;", names, useBytes = TRUE))
}

# Names that differ get labels that differ. Give all the parts of the table, in order, because a
# number in a label, as in "seq12", is the position among `names`.
short_labels <- function(names) {
  names <- valid_text(names)
  distinct <- unique(names)
  positions <- match(distinct, names)
  full <- without_shared_unit(distinct)
  labels <- fallback <- full
  lineage <- shows_lineage(full)
  labels[lineage] <- fallback[lineage] <- vapply(full[lineage], lineage_label, "")
  wordy <- nchar(labels) > label_width
  labels[wordy] <- cut_at_word(labels[wordy])
  fallback[wordy] <- both_ends(fallback[wordy], 12)
  hash <- grepl("^[0-9a-f]{20,}$", full)
  labels[hash] <- substr(full[hash], 1, 7)
  fallback[hash] <- both_ends(full[hash], 4)
  # Amplicons of one gene begin and end alike, so no piece of them tells them apart.
  sequence <- grepl("^[ACGTUN]{20,}$", full, ignore.case = TRUE) & !hash
  labels[sequence] <- fallback[sequence] <- paste0("seq", positions[sequence])
  # Labels that came out alike try their longer fallback, and then add their position.
  clashes <- function(labels) labels != full & labels %in% labels[duplicated(labels)]
  labels <- ifelse(clashes(labels), fallback, labels)
  labels <- ifelse(clashes(labels), paste0(labels, " #", positions), labels)
  make.unique(as.character(labels))[match(names, distinct)]
}

without_shared_unit <- function(names) {
  unit <- "(?:pp[mbt]|pct|(?:wt[ .]?)?%|[mnu\u00b5\u03bc]?g ?/ ?[0-9]* ?(?:k?g|m?l|t))"
  pattern <- paste0("(?i)(?<=.)(?:[ _,]*[([]", unit, "[])]|[ _,]+", unit, ")$")
  stems <- sub(pattern, "", names, perl = TRUE)
  units <- tolower(gsub("[][ _,()]", "", substring(names, nchar(stems) + 1)))
  shared <- length(unique(units)) == 1 && !anyDuplicated(stems)
  if (shared && length(names) > 1) stems else names
}

# The finest taxon that has a name. If finer ranks are unnamed, it keeps its prefix, such as "f__".
lineage_label <- function(lineage) {
  marked <- strsplit(lineage, " ?[;|] ?|[.](?=[a-z]?__)", perl = TRUE)[[1]]
  taxa <- sub("^([a-z]?|D_[0-9]+)__", "", marked)
  last <- max(1, which(!grepl(vague_taxon, taxa, ignore.case = TRUE)))
  label <- if (last < length(taxa)) marked[last] else taxa[last]
  # A species that is given by its epithet, or a strain by its number, needs the name before it.
  if (last > 1 && (grepl("^[a-z]+$", taxa[last]) || startsWith(marked[last], "t__"))) {
    label <- both_ends(paste(taxa[last - 1], taxa[last]), 12)
  }
  # HUMAnN writes a function, a bar, and the species that has it.
  if (grepl("^[^;|]+[|]g__[^;|]+$", lineage) && taxa[1] == marked[1]) {
    label <- paste0(sub(":.*", "", taxa[1]), "|", sub("^([A-Z])[a-z]+_", "\\1.", label))
  }
  label
}

cut_at_word <- function(text) {
  start <- substr(text, 1, label_width - 3)
  paste0(sub("^(.{17,}[^ ,;:_(])[ ,;:_(]+[^ ,;:_(]*$", "\\1", start, perl = TRUE), "...")
}

both_ends <- function(text, kept) {
  size <- nchar(text)
  ends <- paste0(substr(text, 1, kept), "...", substring(text, size - kept + 1))
  ifelse(size > 2 * kept + 4, ends, text)
}
