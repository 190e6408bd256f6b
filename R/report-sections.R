# The sections of a report, in order. Each make(work) returns blocks (see R/report-work.R).

report_sections <- function() {
  section <- function(title, make) list(title = title, make = make)
  list(
    data = section("What was read", data_blocks),
    zeros = section("Zeros and missing values", zero_blocks),
    parts = section("The parts", part_blocks),
    cells = section("Suspect cells", suspect_blocks),
    replacement = section("The replacement and its audit", replacement_blocks),
    sensitivity = section("Sensitivity: does the choice matter?", sensitivity_blocks),
    biplot = section("Biplot", biplot_blocks),
    methods = section("Methods, for a paper", function(work) attempt(work, methods_blocks(work))),
    code = section("R code", function(work) code_block(work$code))
  )
}

# A long table scrolls within the page.
most_report_rows <- 200

brief_blocks <- function(work, sections) {
  warned <- count_notes(sections, "warning")
  failed <- count_notes(sections, "error")
  suspects <- work$values$suspects
  list_block(c(
    describe_size(work),
    if (!is.null(work$values$audit)) describe_replaced(work$values$audit),
    work$verdict,
    if (NROW(suspects) > 0) paste(quantity(nrow(suspects), "measured cell"), "may be wrong."),
    if (length(warned) > 0) {
      paste0(
        "Read the ", quantity(sum(warned), "warning"), " under: ", toString(names(warned)), "."
      )
    },
    if (length(failed) > 0) paste0("Not made in full: ", toString(names(failed)), ".")
  ))
}

describe_size <- function(work) {
  size <- dim(work$table$cells$value)
  units <- setdiff(part_units(work$table$schema), "")
  paste0(
    "The table has ", quantity(size[1], "sample"), " and ", quantity(size[2], "part"),
    ", taken as ",
    if (work$counts) "counts" else "amounts", if (length(units) > 0) " in ", toString(units), "."
  )
}

# Without a table there is nothing to report, so errors here end the work.
data_blocks <- function(work) {
  attempt(work, fatal = "error", {
    read_for_report(work)
    guessed <- is.null(work$method)
    settle_method(work)
    other <- if (work$counts) "multiplicative" else "gbm"
    shown <- utils::head(seq_along(work$table$schema$parts), 30)
    first <- subset_table(work$table, seq_len(min(5, nrow(work$table$cells$value))))
    columns <- lapply(split_cells(first$cells)[shown], format, digits = 6, drop0trailing = TRUE)
    names(columns) <- plot_labels(first)[shown]
    labels <- row_labels(first) %||% row_numbers(first)
    c(
      text_block(describe_size(work), if (guessed) {
        sprintf(" That is a guess, which method = \"%s\" overrules.", other)
      }, " It begins:"),
      table_block(c(list(sample = labels), columns), 5, right = c(FALSE, shown > 0))
    )
  })
}

reader_arguments <- function() setdiff(names(formals(read_composition)), c("file", "..."))

read_for_report <- function(work) {
  reading <- given_as(work, reader_arguments())
  groups <- work$given[["groups"]]
  if (!is.null(work$file)) {
    run(work, x <- read_composition(!!work$file, !!!reading))
  } else if (any(names(reading) != "parts")) {
    raise_error("argument", c(
      "{.arg {setdiff(names(reading), 'parts')}} {?is/are} for reading a file, and {.arg x} is
       none.",
      i = "Give the path of the file as {.arg x}."
    ))
  }
  x <- work$values$x
  parts <- if (is.null(work$file)) work$given[["parts"]]
  work$table <- as_table(x, parts, colour_groups(x, groups))
  check_enough_rows(work$table, 1)
  fix_parts(work, parts)
}

# Every later step then takes the same parts, and does not guess them anew.
fix_parts <- function(work, parts) {
  x <- work$values$x
  schema <- work$table$schema
  chosen <- schema$parts
  if (!is.null(schema$names) && !anyDuplicated(schema$names)) chosen <- schema$names[chosen]
  if (identical(suppressMessages(suppressWarnings(part_names(x))), part_labels(work$table))) {
    if (is.data.frame(x) && is.null(remembered_schema(x))) run(work, x <- set_parts(x))
  } else if (is.data.frame(x)) {
    run(work, x <- set_parts(x, !!chosen))
  } else if (is.matrix(x) && !is.null(parts)) {
    run(work, x <- x[, !!chosen])
  } else {
    raise_error("argument", c(
      "A report takes all the parts of a {.cls {class(x)[1]}}.",
      i = "Choose among them first, or give a data frame."
    ))
  }
  if (inherits(x, "grouped_df")) run(work, x <- dplyr::ungroup(x))
}

settle_method <- function(work) {
  work$counts <- if (is.null(work$method)) {
    is.null(work$given[["dl"]]) && holds_counts(work$table)
  } else {
    work$method %in% names(method_table("counts"))
  }
  work$method <- work$method %||% if (work$counts) "gbm" else "multiplicative"
}

zero_blocks <- function(work) {
  attempt(work, {
    patterns <- run(work, patterns <- zero_patterns(x))
    blocks <- result_blocks(patterns, most_report_rows)
    if (patterns$by_kind[["observed"]] < 1) {
      alt <- "The most frequent patterns of zeros and missing values"
      blocks <- append(blocks, plot_block(run(work, plot(patterns)), alt, 4.6), 1)
    }
    blocks
  })
}

# A table by group needs every row in one, and few of them.
summary_groups <- function(work) {
  groups <- work$table$groups
  if (nlevels(groups) <= 12 && !no_group %in% levels(groups)) given_as(work, "groups")
}

part_blocks <- function(work) {
  attempt(work, if (work$counts) count_part_blocks(work) else amount_part_blocks(work))
}

amount_part_blocks <- function(work) {
  arguments <- c(summary_groups(work), given_as(work, "dl"))
  described <- run(work, described <- coda_summary(x, !!!arguments))
  c(
    text_block(
      "The figures allow for the values under a limit, and use no inserted value. A figure that ",
      "the data cannot give is left empty."
    ),
    result_blocks(described, most_report_rows)
  )
}

count_part_blocks <- function(work) {
  counts <- work$table$cells$value
  depths <- work$table$stats$row_sum
  shares <- 100 * colMeans(counts / depths, na.rm = TRUE)
  parts <- data.frame(
    part = plot_labels(work$table), "mean share (%)" = shares,
    "samples that have it" = colSums(counts > 0, na.rm = TRUE),
    "total count" = colSums(counts, na.rm = TRUE), check.names = FALSE
  )
  c(
    text_block(describe_depths(work), " The most abundant parts come first."),
    table_block(parts[order(-shares), ], most_report_rows, "part")
  )
}

describe_depths <- function(work) {
  depths <- table_text(round(stats::quantile(work$table$stats$row_sum, c(0, 0.5, 1))))
  sprintf(
    "The total count of a sample ran from %s to %s (median %s).", depths[1], depths[3], depths[2]
  )
}

suspect_blocks <- function(work) {
  if (work$counts) {
    return(text_block("Cells of counts are not judged: they vary too much for a slip to show."))
  }
  attempt(work, {
    suspects <- run(work, suspects <- cell_outliers(x, !!!given_as(work, "dl")))
    columns <- with_short_parts(suspects)
    columns$row <- row_labels(work$table)[suspects$row] %||% suspects$row
    c(
      text_block(if (nrow(suspects) == 0) {
        "Every measured cell fits the rest of its sample."
      } else {
        paste(
          "These cells do not fit the rest of their samples. Each may be a slip, or a real anomaly",
          "such as ore. None was changed: check them at their source."
        )
      }),
      table_block(columns, most_report_rows, "cell")
    )
  })
}

# The arguments of the replace function, as `values` or as code.
replacement_arguments <- function(work, values = FALSE) {
  given <- if (values) work$given else work$arguments
  given <- given[!names(given) %in% c(reader_arguments(), "groups")]
  lost <- !work$counts && is.null(given[["missing"]]) && anyNA(work$table$cells$value)
  c(list(method = work$method), given, if (lost) list(missing = "replace"))
}

replacement_blocks <- function(work) {
  replace <- if (work$counts) quote(replace_counts) else quote(replace_rounded)
  replaced <- attempt(work, fatal = "codazero_error_argument", {
    run(work, treated <- (!!replace)(x, !!!replacement_arguments(work)))
    NULL
  })
  if (is.null(work$values$treated)) {
    return(replaced)
  }
  c(replaced, attempt(work, {
    arguments <- c(list(counts = work$counts), given_as(work, "dl"), summary_groups(work))
    audit <- run(work, audit <- audit_replacement(x, treated, !!!arguments))
    c(result_blocks(audit, most_report_rows), if (any(audit$parts$replaced > 0)) {
      plot_block(run(work, plot(audit)), "The inserted values beside the measured ones", 4.8)
    })
  }))
}

biplot_blocks <- function(work) {
  if (is.null(work$values$treated)) {
    return(note_block("error", "A biplot needs the replacement, which could not be made."))
  }
  if (length(work$table$schema$parts) < 3) {
    return(text_block("Two parts have one log-ratio, and so no biplot."))
  }
  attempt(work, {
    plot <- run(work, plot_biplot(treated, !!!given_as(work, "groups")))
    c(
      text_block(
        "Points are samples and rays are parts. A sample that lies in the direction of a ray has ",
        "relatively much of that part, and parts whose tips are close vary together."
      ),
      plot_block(
        plot + ggplot2::theme(legend.position = "top"),
        "A biplot of the centred log-ratios after the replacement", 5.8
      )
    )
  })
}
