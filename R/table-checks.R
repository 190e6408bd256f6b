# What a table must be like for the work at hand.

# Names the rows and parts of the TRUE cells in `mask`.
raise_at_cells <- function(class, message, table, mask, .envir = parent.frame()) {
  raise_about(
    raise_error, class, message, table,
    rows = which(rowSums(mask, na.rm = TRUE) > 0), parts = which(colSums(mask, na.rm = TRUE) > 0),
    .envir = .envir
  )
}

check_values <- function(table) {
  stats <- table$stats
  if (max(0, stats$row_sum) < Inf && sum(stats$part_negative) == 0) {
    return(table)
  }
  if (any(is.infinite(table$cells$value))) reject_infinite(table)
  if (sum(stats$part_negative) > 0) reject_negative(table)
  raise_about(raise_error, "infinite", c(
    "The sum of {rows} is too large to represent.",
    i = "Divide {.arg x} by a constant."
  ), table, rows = which(stats$row_sum == Inf))
}

reject_negative <- function(table) {
  negative <- table$cells$value < 0
  if (looks_like_log_ratios(table)) {
    raise_at_cells(c("log_ratios", "negative"), c(
      "{.arg x} looks like log-ratios, not a composition: it is negative in {parts}.",
      i = "Give the table from before {.fn coda_clr}, {.fn coda_ilr} or {.code output = \"clr\"}.",
      i = "{.fn coda_clr_inv} and {.fn coda_ilr_inv} turn log-ratios back into a composition."
    ), table, negative)
  }
  signed <- table$cells$value[, table$stats$part_negative > 0, drop = FALSE]
  raise_at_cells("negative", c(
    "{.arg x} has negative values in {parts} ({rows}).",
    i = if (any(apply(signed, 2, function(values) is_noise(values[!is.na(values)])))) {
      "They look like an instrument's noise around 0. To take them for non-detects, say
       {.code negative = \"zero\"} in {.fn read_composition} or {.fn as_part}."
    },
    i = "If -0.5 means below 0.5, convert the column by {.code as_part(negative = \"limit\")}.",
    i = "If it is a code for a missing value, set it to {.code NA}.",
    i = "If a column is no part of the composition, leave it out with {.arg parts}."
  ), table, negative)
}

# Centred log-ratios sum to zero. Other ones are seldom equal, whereas negative limits repeat.
looks_like_log_ratios <- function(table) {
  values <- table$cells$value
  negative <- values[which(values < 0)]
  sums <- abs(rowSums(values))
  centred <- any(!is.na(sums)) && all(sums <= 1e-3 * rowSums(abs(values)), na.rm = TRUE)
  varied <- length(negative) > max(5, 0.05 * length(values)) && min(negative) > -50 &&
    mean(negative != signif(negative, 4)) > 0.5
  centred || varied || all(grepl("^[aci]lr[_.0-9]", table$schema$part_names %||% ""))
}

reject_infinite <- function(table) {
  raise_at_cells("infinite", c(
    "{.arg x} has infinite values in {parts} ({rows}).",
    i = "Correct them, or set them to {.code NA}."
  ), table, is.infinite(table$cells$value))
}

reject_structural <- function(table) {
  raise_at_cells("structural", c(
    "Structural zeros in {parts} ({rows}) have no log-ratio.",
    i = "Leave out these rows, or these columns with {.arg parts}."
  ), table, structural_mask(table))
}

check_no_lower_bounds <- function(table) {
  bounded <- lower_bounded_mask(table)
  if (!is.null(bounded)) {
    raise_at_cells("bounded", c(
      "{.arg x} has cells above or between limits in {parts} ({rows}).",
      i = "Fill them first with {.fn replace_rounded}."
    ), table, bounded)
  }
}

check_enough_rows <- function(table, minimum) {
  rows <- nrow(table$cells$value)
  if (rows < minimum) {
    raise_error("too_few_rows", c(
      "This needs at least {minimum} row{?s}, and {.arg x} has {rows} that it can use.",
      i = "Rows are samples and columns are parts."
    ))
  }
}

reject_empty_rows <- function(table, rows) {
  if (length(rows) > 0) {
    raise_about(raise_error, "empty_row", c(
      "Nothing is observed in {rows}: every part is zero or missing.",
      i = "Such a row holds no ratio. Remove it from {.arg x}."
    ), table, rows = rows)
  }
}

check_rows_observed <- function(table) reject_empty_rows(table, empty_rows(table))

warn_rows_kept <- function(table, rows) {
  if (length(rows) > 0) {
    raise_about(raise_warning, "empty_row", c(
      "Nothing is measured in {rows}, so the missing values there stay missing.",
      i = "Estimates and plots leave such rows out."
    ), table, rows = rows)
  }
}

# The table without the rows that an estimate or a plot cannot place, and a message that says `why`.
drop_rows <- function(table, rows = empty_rows(table), why = "nothing is measured") {
  note_rows_left_out(table, rows, why)
  if (length(rows) == 0) table else subset_table(table, seq_len(nrow(table$cells$value))[-rows])
}

note_rows_left_out <- function(table, rows, why) {
  if (length(rows) > 0) {
    most <- length(rows) > nrow(table$cells$value) / 2
    raise_about(
      if (most) raise_warning else raise_message, "rows_left_out",
      "Leaving out {rows}, in which {why}.", table, rows = rows
    )
  }
}

warn_stray_column <- function(table) {
  stray <- stray_column(table$cells$value, table$stats)
  if (!is.null(stray) && !table$schema$parts[stray$column] %in% table$schema$strangers) {
    raise_about(raise_warning, "stray_column", c(
      "Without {parts} the rows would sum to {format(stray$total, digits = 4)}.",
      i = "If it is an ID, a depth or the like, leave it out with {.arg parts} or {.fn set_parts}."
    ), table, parts = stray$column)
  }
}

# Amounts in different units have ratios, but no sum. `advice` is a cli template.
check_summable <- function(raise, table, advice, chosen = TRUE) {
  units <- part_units(table$schema)[chosen]
  stated <- unique(units[nzchar(units)])
  if (length(stated) > 1) {
    sizes <- unit_size(stated)
    stated <- stated[!is.na(sizes) & !duplicated(paste(unit_basis(stated), sizes))]
  }
  if (length(stated) > 1) {
    parts <- part_labels(table)[chosen][match(stated, units)]
    examples <- paste(parts, "is in", stated)
    raise("units", c(
      "Sums and ratios of parts in different units have no meaning: {examples}.",
      i = advice
    ), parts = parts)
  }
}
