# What coda_test() compares: its rows with their design, and the values that stand for their cells.

# The `table`, and for each of its rows NULL or the measured `trend` and the `subjects`.
read_study <- function(x, parts, groups, covariates, subjects) {
  container <- container_for(x)
  grouping <- read_groups(x, groups, container)
  persons <- if (!is.null(subjects)) read_groups(x, subjects, container)
  if (is.null(grouping$values) && !is.null(c(covariates, subjects))) {
    raise_error("groups", "{.arg covariates} and {.arg subjects} need {.arg groups} to compare.")
  }
  trend <- if (is_measurement(grouping$values)) as.double(grouping$values)
  grouping <- structure(c(list(), grouping), class = "grouping")
  grouping$hold <- union(grouping$hold, persons$columns)
  table <- as_table(x, parts, grouping, covariates = as_covariates(covariates))
  if (!is.null(persons)) check_subjects(persons$values, nrow(table$cells$value), subjects)
  if (!all(is.finite(trend))) reject_argument("groups", "finite", groups)
  if (!is.null(trend)) {
    raise_message("trend", c(
      "Taking {.arg groups} for a measurement, and testing for a trend.",
      i = "To compare its values as groups, make it a {.fn factor}."
    ))
  }
  list(table = table, trend = trend, subjects = persons$values)
}

check_subjects <- function(values, rows, given) {
  if (!is.atomic(values) || length(values) != rows || anyNA(values)) {
    reject_argument(
      "subjects", "the name of a column, or a vector with a subject for each row", given
    )
  }
}

is_measurement <- function(values) {
  if (!is.numeric(values) || inherits(values, "AsIs")) {
    return(is.numeric(values))
  }
  sizes <- tabulate(match(values, unique(values)))
  fractions <- any(values != round(values), na.rm = TRUE)
  most_groups <- if (fractions) 8 else max(12, length(values) / 4)
  length(sizes) > 3 && mean(sizes == 1) > 0.25 || length(sizes) > most_groups
}

# The `study` and the `table` of the rows that can be compared, and:
#
#   values   positive, but 0 or NA where a cell does not count
#   filled   whether a model or rarefying has given values to zeros
#   absent   NULL, or the mask of the structural zeros
#   counts   NULL, or the counts as they were read
#   redraw   NULL, or a function of a design that gives several tables of values, the likeliest
#            first
cells_to_test <- function(study, modelled, counts, dl) {
  table <- study$table
  limits <- as_grids(list(dl = dl), table)[["dl"]]
  zeros <- total_holes(table, "zeros") > 0
  counted <- modelled && zeros && guess_counts(table, counts, dl)
  whole <- modelled && (zeros || !is.null(structural_mask(table)))
  table <- comparable_rows(table, study, if (whole) 1 else 2)
  rows <- row_numbers(table)
  study[c("trend", "subjects")] <- list(study$trend[rows], study$subjects[rows])
  cells <- list(
    study = study, table = table, values = unname(table$cells$value) + 0,
    filled = modelled && zeros,
    absent = if (modelled) structural_mask(table), counts = NULL, redraw = NULL
  )
  if (counted) {
    with_rarefied_values(cells)
  } else if (cells$filled) {
    with_modelled_values(cells, if (NROW(limits) > 1) limits[rows, , drop = FALSE] else limits)
  } else {
    replace(cells, "values", list(replace(cells$values, lower_bounded_mask(table), NA)))
  }
}

guess_counts <- function(table, counts, dl) {
  guessed <- is.null(counts) && is.null(dl) && holds_counts(table)
  if (guessed) {
    raise_message(
      "counts", "Taking {.arg x} for counts. If they are amounts, say {.code counts = FALSE}."
    )
  }
  guessed || isTRUE(counts)
}

# The rows with at least so many `observed` parts, in groups that have two of them.
comparable_rows <- function(table, study, observed) {
  by_zeros <- is.null(table$groups)
  bounded <- lower_bounded_mask(table)
  if (by_zeros && !is.null(bounded)) {
    table <- revise_table(table, cells = new_cells(replace(table$cells$value, bounded, NA)))
  }
  usable <- count_observed(table) >= observed
  groups <- table$groups %||% zero_groups(table)
  sizes <- tabulate(groups[usable], nlevels(groups)) + !is.null(study$trend)
  if (sum(sizes >= 2) < 2) reject_few_groups(sum(sizes >= 2), by_zeros)
  lone <- (sizes[groups] < 2)[usable]
  table <- revise_table(table, groups = groups, stats = table$stats)
  why <- c("nothing is measured", "fewer than two parts are observed")[observed]
  table <- drop_rows(table, which(!usable), why)
  why <- paste("the", if (by_zeros) "pattern of zeros" else "group", "occurs only once")
  table <- drop_rows(table, which(lone), why)
  revise_table(table, groups = droplevels(table$groups), stats = table$stats)
}

with_rarefied_values <- function(cells) {
  check_counts(cells$table, "proportions")
  counts <- round(cells$values)
  depths <- rowSums(counts)
  note_shallow_rows(depths, min(depths), cells$table, "")
  values <- rarefy_rows(counts, min(depths)) + 0.5
  replace(cells, c("counts", "values"), list(counts, replace(values, cells$absent, 0)))
}

with_modelled_values <- function(cells, dl) {
  table <- cells$table
  groups <- if (is.null(cells$study$trend)) table$groups
  limits <- bounds_of_zeros(table, dl, groups)$upper
  # A part that is hardly ever measured gives a model nothing to learn from.
  seen <- which(count_values(table) >= 2)
  if (length(seen) < 2) reject_unseen(table, setdiff(seq_len(ncol(limits)), seen))
  if (length(seen) < ncol(limits)) {
    raise_about(
      raise_message, "parts_left_out", "Leaving out {parts}, with fewer than two measured values.",
      table,
      parts = seq_len(ncol(limits))[-seen]
    )
  }
  narrow <- length(seen) <= most_paired_parts
  unknown <- replace(array(NA_real_, dim(limits)), cells$absent, 0)
  fill <- function(design, draws = 0) {
    own <- revise_table(select_parts(table, seen), groups = NULL, design = design, origin = NULL)
    request <- request_for(
      "rounded", list(method = if (narrow) "em" else "lowrank", max_total = Inf)
    )
    given <- list(dl = limits[, seen, drop = FALSE])
    tables <- quietly({
      job <- new_job(finish_fit(new_job(request$fit, own, given)), own, given)
      lapply(c("propose", rep("draw", draws)), apply_fit, job = job)
    })
    lapply(
      tables, function(values) replace(unknown, col(unknown) %in% seen, values %||% own$cells$value)
    )
  }
  cells$values <- fill(table$design)[[1]]
  cells["redraw"] <- list(if (narrow) function(design) fill(design, 10))
  cells
}
