# Whether a sheet is a sequencing table, and which way round it is. The evidence is in the first
# cell of the header, in names that only taxa, sequences and genes have, and last in the numbers.

# Where the features are: "rows", "columns" or NULL, with a message where that is a guess.
detect_features <- function(source, settings) {
  layout <- source$header
  ids <- if (!is.null(layout)) column_text(layout$sheet, 1, utils::head(layout$rows, 200))
  ids <- ids[ids != "" & !startsWith(c(character(), ids), "#")]
  names <- layout$names
  if (length(ids) == 0 || is_list_of_counts(names)) {
    return(NULL)
  }
  found <- joined_orientation(names, ids, settings) %||% named_orientation(names, ids)
  # Columns that are named as parts are no samples.
  chosen <- length(settings$parts) > 0 & all(settings$parts %in% names)
  in_rows <- settings$parts_in_rows %||% if (chosen) FALSE
  if (!is.null(in_rows)) {
    return(stated_orientation(in_rows, found, layout$sheet, layout, ids))
  }
  found <- found %||% unnamed_orientation(layout$sheet, layout, ids)
  announce_orientation(found, is_pipeline_header(names), c(ids[is_feature_name(ids)], ids)[1])
  if (!identical(found, "unclear")) found
}

# The ids of a sample sheet or a taxonomy show what the header or the first column names.
joined_orientation <- function(names, ids, settings) {
  lists <- function(sheet, ids) mean(ids %in% unlist(lapply(sheet, as.character))) > 0.5
  turned <- lists(settings$samples, names[-1]) || lists(settings$annotations, ids)
  if (turned && !lists(settings$samples, ids) && !looks_chemical(ids)) "rows"
}

# A row for each feature and sample, which pivot_parts() makes wide.
is_list_of_counts <- function(names) {
  any(grepl("^sample(id|name)?$", header_key(names[-1]))) && !has_features_in_header(names) &&
    !is_peak_table(names)
}

# The user says which way round the table is, but not whether it is from sequencing.
stated_orientation <- function(in_rows, found, sheet, layout, ids) {
  if (in_rows) {
    if (!is.null(found) || !has_laboratory_rows(sheet, layout, ids)) "rows"
  } else if (identical(found, "columns")) {
    "columns"
  }
}

# What the names show: "rows", "columns", "unclear" or NULL.
named_orientation <- function(names, ids) {
  key <- header_key(names[1])
  in_rows <- mean(is_feature_name(ids)) >= 0.6
  if (!in_rows && has_features_in_header(names)) {
    return("columns")
  }
  # A map has a "Feature ID" too, and a laboratory may call a sample ASV1.
  doubtful <- looks_chemical(names[-1]) | grepl("^(sample|site|station|plot|well|core|lab)", key)
  shared <- key %in% c("featureid", "targetid", "tx") & !startsWith(names[1], "#")
  runs <- grepl("^([SED]R[RSX]|GSM|SAM[NED]A?)[0-9]{5}|[.](bam|fastq|fq)", names[-1])
  certain <- any(
    is_pipeline_header(names) & !(shared & doubtful), mean(runs) >= 0.5, is_peak_table(names),
    in_rows & !(doubtful & all(is_numbered_feature(ids)))
  )
  if (certain) "rows" else if (in_rows && !looks_chemical(names[-1])) "unclear"
}

# QIIME 2's level tables may have more columns of metadata than of taxa.
has_features_in_header <- function(names) {
  features <- (is_feature_name(names) | is_hash(names))[-1][names[-1] != ""]
  isTRUE(mean(features) >= 0.5) || (names[1] == "index" && any(is_lineage(names)))
}

is_pipeline_header <- function(names) {
  keys <- header_key(names)
  has_word(keys[1], "pipeline corner") || "taxonomylvl" %in% keys ||
    all(c("effectivelength", "numreads") %in% keys) ||
    (startsWith(names[1], "#") &&
      (has_word(keys[1], "feature corner") || keys[1] == "classification"))
}

# Analytes in rows may have units, limits and titles, which the laboratory's reader knows.
has_laboratory_rows <- function(sheet, layout, ids) {
  tally <- sheet_tally(sheet, utils::head(layout$rows, 200), by = "row")
  looks_chemical(ids) || any(label_kinds(layout$names[-1]) != "") ||
    any(count_shapes(tally, c("word", "bounded", "above")) > 0) || count_numbers(tally)[1] == 0
}

# Where names do not tell, the numbers may: "rows", "unclear" or NULL.
unnamed_orientation <- function(sheet, layout, ids) {
  names <- layout$names
  if (looks_chemical(names[-1]) || looks_chemical(ids)) {
    return(NULL)
  }
  columns <- which(!is_annotation_header(names))[-1]
  rows <- utils::head(layout$rows, if (length(layout$rows) > 2e4) 1000 else 5000)
  values <- sheet_numbers(sheet, rows, utils::head(columns, 200), "")
  # Neither columns of text nor rows of comments count.
  numbers <- !is.na(values)
  values <- values[rowSums(numbers) > 0, colMeans(numbers) > 0.05, drop = FALSE]
  values[is.na(values)] <- 0
  if (any(dim(values) < 2, values < 0) || is_level(rowSums(values))) {
    return(NULL)
  }
  if (length(rows) == length(layout$rows) && adds_up_by_column(values)) {
    doubt_first_column(ids, names[1], stats::median(colSums(values)))
    "rows"
  } else if (may_name_features(names, ids)) {
    numeric_orientation(names, ids, values, identical(sheet$sep, "\t"))
  } else if (are_counts_of_rows(names, ids, values)) {
    "rows"
  }
}

doubt_first_column <- function(ids, name, total) {
  if (isTRUE(abs(sum(suppressWarnings(as.double(ids))) / total - 1) <= 0.01)) {
    raise_warning("orientation", c(
      "Column {name} is taken for the names of the parts, but it adds up as the samples do.",
      i = "If it is a sample, put a column with the parts' names first in the file."
    ))
  }
}

# Whether most columns have one sum, though their cells differ. A last row may hold that sum.
adds_up_by_column <- function(values) {
  sums <- colSums(values)
  near <- function(total) abs(sums / total - 1) <= 0.01
  customary <- vapply(c(1, 2, 100, 200, 24, 1000, 1440, 1e6), function(total) mean(near(total)), 0)
  exact <- ncol(values) > 3 && max(sums) > 500 && mean(sums == stats::median(sums)) > 0.9
  nrow(values) > 2 && (exact || max(customary) >= max(0.6, 2 / ncol(values)))
}

# Under any heading: Latin names down the side, or many rare rows in columns of a like sum.
are_counts_of_rows <- function(names, ids, values) {
  sums <- stats::quantile(colSums(values), c(0.1, 0.9), names = FALSE)
  rare <- is_long_tailed(values) && mean(values == 0) > 0.3 && sums[2] < 10 * sums[1]
  counts <- !anyDuplicated(ids) && all(values == round(values))
  counts && (rare || has_latin_rows(names, ids)) && !any(is_latin_name(names[-1]))
}

has_latin_rows <- function(names, ids) {
  taxa <- mean(has_word(ids, "taxon", "", "") | grepl("[ _]", ids) & is_latin_name(ids))
  # Traits of species have words for names, and samples have codes.
  mean(is_latin_name(ids)) >= 0.6 && taxa >= 0.3 && mean(grepl("[0-9]|^.{1,2}$", names[-1])) >= 0.5
}

may_name_features <- function(names, ids) {
  key <- header_key(names[1])
  open <- (key == "" || has_word(key, "open corner")) && !all(grepl("^[0-9]+$", ids))
  distinct <- !anyDuplicated(ids) | key %in% names(rank_marks)
  (open || has_word(key, "feature corner")) && distinct
}

numeric_orientation <- function(names, ids, values, tabbed) {
  counts <- all(values == round(values))
  likely <- suggests_features(names, ids, values)
  long <- is_long_tailed(values)
  # Salmon's merged tables have estimated counts, and nothing but "Name" to know them by.
  salmon <- names[1] == "Name" & tabbed
  merged <- salmon & nrow(values) >= 2000
  if (any(likely & (counts | is_level(colSums(values))), long & (counts | merged))) {
    "rows"
  } else if (any(likely, long, salmon, counts & header_key(names[1]) %in% names(rank_marks))) {
    "unclear"
  }
}

suggests_features <- function(names, ids, values) {
  keys <- header_key(names)
  hashed <- mean(is_hash(ids)) >= 0.9 &&
    any(keys[1] == "", mean(values == 0) > 0.4, grepl(taxonomy_header, keys), keys == "phylum")
  hashed || has_word(keys[1], "feature corner") || has_latin_rows(names, ids) ||
    "phylum" %in% keys && sum(keys %in% names(rank_marks)) > 1 ||
    mean(grepl("^sample[0-9]+$", keys)) >= 0.5
}

# Whether sums are the same, as those of closed samples are.
is_level <- function(sums) max(sums) - min(sums) <= 0.02 * max(sums)

# There are far more features than samples, and most of them are rare. Samples' totals differ less.
is_long_tailed <- function(values) {
  totals <- stats::quantile(rowSums(values), c(0.25, 0.95), names = FALSE)
  nrow(values) >= max(200, 3 * ncol(values)) && mean(values == 0) >= 0.1 &&
    totals[2] > 50 * totals[1]
}

announce_orientation <- function(found, stated, example) {
  if (identical(found, "rows") && !stated) {
    raise_message("orientation", c(
      "Taking the rows, such as {.val {strtrim(example, 40)}}, for parts and the columns for
       samples.",
      i = "If the rows are samples, use {.code parts_in_rows = FALSE}."
    ))
  } else if (identical(found, "unclear") || (identical(found, "columns") && stated)) {
    (if (found == "unclear") raise_warning else raise_message)("orientation", c(
      "Taking the rows, such as {.val {strtrim(example, 40)}}, for samples.",
      i = "If they are taxa or genes, use {.code parts_in_rows = TRUE}."
    ))
  }
}
