# Our results as blocks (see R/report-blocks.R), with at most `most` rows a table.

result_blocks <- function(x, most) UseMethod("result_blocks")

# Selecting columns keeps a result's class, so the methods of data frames fall back on this one.
#' @export
result_blocks.data.frame <- function(x, most) {
  if (nrow(x) == 0) text_block("No rows.") else table_block(with_short_parts(x), most)
}

with_short_parts <- function(x) {
  columns <- as.list(x)
  if (is.character(columns[["part"]])) columns$part <- short_labels(columns$part)
  columns
}

#' @export
result_blocks.coda_cell_outliers <- function(x, most) {
  if (nrow(x) == 0) text_block("No cell is suspect.") else NextMethod()
}

#' @export
result_blocks.coda_comparison <- function(x, most) {
  if (!has_columns(x, c("method", "error", "se", "note"))) {
    return(NextMethod())
  }
  shown <- shared_rows(x)
  c(
    text_block("Mean squared Aitchison distance to the hidden values, best first:"),
    table_block(unclass(shown)[setdiff(names(x), c("note", "same_as"))], most),
    list_block(attr(x, "doubts")), run_notes(x)
  )
}

run_notes <- function(x) {
  noted <- !is.na(x$note)
  methods <- vapply(split(x$method[noted], x$note[noted]), function(own) toString(unique(own)), "")
  list_block(sprintf("%s: %s", methods, names(methods)))
}

#' @export
result_blocks.coda_sensitivity <- function(x, most) {
  if (!has_columns(x, c("method", "delta", "note"))) {
    return(NextMethod())
  }
  columns <- unclass(x)[names(x) != "note"]
  measures <- names(columns) %in% names(sensitivity_measures)
  names(columns)[measures] <- tolower(sensitivity_measures[names(columns)[measures]])
  c(table_block(columns, most, "run"), run_notes(x))
}

#' @export
result_blocks.coda_count_study <- function(x, most) {
  if (!has_columns(x, count_study_columns) || nrow(x) == 0) {
    return(NextMethod())
  }
  overall <- summary(x)
  c(
    text_block("Mean errors over ", quantity(nrow(x) / nrow(overall), "scenario"), ", best first:"),
    table_block(overall[order(overall$centre_error), ], most)
  )
}

#' @export
result_blocks.coda_outliers <- function(x, most) {
  if (!is_whole_outliers(x)) {
    return(NextMethod())
  }
  counts <- table(factor(x$grade, outlier_grades))
  found <- x[order(x$grade != "outlier", -x$distance)[seq_len(counts[3])], ]
  model <- attr(x, "model")
  found$part <- short_labels(model$parts)[match(found$part, model$parts)]
  c(
    text_block(
      "Of ", quantity(nrow(x), "row"), ": ", counts[1], " typical, ", counts[2], " extreme and ",
      quantity(counts[3], "outlier"), "."
    ),
    table_block(list(
      row = model$row_names[found$row] %||% found$row, distance = found$distance,
      explanation = describe_explanations(found), cluster = found[["cluster"]]
    ), most, "outlier")
  )
}

#' @export
result_blocks.coda_patterns <- function(x, most) {
  kinds <- names(which(x$by_kind[-1] > 0))
  if (length(kinds) == 0) {
    return(text_block("Every cell has a value: there are no zeros and no missing values."))
  }
  labels <- kind_labels[kind_code(kinds)]
  shares <- stats::setNames(100 * x$by_part[kinds], paste0(labels, " (%)"))
  affected <- order(x$by_part$observed)[seq_len(sum(x$by_part$observed < 1))]
  c(
    text_block(
      "Of all cells, ", toString(paste(vapply(x$by_kind[kinds], percent_text, ""), "are", labels)),
      ". They fall in ", quantity(length(affected), "part"), ", and the ",
      quantity(length(x$pattern), "row"), " show ", quantity(length(x$frequency), "pattern"), "."
    ),
    table_block(cbind(part = short_labels(x$by_part$part), shares)[affected, ], most, "part")
  )
}

#' @export
result_blocks.coda_test <- function(x, most) {
  details <- x[["parts"]] %||% x$log_ratios
  c(
    text_block(
      x$method, " (", x$data.name, "): ", names(x$statistic), " = ", table_text(x$statistic),
      ", p = ", table_text(x$p.value), "."
    ),
    table_block(with_short_parts(details), most)
  )
}

#' @export
result_blocks.coda_variation <- function(x, most) {
  array <- x$var
  array[lower.tri(array)] <- t(x$mean)[lower.tri(array)]
  diag(array) <- NA
  labels <- short_labels(colnames(array) %||% seq_len(ncol(array)))
  columns <- stats::setNames(split(array, col(array)), labels)
  c(
    text_block(
      "Above the diagonal is the variance of each log-ratio, and below it the mean of ",
      "log(column / row):"
    ),
    table_block(c(list(part = labels), utils::head(columns, most)), most, "part")
  )
}

#' @export
result_blocks.codazero_audit <- function(x, most) {
  replaced <- x$parts[order(-x$parts$replaced)[seq_len(sum(x$parts$replaced > 0))], ]
  findings <- Map(
    function(problem, remedy) note_block("warning", c(problem, remedy)),
    x$findings$problem, x$findings$remedy
  )
  c(
    text_block(describe_replaced(x)),
    do.call(c, unname(findings)) %||% text_block(paste(describe_checks(x$checked), collapse = " ")),
    table_block(list(
      part = short_labels(x$parts$part)[match(replaced$part, x$parts$part)],
      "cells replaced" = replaced$replaced,
      "inserted share of its sum (%)" = 100 * replaced$invented
    ), most, "part")
  )
}

describe_replaced <- function(audit) {
  replaced <- sum(audit$parts$replaced)
  if (replaced == 0) {
    return("No cell was replaced.")
  }
  paste0(
    "Values were inserted in ", quantity(replaced, "cell"), " (",
    percent_text(replaced / nrow(audit$rows) / nrow(audit$parts)), "), in ",
    quantity(sum(audit$rows$replaced > 0), "row"), " and ",
    quantity(sum(audit$parts$replaced > 0), "part"), ". They make up ",
    percent_text(mean(audit$rows$invented)), " of the average row, and at most ",
    percent_text(max(audit$rows$invented)), "."
  )
}

#' @export
result_blocks.codazero_fit <- function(x, most) result_blocks(summary(x), most)

#' @export
result_blocks.summary.codazero_fit <- function(x, most) {
  lines <- c(
    sub("^<codazero_fit>", "A fit for", trimws(fit_heading(x))), describe_total(x),
    describe_holes(x), describe_repairs(x), describe_convergence(x)
  )
  unknown <- x$parts$zeros + x$parts$missing
  affected <- x$parts[order(-unknown)[seq_len(sum(unknown > 0))], ]
  c(list_block(lines), table_block(with_short_parts(affected), most, "part"))
}

#' @export
result_blocks.coda_report_section <- function(x, most) x$blocks

#' @export
result_blocks.coda_report <- function(x, most) {
  do.call(c, lapply(unname(x$sections), function(section) {
    c(new_block("heading", text = section$title), section$blocks)
  }))
}
