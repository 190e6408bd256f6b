# A sample sheet and a table about the parts, joined by whichever column holds the ids.

# A named list of columns, from a data frame or a file.
read_sheet_of_ids <- function(x, name) {
  if (is.data.frame(x)) {
    ids <- .row_names_info(x, 0L)
    return(c(if (is.character(ids)) list(id = ids), as.list(x)))
  }
  if (!rlang::is_string(x)) reject_argument(name, "a data frame, or the path of a file", x)
  check_file(x)
  sheet <- read_sheet(x, list(words = no_words))
  on.exit(cpp_release_sheet(sheet$cells))
  full <- which(sheet_size(sheet)[2] - sheet_tally(sheet, by = "row")[, "empty"] > 1)
  if (length(full) < 2) reject_no_table()
  rows <- full[-1][!startsWith(column_text(sheet, 1, full[-1]), "#")]
  text <- sheet_text(sheet, rows)
  if (identical(sheet$sep, ";")) text[] <- sub("^(-?[0-9]+),([0-9]+)$", "\\1.\\2", text)
  names <- settle_names(header_names(sheet, full[1], rows), "rename")
  stats::setNames(lapply(seq_along(names), function(j) typed_column(text[, j])), names)
}

# The other columns of the `sheet`, in the order of the best of the `candidates` for our ids.
join_by_id <- function(sheet, candidates, name, noun, settings) {
  # read.csv() turns 1-a into X1.a, and a spreadsheet 007 into 7.
  loose <- function(ids) make.names(sub("^0+(?=[0-9]+$)", "", trimws(ids), perl = TRUE))
  as_ids <- function(x) if (is.double(x) && !is.object(x)) sprintf("%.15g", x) else as.character(x)
  theirs <- lapply(sheet, as_ids)
  ours <- lapply(candidates, as_ids)
  shared <- outer(seq_along(theirs), seq_along(ours), Vectorize(function(j, k) {
    length(intersect(loose(stats::na.omit(theirs[[j]])), loose(ours[[k]])))
  }))
  if (max(0, shared) == 0) {
    raise_error("names", c(
      "No column of {.arg {name}} holds the ids of the {noun}s, such as
       {.val {utils::head(ours[[1]], 3)}}.",
      i = "If those are not the {noun}s, give {.arg parts_in_rows}."
    ))
  }
  best <- arrayInd(which.max(shared), dim(shared))
  ids <- theirs[[best[1]]]
  ours <- ours[[best[2]]]
  at <- match(ours, ids)
  at[is.na(at)] <- match(loose(ours[is.na(at)]), replace(loose(ids), at[!is.na(at)], NA))
  distinct <- !duplicated(vctrs::new_data_frame(unname(theirs)))
  repeated <- intersect(ids[distinct][duplicated(ids[distinct])], ids[at[!is.na(at)]])
  if (length(repeated) > 0) {
    raise_error("duplicates", c(
      "{.arg {name}} has different rows for {enumerate(noun, repeated)}.",
      i = "Keep one row for each."
    ))
  }
  if (anyNA(at)) {
    raise_warning("unmatched", c(
      "{.arg {name}} has no row for {enumerate(noun, ours[is.na(at)])}.",
      i = "They stay, with missing values. Its ids are in column {names(sheet)[best[1]]}."
    ), ids = ours[is.na(at)])
  }
  unused <- setdiff(ids, c(ids[at], NA))
  if (length(unused) > 0) add_note(settings, "Only in `", name, "`: ", enumerate(noun, unused), ".")
  lapply(sheet[-best[1]], vctrs::vec_slice, at)
}

joined_annotations <- function(known, parts, settings) {
  if (is.null(settings$annotations)) {
    return(known)
  }
  added <- join_by_id(settings$annotations, list(parts), "annotations", "part", settings)
  c(known[!names(known) %in% names(added)], added)
}

# A table that no pipeline wrote gets its annotations and its rank as such a table does.
with_annotations <- function(frame, settings) {
  schema <- remembered_schema(frame)
  if (isTRUE(settings$log$ranked) || is.null(settings$rank) && is.null(settings$annotations)) {
    return(frame)
  }
  if (is.null(schema) || is.null(settings$annotations)) reject_rank()
  names <- (schema$alias %||% schema$names)[schema$parts]
  if (is.null(settings$rank)) {
    table <- list(features = names, annotations = joined_annotations(list(), names, settings))
    schema$annotations <- annotation_frame(table, seq_along(names))
    return(remember_schema(frame, schema[names(schema) != "format_version"]))
  }
  labels <- if (is.character(.row_names_info(frame, 0L))) list(row.names(frame))
  others <- c(rlang::set_names(as.list(labels), ""), .subset(frame, -schema$parts))
  values <- numbers_at(.subset(frame, schema$parts), seq_len(nrow(frame)))
  table <- new_feature_table(values, names, others, id = min(1, length(others)))
  feature_frame(table, replace(settings, c("parts", "text"), list(NULL)))
}

with_samples <- function(frame, settings) {
  if (is.null(settings$samples)) {
    return(frame)
  }
  schema <- remembered_schema(frame) %||% new_schema(names(frame), rep("other", length(frame)))
  others <- order(schema$role != "identifier")
  labels <- if (is.character(.row_names_info(frame, 0L))) list(row.names(frame))
  candidates <- c(labels, .subset(frame, utils::head(others[schema$role[others] != "part"], 10)))
  if (length(candidates) == 0) candidates <- list(row.names(frame))
  added <- join_by_id(settings$samples, candidates, "samples", "sample", settings)
  names <- make.unique(c(names(frame), names(added)), "_")
  joined <- forget_schema(frame)
  joined[names[-seq_along(frame)]] <- added
  longer <- function(field, filler) if (!is.null(field)) c(field, rep(filler, length(added)))
  remember_schema(joined, new_schema(
    names, longer(schema$role, "other"), longer(schema$unit, ""), longer(schema$reason, NA),
    basis = schema$basis, alias = longer(schema$alias, NA), annotations = schema$annotations
  ))
}
