# What the names in a sequencing table look like.

taxonomy_header <- "^(taxonomy|taxon|taxa|(consensus)?lineage|classification|sintax)$"

# HUMAnN's "function|g__Genus" is none.
is_lineage <- function(names) {
  grepl(paste0(
    "(^|; ?)([dkpcofgst]|sk|D_[0-9]+)__|[|][kpcof]__|^[dk]:[^,;]+($|[,;])|",
    ";__|^[A-Z][a-z]{3,}(;[A-Z][^;]{3,}){2}|",
    "^(Bacteria|Archaea|Eukaryota|Fungi|Viruses|Root|Unassigned)(\\([0-9]+\\))? ?[;|]"
  ), names, perl = TRUE)
}

is_hash <- function(names) grepl("^X?[0-9a-f]{32}([0-9a-f]{8})?$", names, perl = TRUE)

# TX-1 is more likely a sample from Texas than a transcript.
is_numbered_feature <- function(names) {
  words <- "z?otu|[ae]sv|denovo|phylo|gene|(?-i:tx)|transcript"
  grepl(paste0("^(?i:", words, ")[ _.-]?[0-9]+([;.].*)?$"), names, perl = TRUE)
}

is_feature_name <- function(names) {
  genes <- paste0(
    "ENS[A-Z]*[GT][0-9]{6}.*|[NX][MR]_[0-9]{6}.*|TRINITY_.*|AT[1-5CM]G[0-9]{5}.*|",
    "FB(gn|tr)[0-9]{7}|UniRef[0-9]+_.*"
  )
  pattern <- paste0("^([ACGTN]{30,}|", genes, ")$")
  grepl(pattern, names, perl = TRUE) | is_numbered_feature(names) | is_lineage(names)
}

# Names of elements, oxides or other amounts. One letter alone may well name a sample.
looks_chemical <- function(names) {
  names <- utils::head(names, 200)
  elements <- sub("2?O[2-5]?$", "", names, useBytes = TRUE) %in% two_letter_elements
  usual <- is_usual_amount(header_key(names)) & !grepl("[0-9]", names)
  telling <- elements | usual | !is.na(unit_size(name_units(names)))
  sum(telling) >= min(2, length(names)) && mean(telling) >= 0.25
}

# Columns beside the samples that describe the features, though they may hold numbers or nothing.
is_annotation_header <- function(names) {
  keys <- header_key(names)
  located <- any(keys %in% c("chr", "chrom", "chromosome", "seqnames", "strand"))
  seq_along(keys) > 1 & (
    has_word(
      keys, c("feature note", if (is_peak_table(names)) paste("peak", c("mass", "time", "note")))
    ) |
      grepl(taxonomy_header, keys) |
      (located & grepl("^(chr|chrom|chromosome|seqnames|start|end|stop|strand|width)$", keys))
  )
}

is_peak_table <- function(names) {
  keys <- header_key(utils::head(names, 60))
  any(has_word(keys, "peak mass")) && any(has_word(keys, "peak time"))
}

# A genus and a species, or a name that only a taxon has.
is_latin_name <- function(names) {
  has_word(names, "taxon", "", "") |
    grepl(
      "^\\[?[A-Z][a-z]+(?:a|us|um|is|es|er|on|ex|ix)]?(?:$|[ _](?:sp|[a-z]+(?:[aeiosx]|um|er)\\b))",
      names, perl = TRUE
    )
}
