# From a sheet to a feature table, for each way that pipelines lay one out. `layout` is what
# find_feature_header() found.

read_features <- function(source, orientation, settings) {
  settings$log$turned <- orientation == "rows"
  read <- if (orientation == "rows") read_features_in_rows else read_features_in_columns
  feature_frame(read(source$header$sheet, source$header, settings), settings)
}

# R and pandas number the rows in a first column without a name, before the real names.
has_row_numbers <- function(sheet, layout) {
  rows <- utils::head(layout$rows, 20)
  if (layout$names[1] != "" || layout$names[2] == "" || length(rows) < 2) {
    return(FALSE)
  }
  start <- sheet_numbers(sheet, rows, 1:2)
  isTRUE(all(diff(start[, 1]) == 1) && start[1] <= 1) &&
    (all(is.na(start[, 2])) || is_pipeline_header(layout$names[-1]))
}

# Leaves out empty lines, comments, and notes at the end.
data_rows <- function(sheet, layout) {
  rows <- layout$rows
  first <- column_text(sheet, 1, rows)
  tally <- sheet_tally(sheet, rows, seq_along(layout$names)[-1], by = "row")
  numbered <- count_measured(tally) > 0
  lone <- tally[, "empty"] == length(layout$names) - 1
  note <- !numbered & first == "" | lone & (seq_along(rows) > max(0, which(numbered)))
  comment <- startsWith(first, "#") & (!numbered | grepl("^#(class|q2:)", tolower(first)))
  rows <- rows[!note & !comment & (first != layout$names[1] | first == "")]
  if (length(rows) == 0) reject_file("The table has a header and no rows.", "Check the file.")
  rows
}

read_features_in_rows <- function(sheet, layout, settings) {
  if (any(startsWith(layout$comments[, 1], "#Compressed Format"))) {
    reject_file(
      "This count table of mothur is compressed.",
      "Read the shared file, or write the table with {.code compress=f} in {.code count.seqs}."
    )
  }
  names <- layout$names
  rows <- without_summaries(sheet, data_rows(sheet, layout))
  described <- rows_about_samples(sheet, rows, names)
  rows <- setdiff(rows, described)
  check_row_lengths(sheet, rows, names)
  tally <- sheet_tally(sheet, rows, seq_along(names))
  filled <- tally[, "empty"] < length(rows)
  measured <- is_mostly_measured(tally) & (filled | names != "")
  measured <- measured & !names %in% settings$text
  measured[odd_samples(sheet, rows, names, which(measured & !is_annotation_header(names)))] <- FALSE
  samples <- sample_columns(layout, measured, settings)
  others <- setdiff(which(filled), c(1, samples$columns, samples$derived))
  announce_annotations(names[others])
  annotations <- text_columns(sheet, rows, others, names)
  features <- column_text(sheet, 1, rows)
  features <- feature_names(features, header_key(names[1]), annotations)
  read <- read_amounts(turn_sheet(cut_sheet(sheet, rows, samples$columns)), features, settings)
  about <- lapply(described, function(row) typed_column(c(sheet_text(sheet, row, samples$columns))))
  about <- c(list(sample = samples$names), stats::setNames(about, column_text(sheet, 1, described)))
  new_feature_table(read$values, features, about, annotations, marked = read$marked)
}

# The rows that describe the samples, as in a PCL file: those before the first feature, if they hold
# text or if nothing but features follow.
rows_about_samples <- function(sheet, rows, names) {
  top <- utils::head(rows, 300)
  first <- column_text(sheet, 1, top)
  tally <- sheet_tally(sheet, top, which(!is_annotation_header(names))[-1], by = "row")
  text <- tally[, "text"] > count_measured(tally)
  feature <- is_feature_name(first) | is_remainder_name(first)
  start <- match(TRUE, feature, 0)
  leading <- if (start > 1 && mean(feature[-seq_len(start - 1)]) > 0.95) seq_len(start - 1)
  if (!any(text[leading]) && !all(!is.na(name_traits(first[leading])$reason))) leading <- NULL
  top[if (!all(text)) union(leading, which(cumsum(!text) == 0))]
}

is_remainder_name <- function(names) {
  grepl("^(others?|un(assigned|classified|known|mapped))($|[;|])", names, ignore.case = TRUE)
}

# Among the `columns` of numbers, those that describe the rows: the few that miss the total of the
# others, and in a table of peaks those that hold no intensities.
odd_samples <- function(sheet, rows, names, columns) {
  columns <- setdiff(columns, 1)
  areas <- grepl("(?i)peak (?:area|height)|^area", names[columns], perl = TRUE)
  if (any(areas) || length(columns) < 3 || length(rows) * length(columns) > 1e6) {
    return(columns[any(areas) & !areas])
  }
  values <- sheet_numbers(sheet, rows, columns, "")
  sums <- colSums(values, na.rm = TRUE)
  if (is_peak_table(names)) {
    return(columns[sums < 0.01 * stats::median(sums)])
  }
  # Sizes of sieves come before the samples, and are in order.
  missed <- abs(sums / stats::median(sums) - 1) > 0.02
  sorted <- apply(values, 2, function(x) !is.unsorted(x, TRUE) || !is.unsorted(rev(x), TRUE))
  if (isTRUE(mean(missed) < 0.4)) columns[cumsum(!(missed & sorted)) == 0]
}

# The `values` of a sheet of samples by features, and the features that are `marked` with limits.
read_amounts <- function(sheet, features, settings) {
  read <- numbers_by_mark(sheet, settings$dec)
  for (j in which(read$fault != "" | has_trait(read$traits, "unreadable"))) {
    check_cells(sheet, j, features[j], read$fault[j], read$dec[j], settings)
  }
  draft <- sheet_draft(sheet, features, read$columns, read$traits)
  for (j in which(has_trait(draft$traits, "negative") & settings$negative != "error")) {
    draft$columns[[j]] <- without_negatives(draft, j, settings)
  }
  if (settings$above != "keep") draft <- without_above(draft, seq_along(features), settings$above)
  marked <- !cpp_are_plain_numbers(draft$columns)
  values <- bind_cells(draft$columns, sheet_size(sheet)[1], features)$value
  if (anyNA(values) && !any(values == 0, na.rm = TRUE)) {
    # A sample without any number was not counted.
    rows <- which(rowSums(!is.na(values)) > 0)
    values[rows, ] <- fill_blanks(values[rows, ], sheet_text(sheet, rows), settings)
  }
  list(values = values, marked = stats::setNames(draft$columns[marked], features[marked]))
}

# A file that was cut short would pass for one with missing values.
check_row_lengths <- function(sheet, rows, names) {
  amounts <- max(0, which(names != "" & !is_annotation_header(names)))
  fields <- sheet$fields[rows]
  short <- fields < amounts & any(fields >= amounts) & !"additional_species" %in% names
  warn_short_lines(sheet$lines[rows[short]])
}

# Totals, and the reads that HTSeq and STAR could not assign, are no features.
without_summaries <- function(sheet, rows) {
  first <- column_text(sheet, 1, rows)
  unassigned <- "^__[a-z]+(_[a-zA-Z]+)*$|^N_(unmapped|multimapping|noFeature|ambiguous)$"
  summary <- grepl(paste0("^(?i:(grand )?totals?|sum)$|", unassigned), first, perl = TRUE)
  if (any(summary)) {
    raise_message(
      "summary_rows", "Leaving out the totals or unassigned reads in
       {enumerate('row', first[summary])}."
    )
  }
  rows[!summary]
}

# The `columns` that hold samples, their `names`, and those that are `derived` from them.
sample_columns <- function(layout, measured, settings) {
  names <- layout$names
  keys <- header_key(names)
  single <- profile_column(keys, measured)
  if (length(single) == 1) {
    return(list(columns = single, names = profile_name(layout$comments, settings$file)))
  }
  # Bracken's merged table has the reads and the fraction of each sample.
  reads <- if ("taxonomylvl" %in% keys) which(endsWith(keys, "num"))
  if (length(reads) > 0) {
    samples <- sub("(?i)[ _.]?num$", "", names[reads], perl = TRUE)
    return(list(columns = reads, names = samples, derived = which(endsWith(keys, "frac"))))
  }
  columns <- setdiff(which(measured & !is_annotation_header(names)), 1)
  check_sample_names(names, columns)
  list(
    columns = columns, names = sub("(?i) peak (?:area|height)$", "", names[columns], perl = TRUE)
  )
}

# The column of amounts in the profile of one sample, if the table is one.
profile_column <- function(keys, measured) {
  # Those of Bracken, MetaPhlAn, Salmon and kallisto.
  named <- match(c("newestreads", "relativeabundance", "numreads", "estcounts"), keys)
  only <- grepl("^(metaphlan2?analysis|abundance)$", keys[2]) && sum(measured[-1]) == 1
  # Without groups, mothur's summary of a taxonomy ends with its total.
  total <- keys[1] == "taxlevel" && keys[max(1, which(measured))] == "total"
  found <- c(named[named %in% which(measured)], if (only) 2, if (total) max(which(measured)))
  utils::head(found, 1)
}

check_sample_names <- function(names, columns) {
  if (length(columns) == 0) {
    reject_file(
      "The table describes features, but has no column of amounts for a sample.",
      "Read the table of counts. {.code parts_in_rows = FALSE} reads this one as it stands."
    )
  }
  unnamed <- columns[names[columns] == ""]
  if (length(unnamed) > 0) {
    raise_error("cell", c(
      "There are numbers but no name in {enumerate('column', unnamed)}.",
      i = "Name each sample. If the header is another line, give {.arg skip}."
    ))
  }
}

# MetaPhlAn states the name of the sample only if it was told.
profile_name <- function(comments, file) {
  stated <- comments[header_key(comments[, 1]) == "sampleid", 2]
  stated <- stated[stated != "" & !grepl("^Metaphlan2?_Analysis$", stated)]
  c(rev(stated), file_stem(file))[1]
}

file_stem <- function(file) sub("(.)[.][^.]*([.](gz|bz2|xz))?$", "\\1", basename(file))

# A taxonomy could be nothing else, so it is no guess.
announce_annotations <- function(names) {
  names <- names[!grepl(paste0(taxonomy_header, "|tax(onomy)?(id|lvl)$"), header_key(names))]
  if (length(names) > 0) {
    raise_message("text_columns", c(
      "Taking {enumerate('column', names)} for notes on the parts, not for samples.",
      i = "{.fn part_annotations} shows them."
    ), parts = names)
  }
}

text_columns <- function(sheet, rows, columns, names) {
  text <- sheet_text(sheet, rows, columns)
  names <- ifelse(names[columns] == "", paste0("V", columns), names[columns])
  stats::setNames(lapply(seq_along(columns), function(j) typed_column(text[, j])), names)
}

read_features_in_columns <- function(sheet, layout, settings) {
  names <- layout$names
  rows <- data_rows(sheet, layout)
  named <- is_feature_name(names) | is_hash(names) | is_remainder_name(names)
  # A column of numbers among the features is one, whatever its name.
  between <- setdiff(seq(min(which(named)), max(which(named))), which(named))
  named[between] <- sheet_tally(sheet, rows, between)[, "text"] == 0
  named[names %in% settings$parts] <- TRUE
  named[names %in% settings$text] <- FALSE
  read_wide_features(sheet, rows, names, which(named), settings, id = sum(!named[1]))
}

# The columns that are no `features` describe the samples. `id` is 0 if none names them.
read_wide_features <- function(sheet, rows, names, features, settings, id) {
  others <- setdiff(seq_along(names), features)
  others <- others[names[others] != "" | others == 1]
  samples <- text_columns(sheet, rows, others, names)
  as_typed <- which(others <= id | names[others] %in% settings$text)
  samples[as_typed] <- lapply(others[as_typed], function(j) column_text(sheet, j, rows))
  if (names[1] == "") names(samples)[1] <- ""
  read <- read_amounts(cut_sheet(sheet, rows, features), names[features], settings)
  new_feature_table(
    read$values, names[features], samples,
    id = id, leading = sum(others < features[1]), marked = read$marked
  )
}

# The `first` column names the features, unless it is only the start of their taxonomy.
feature_names <- function(first, key, annotations) {
  if (key == "taxlevel" && all(c("rankID", "taxon") %in% names(annotations))) {
    return(mothur_lineages(annotations))
  }
  finer <- names(rank_marks)[-seq_len(match(key, names(rank_marks), length(rank_marks)))]
  if (!any(finer %in% header_key(names(annotations)))) {
    return(first)
  }
  join_ranks(c(stats::setNames(list(first), key), annotations))
}
