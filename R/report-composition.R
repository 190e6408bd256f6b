#' Report on a table, from its zeros to a paragraph for a paper
#'
#' Treats a table of amounts or counts, checks the result, and writes it all up as
#' one HTML page that needs no other file.
#'
#' | Section | What it shows | Made by |
#' |---|---|---|
#' | `brief` | the main results, and how many warnings there are | |
#' | `data` | what was read | [read_composition()] |
#' | `zeros` | where the zeros and missing values are | [zero_patterns()] |
#' | `parts` | a summary of each part | [coda_summary()] |
#' | `cells` | cells that may be wrong (amounts only) | [cell_outliers()] |
#' | `replacement` | what was inserted, and its audit | [audit_replacement()] |
#' | `sensitivity` | whether the inserted value or the prior matters | [study_sensitivity()] |
#' | `biplot` | samples and parts in one picture | [plot_biplot()] |
#' | `methods` | a paragraph with citations | |
#' | `code` | the R code that was run | |
#'
#' Amounts are treated by [replace_rounded()], missing values included, and counts by
#' [replace_counts()]. No measured value is mended or left out. Each step's messages
#' and warnings stand in its section. A section that cannot be made says why, and the
#' others are made all the same.
#'
#' The choice is said to matter if it changes the total variance by over 10%, and to matter
#' for a clustering if it moves over 5% of the samples between two clusters. These are rules of
#' thumb.
#'
#' @section In R Markdown:
#' `rmarkdown::draft("report.Rmd", "report", "codazero")`, or *From Template* in
#' RStudio, starts a document with these sections, to take further or to knit to Word.
#'
#' In any R Markdown document, the package's results print as tables, of at most 30
#' rows or the chunk's option `rows.print`. `print()` gives the console's text.
#'
#' @param x The path of a file, or a table in any [container][codazero_containers].
#' @param file String: the path of the page, ending in `.html`. `NULL` writes none.
#' @param ... Named arguments of [read_composition()], such as `units` and `parts`,
#'   or of the replace function, such as `total`. A table takes `parts` too.
#' @param method String: a method of [replace_rounded()] or of [replace_counts()],
#'   which also says whether `x` holds amounts or counts. `NULL` decides that from
#'   the numbers, and takes `"multiplicative"` or `"gbm"`.
#' @param dl Numeric: the detection limits, as in [replace_rounded()].
#' @param groups String naming a column, or a vector with one element a row. The
#'   biplot, the summary and the audit use them; the replacement does not, so that
#'   the groups can be compared afterwards.
#' @returns `file`, invisibly. With `file = NULL`, a `<coda_report>`: a list with the
#'   table `x`, the `treated` table, and the `sections`, which print in R Markdown.
#' @seealso [write_composition()]
#' @inherit replace_rounded references
#' @examples
#' \donttest{
#' page <- report_composition(assay, tempfile(fileext = ".html"), groups = "catchment")
#' if (interactive()) browseURL(page)
#' }
#' @export
report_composition <- function(x, file = "report.html", ..., method = NULL, dl = NULL,
                               groups = NULL) {
  if (!is.null(file)) check_destination(file, c("html", "htm"))
  if (!is.null(method)) {
    check_choice(method, c(names(method_table("rounded")), names(method_table("counts"))), "method")
  }
  given <- c(list(...), list(dl = dl, groups = groups))
  if (any(rlang::names2(given) == "") || anyDuplicated(names(given))) {
    raise_error("argument", "Each argument in {.arg ...} must have a name of its own.")
  }
  written <- as.list(substitute(list(x = x, ..., dl = dl, groups = groups)))[-1]
  work <- new_work(x, Filter(Negate(is.null), given), written, method)
  report <- with_seed(1, make_report(work))
  if (!is.null(file)) replace_file(file, function(path) write_utf8(html_page(report), path))
  announce_report(report, file)
  if (is.null(file)) report else invisible(file)
}

make_report <- function(work) {
  rlang::local_options(cli.condition_width = Inf, cli.num_colors = 1, cli.hyperlink = FALSE)
  makers <- report_sections()
  cli::cli_progress_bar("Reporting", total = length(makers))
  sections <- list()
  for (id in names(makers)) {
    title <- makers[[id]]$title
    work$comment <- title
    sections[[id]] <- new_section(title, makers[[id]]$make(work))
    cli::cli_progress_update()
  }
  sections <- c(list(brief = new_section("In brief", brief_blocks(work, sections))), sections)
  structure(list(
    title = valid_text(paste("Report on", work$name %||% "a compositional table")),
    made = paste0("Made on ", Sys.Date(), " with codazero ", utils::packageVersion("codazero")),
    x = work$values$x, treated = work$values$treated, sections = sections
  ), class = "coda_report")
}

new_section <- function(title, blocks) {
  structure(list(title = title, blocks = blocks), class = "coda_report_section")
}

# How many notes of a `kind` each of the sections has, by its title.
count_notes <- function(sections, kind) {
  counts <- vapply(sections, function(section) {
    sum(vapply(section$blocks, function(block) identical(block$kind, kind), NA))
  }, 0L)
  stats::setNames(counts, vapply(sections, `[[`, "", "title"))[counts > 0]
}

announce_report <- function(report, file) {
  warnings <- sum(count_notes(report$sections, "warning"))
  if (!is.null(file)) {
    raise_message("report", c(
      "Wrote {.val {file}}.", i = if (warnings > 0) "It shows {warnings} warning{?s}."
    ))
  }
  failed <- names(count_notes(report$sections, "error"))
  if (length(failed) > 0) {
    raise_warning("report", c(
      "The report could not make all of {.val {failed}}.", i = "It says why there."
    ))
  }
}

#' @export
print.coda_report <- function(x, ...) {
  brief <- unlist(lapply(x$sections$brief$blocks, `[[`, "text"))
  writeLines(c(paste("<coda_report>", x$title), strwrap(paste("*", brief), exdent = 2)))
  cat("$sections print in R Markdown:", toString(names(x$sections)), "\n")
  invisible(x)
}

#' @export
print.coda_report_section <- function(x, ...) {
  writeLines(c(paste("<coda_report_section>", x$title), unlist(lapply(x$blocks, function(block) {
    if (block$type == "code") block$text else strwrap(block$text)
  }))))
  invisible(x)
}
