#' Sequencing tables
#'
#' [read_composition()] reads the tables below as their pipelines write them,
#' compressed too, with no argument. The result has a row for each sample and
#' remembers that only the features (taxa, sequences or genes) are parts.
#' `part_annotations()` returns what the file said about them.
#'
#' | Source | Notes |
#' |---|---|
#' | BIOM 1 (JSON), BIOM 2 (HDF5) | Need jsonlite and rhdf5. Data on the samples become columns |
#' | QIIME 2 `.qza` | A feature table; needs rhdf5. Also a zip or tar file with one BIOM table |
#' | QIIME feature tables | Taxonomy and confidence are annotations |
#' | QIIME 2 level tables | Data on the samples stay as columns, and are not parts |
#' | DADA2, USEARCH, VSEARCH | Samples in rows or in columns |
#' | mothur | Shared files, with one label or several; summaries of a taxonomy |
#' | MetaPhlAn 2 to 4 | One profile or a merged table, in percent |
#' | HUMAnN | Gene families and pathways |
#' | Kraken 1 and 2, KrakenUniq | One report, or those that KrakenTools combines; down to species |
#' | Bracken | The estimated reads of one sample, or the `_num` columns of several |
#' | featureCounts | Positions and lengths are annotations |
#' | Salmon | Merged tables, or the reads of one `quant.sf` |
#'
#' Tables of peaks (MZmine, XCMS, MS-DIAL) are read likewise, with mass and retention time as
#' annotations. Leading rows of data on the samples, as in PCL files, become columns. If a file
#' holds one unnamed sample, the sample is named after the file.
#'
#' @section Samples in rows or in columns:
#' A pipeline's own header, such as `#OTU ID`, settles it, as do the ids of `samples` or
#' `annotations`, and columns that each add up to one total. Otherwise the reader looks for
#' names that only features have (`ASV_1`, sequences, lineages, Latin names), and for many rare
#' rows of counts. The reading says which way round it took the table, a doubt is a warning, and
#' `parts_in_rows` overrules it. Name a column of numbers in `text` if it describes the features
#' and was taken for a sample.
#'
#' @section Ranks:
#' Some tables list the same reads more than once. The reader counts them once,
#' by default at the finest rank, and says so. `rank = "all"` keeps every row of
#' the file, though the result is then not a composition.
#'
#' * **Nested taxa**, as in MetaPhlAn or Kraken: `rank` is `"kingdom"`, `"phylum"`,
#'   `"class"`, `"order"`, `"family"`, `"genus"`, `"species"` or `"strain"`. What
#'   is classified only at a coarser rank is kept as a part, whose name ends in
#'   `__` if the taxon has finer ones as well. So each sample keeps its total.
#' * **HUMAnN:** `"stratified"` takes each function by species, and `"community"`
#'   its total. A pathway's total is not the sum of its species, and the message
#'   says how much is assigned to no species.
#' * **mothur:** `rank` is a label, such as `"0.03"`.
#' * **Any table with a taxonomy:** a `rank` adds up the features that agree down
#'   to it.
#'
#' @param x A data frame from [read_composition()], or a result made from one.
#' @returns A data frame with a row for each part of `x`: its name in `part`, the
#'   file's annotations, and a column for each rank of its lineage.
#' @seealso `vignette("sequencing")`, [lump_parts()], [replace_counts()]
#' @examples
#' file <- tempfile()
#' writeLines(c(
#'   "#OTU ID\tA\tB\ttaxonomy",
#'   "f1\t50\t0\tk__Bacteria; p__Firmicutes; g__Blautia",
#'   "f2\t30\t60\tk__Bacteria; p__Firmicutes; g__Dorea",
#'   "f3\t20\t40\tk__Bacteria; p__Bacteroidota"
#' ), file)
#' x <- read_composition(file)
#' x
#' part_annotations(x)
#' read_composition(file, rank = "phylum")
#' @name codazero_sequencing
NULL

#' @rdname codazero_sequencing
#' @export
part_annotations <- function(x) {
  known <- if (is.data.frame(x)) frame_schema(x, list())$annotations
  vctrs::new_data_frame(c(list(part = part_names(x)), known))
}

# What every format is read into:
#
#   values       a matrix of samples by features, without names
#   features     their names
#   samples      a list of columns that describe the samples; a first one named "" is row names
#   annotations  a list of columns that describe the features
#   id           which of `samples` identifies them, or 0
#   leading      how many of `samples` stand before the features
#   marked       by name, the features that hold non-detects, as <coda_part>
#   ranked       whether `rank` has been applied already
new_feature_table <- function(values, features, samples, annotations = list(), id = 1,
                              leading = length(samples), marked = list()) {
  stopifnot(ncol(values) == length(features), lengths(samples) == nrow(values))
  list(
    values = values, features = features, samples = samples, annotations = annotations, id = id,
    leading = leading, marked = marked, ranked = FALSE
  )
}

keep_features <- function(table, kept) {
  table$values <- table$values[, kept, drop = FALSE]
  table$features <- table$features[kept]
  table$annotations <- lapply(table$annotations, `[`, kept)
  table
}

# Numbers if all the cells are, unless they are codes such as 007.
typed_column <- function(text) {
  text[text %in% c("", "NA")] <- NA
  stated <- text[!is.na(text)]
  plain <- grepl("^-?(0|[1-9][0-9]{0,14})([.][0-9]+)?([eE][+-]?[0-9]+)?$", stated)
  if (length(stated) > 0 && all(plain)) as.double(text) else text
}

feature_frame <- function(table, settings) {
  check_amounts(table)
  table$annotations <- joined_annotations(table$annotations, table$features, settings)
  rank <- settings$rank
  if (!is.null(rank) && !rlang::is_string(rank) && !is_number(rank)) {
    reject_argument("rank", "one string", rank)
  }
  if (!table$ranked) table <- choose_rank(table, rank)
  settings$log$ranked <- TRUE
  table$features <- settle_names(table$features, settings$duplicates)
  parts <- stats::setNames(split_cells(new_cells(table$values)), table$features)
  marked <- intersect(names(table$marked), table$features)
  parts[marked] <- table$marked[marked]
  others <- table$samples
  unique_names <- make.unique(c(table$features, names(others)), "_")
  names(others) <- unique_names[-seq_along(parts)]
  role <- rep("other", length(others))
  role[table$id[vapply(others[table$id], tells_rows_apart, NA)]] <- "identifier"
  frame <- vctrs::new_data_frame(append(others, parts, table$leading), n = nrow(table$values))
  role <- append(role, rep("part", length(parts)), table$leading)
  if (names(frame)[1] == "") {
    names(frame)[1] <- "V1"
    if (!anyDuplicated(frame[[1]])) {
      if (!identical(frame[[1]], row.names(frame))) row.names(frame) <- frame[[1]]
      frame[[1]] <- NULL
      role <- role[-1]
    }
  }
  remember_features(frame, role, table, settings)
}

remember_features <- function(frame, role, table, settings) {
  was_part <- role == "part"
  if (!is.null(settings$parts)) {
    chosen <- seq_along(role) %in% select_columns(settings$parts, names(frame), ncol(frame))
    role[was_part] <- "other"
    role[chosen & (was_part | !leaves_out(settings$parts))] <- "part"
  }
  as_text <- match_columns(setdiff(settings$text, names(table$annotations)), names(frame))
  frame[as_text] <- lapply(frame[as_text], as.character)
  role[intersect(as_text, which(role == "part"))] <- "other"
  annotations <- annotation_frame(table, match(names(frame)[role == "part"], table$features))
  reason <- ifelse(
    role == "other" & !was_part & vapply(frame, is.numeric, NA), "data on the samples", NA
  )
  reason <- if (is.null(settings$parts) && !all(is.na(reason))) unname(reason)
  remember_schema(frame, new_schema(names(frame), role, reason = reason, annotations = annotations))
}

# The annotations and ranks of the features at `positions`; NULL without any.
annotation_frame <- function(table, positions) {
  lineages <- feature_lineages(table)
  ranks <- if (!is.null(lineages)) rank_columns(lineages)
  columns <- c(table$annotations, ranks[!names(ranks) %in% header_key(names(table$annotations))])
  if (length(columns) > 0) {
    names(columns) <- make.unique(c("part", names(columns)), "_")[-1]
    vctrs::new_data_frame(lapply(columns, `[`, positions))
  }
}

check_amounts <- function(table) {
  if (min(0, table$values, na.rm = TRUE) < 0 || max(0, table$values, na.rm = TRUE) == Inf) {
    parts <- table$features[colSums(table$values < 0 | table$values == Inf, na.rm = TRUE) > 0]
    raise_error("negative", c(
      "There are negative or infinite amounts in {enumerate('feature', parts)}.",
      i = "If the table holds logarithms or log-ratios, read the counts that it was made from.",
      i = "If a number is a code for missing, add it to {.arg na}."
    ), parts = parts)
  }
}
