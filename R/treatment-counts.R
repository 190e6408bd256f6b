# Count zeros.
counts_treatment <- function() {
  new_treatment(
    noun = "count zeros", cap = "the part's smallest proportion",
    functions = list(replace = replace_counts, request = counts_request),
    holes = function(options) "zeros", source = raw_counts, advise = suggest_audit,
    check = function(table, options) {
      check_counts(table, options$output)
      table
    },
    setting = function(job, model, training) plain_setting(job, training),
    plan = function(table, proposal, setting, holes) {
      rescales <- setting$output != "counts" && nrow(table$cells$value) > 0
      if (!is.null(proposal) || rescales) plan_counts(table, proposal, setting)
    },
    plan_empty = function(job, model) check_empty_counts(job$table),
    restore = function(table, values, options) {
      (if (options$output == "clr") restore_log_ratios else restore_table)(table, values)
    }
  )
}

check_counts <- function(table, output = "proportions") {
  check_no_lower_bounds(table)
  if (sum(table$stats$part_missing) > 0) {
    missing <- is.na(table$cells$value)
    missing[lost_rows(table), ] <- FALSE
    if (any(missing)) {
      raise_at_cells("missing_count", c(
        "Counts are missing in {parts} ({rows}).",
        i = "The total count of such a row is unknown. Remove it, or write 0 if that is meant."
      ), table, missing)
    }
  }
  if (output == "clr" && !is.null(structural_mask(table))) reject_structural(table)
  if (cpp_has_fractions(table$cells$value, threads())) reject_fractions(table)
}

# A sample without a single count is an error, and one that is missing stays so.
check_empty_counts <- function(table) {
  lost <- lost_rows(table)
  reject_empty_rows(table, setdiff(empty_rows(table), lost))
  warn_rows_kept(table, lost)
  NULL
}

reject_fractions <- function(table) {
  values <- table$cells$value
  sums <- sums_of(table, "measured")
  fractional <- abs(values - round(values)) > 1e-9 * values
  # Relative abundances, of all the parts or of some: in proportions, percent or a common total.
  if (max(sums) <= 101 || !is.na(common_total(sums))) {
    raise_at_cells("not_counts", c(
      "{.arg x} looks like proportions, not counts: there are fractions in {parts} ({rows}).",
      i = "Give the raw counts, since the methods need each sample's total count.",
      i = "If only proportions are known, use {.code replace_rounded(dl = \"row\")}."
    ), table, fractional)
  }
  raise_about(raise_warning, "fractional_counts", c(
    "Counts are not whole numbers in {parts}.",
    i = "Row sums are taken as numbers of reads, which is wrong for normalised counts."
  ), table, parts = which(colSums(fractional, na.rm = TRUE) > 0))
}

suggest_audit <- function(table) {
  depths <- sums_of(table, "measured")
  if (length(depths) < 2 || max(depths) <= 10 * min(depths)) {
    return(invisible())
  }
  zeros <- mean(count_holes(table, "zeros")) / count_measured_rows(table)
  if (zeros > 0.3) {
    # Formatting by cli would take longer than replacing the zeros of a small table.
    text <- paste0(
      "Depths differ ", floor(max(depths) / min(depths)), "-fold and ", round(100 * zeros),
      "% of the counts are zero, so the log-ratios may\nshow depth more than composition. ",
      "`audit_replacement()` checks this, and\n`even_depth()` removes it.\n"
    )
    class <- c("codazero_message_depth", "codazero_message", "message", "condition")
    message(structure(list(message = text, call = NULL), class = class))
  }
}
