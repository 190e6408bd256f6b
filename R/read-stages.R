# The reader is a line of stages:
#
#   bytes -> sheet of cells -> layout -> columns with their roles -> joins -> reading
#
# `settings` holds the checked arguments of read_composition(), `nondetect` and `na` as `words`,
# the `advice` for errors and the `log` of decisions. pivot_parts() has those that apply to it.

# The first layout whose detect(source, settings) finds something reads the file, by
# read(source, found, settings), into a data frame that remembers its parts.
layouts <- function() {
  list(
    list(detect = detect_biom, read = read_biom),
    list(detect = detect_described, read = read_described),
    list(detect = detect_kraken, read = read_kraken),
    list(detect = detect_mothur, read = read_mothur),
    list(detect = detect_features, read = read_features),
    list(detect = detect_results, read = read_results),
    list(detect = function(source, settings) TRUE, read = read_wide)
  )
}

read_stages <- function(settings) {
  source <- new_source(settings)
  on.exit(if (!is.null(source$cells)) cpp_release_sheet(source$cells))
  frame <- pooling_faults({
    for (layout in layouts()) {
      found <- layout$detect(source, settings)
      if (!is.null(found)) break
    }
    with_annotations(layout$read(source, found, settings), settings)
  })
  announce_reading(with_samples(frame, settings), settings)
}

# A file's `sheet`, its `header` as a pipeline would write it (see find_feature_header()) and its
# `body` as a laboratory would (see read_body()). Each is found when a layout first asks for it.
new_source <- function(settings) {
  source <- new.env(parent = emptyenv())
  delayedAssign("sheet", assign.env = source, {
    sheet <- read_sheet(settings$file, settings)
    source$cells <- sheet$cells
    sheet
  })
  delayedAssign("header", find_feature_header(source$sheet, settings), assign.env = source)
  delayedAssign(
    "body", read_body(with_durations(source$sheet, settings), settings), assign.env = source
  )
  source
}

# Samples in rows, with or without the further lines of a certificate.
read_wide <- function(source, found, settings) {
  body <- source$body
  # A list of results that is not made wide has no parts: its one column holds many analytes.
  if (!is.null(long_roles(body$names, body))) {
    if (is.null(settings$parts)) {
      return(vctrs::new_data_frame(plain_columns(body, settings), n = length(body$labels)))
    }
    settings$units <- settings$units %||% "keep"
  }
  body <- without_summary_rows(without_controls(body, settings), settings)
  build_frame(named_rows_draft(body, settings), settings)
}
