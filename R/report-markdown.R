# Blocks (see R/report-blocks.R) as Markdown, which is how our results show in R Markdown.

#' @rawNamespace S3method(knitr::knit_print, coda_cell_outliers, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_comparison, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_count_study, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_outliers, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_patterns, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_report, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_report_section, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_sensitivity, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_summary, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_test, knit_result)
#' @rawNamespace S3method(knitr::knit_print, coda_variation, knit_result)
#' @rawNamespace S3method(knitr::knit_print, codazero_audit, knit_result)
#' @rawNamespace S3method(knitr::knit_print, codazero_fit, knit_result)
#' @rawNamespace S3method(knitr::knit_print, summary.codazero_fit, knit_result)
NULL

knit_result <- function(x, options = NULL, ...) {
  if (!identical(knitr::opts_knit$get("out.format") %||% "markdown", "markdown")) {
    return(knitr::normal_print(x))
  }
  blocks <- result_blocks(x, options$rows.print %||% 30)
  paragraphs <- vapply(blocks, function(block) paste(markdown_block(block), collapse = "\n"), "")
  knitr::asis_output(paste0("\n\n", paste(paragraphs, collapse = "\n\n"), "\n\n"))
}

markdown_block <- function(block) {
  text <- escape_markdown(block$text)
  switch(block$type,
    heading = paste("##", text),
    text = paste(text, collapse = "\n\n"),
    list = paste("*", text),
    # A line of deparsed code cannot begin with a fence.
    code = c("```r", block$text, "```"),
    note = paste0("> **", note_titles[block$kind], ":** ", paste(text, collapse = "\n>\n> ")),
    table = markdown_table(block),
    plot = markdown_image(block$png, text)
  )
}

markdown_table <- function(block) {
  columns <- Map(function(name, cells, right) {
    text <- escape_markdown(c(name, cells))
    # Pandoc gives each column a width in proportion to its dashes.
    dashes <- strrep("-", min(40, max(nchar(c(name, cells)))) + 2)
    append(text, if (right) paste0(dashes, ":") else paste0(":", dashes), 1)
  }, block$names, block$cells, block$right, USE.NAMES = FALSE)
  paste("|", do.call(paste, c(columns, sep = " | ")), "|")
}

markdown_image <- function(png, alt) {
  # Named by content, so that the plots of one chunk do not overwrite each other.
  file <- knitr::fig_path(".png", number = substr(rlang::hash(png), 1, 8))
  from_document <- startsWith(normalizePath(file, mustWork = FALSE), file)
  folder <- knitr::opts_knit$get("base.dir") %||% knitr::opts_knit$get("output.dir") %||% "."
  path <- if (from_document) file else file.path(folder, file)
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  writeBin(png, path)
  sprintf("![%s](<%s>){width=%sin}", alt, file, plot_inches)
}

# Character references mean the same in every kind of Markdown, where a backslash may open a
# formula.
escape_markdown <- function(text) {
  text <- gsub("\\s+", " ", trimws(text))
  special <- gregexpr(perl = TRUE, text = text, paste0(
    "[][\\\\`*{}<>#|$&@~^\"']|(?<![[:alnum:]])_|_(?![[:alnum:]])|-(?=-)|:(?=//)|",
    "^[-+:=(](?![0-9])|^[[:alnum:]]+\\K[.)](?= |$)"
  ))
  regmatches(text, special) <- lapply(regmatches(text, special), function(signs) {
    named <- escape_html(signs)
    ifelse(named == signs, sprintf("&#%d;", vapply(signs, utf8ToInt, 0L)), named)
  })
  text
}
