# What summary() tells of one group.
report_plan <- function(plan, table, fit, model) {
  holes <- fit_holes(fit)
  count_kind <- function(kind) sum(table$kinds == kind_code(kind))
  list(
    rows = nrow(table$values),
    zeros = count_holes(table, "zeros"),
    missing = count_holes(table, "missing"),
    rows_changed = sum(plan$mass > 0),
    capped = plan$capped %||% 0,
    rescued = if (is.null(table$rows)) plan$rescued else table$rows[plan$rescued],
    structural = count_kind("structural"),
    mnar = count_kind("mnar"),
    guessed = if (fit$type == "rounded") guessed_limits(table, model$limits),
    holes = holes
  )
}

#' @rdname codazero_fit
#' @export
print.codazero_fit <- function(x, ...) {
  report <- summary(x)
  writeLines(
    c(fit_heading(report), paste0("  ", c(describe_total(report), describe_holes(report))))
  )
  invisible(x)
}

#' @rdname codazero_fit
#' @export
summary.codazero_fit <- function(object, ...) {
  check_format_version(object$format_version, "fit")
  reports <- lapply(object$models, `[[`, "report")
  add_up <- function(field, zero = 0) Reduce(`+`, lapply(reports, `[[`, field), zero)
  gather <- function(field) sort(unique(as.integer(unlist(lapply(reports, `[[`, field)))))
  params <- lapply(object$models, `[[`, "params")
  none <- numeric(object$part_count)
  parts <- data.frame(
    part = object$parts %||% as.character(seq_len(object$part_count)),
    zeros = add_up("zeros", none), missing = add_up("missing", none)
  )
  if (object$type == "rounded") parts$limit <- summary_limits(object)
  holes <- fit_holes(object)
  structure(list(
    type = object$type, method = object$method, rows = add_up("rows"), parts = parts,
    groups = if (object$grouped) names(object$models),
    total = unlist(lapply(object$models, `[[`, "total")),
    zeros = sum(parts$zeros), missing = sum(parts$missing), holes = holes,
    replaced = sum(parts[holes]), rows_changed = add_up("rows_changed"),
    capped = add_up("capped"), rescued = gather("rescued"), guessed = parts$part[gather("guessed")],
    structural = add_up("structural"), mnar = add_up("mnar"),
    converged = all(unlist(lapply(params, `[[`, "converged"))),
    iterations = unlist(lapply(params, `[[`, "iterations"))
  ), class = "summary.codazero_fit")
}

# Each part's limit, where there is just one.
summary_limits <- function(fit) {
  if (!is.null(fit$given[["dl"]])) {
    return(rep_len(as.vector(fit$given$dl), fit$part_count))
  }
  vapply(seq_len(fit$part_count), function(j) {
    used <- lapply(fit$models, function(model) {
      applies <- !model$limits$guessed[j] || j %in% model$report$guessed
      if (model$report$zeros[j] > 0) if (applies) model$limits$value[j] else NA_real_
    })
    used <- unique(unlist(used))
    if (length(used) == 1) used else NA_real_
  }, 0)
}

#' @export
print.summary.codazero_fit <- function(x, ...) {
  lines <- c(describe_total(x), describe_holes(x), describe_repairs(x), describe_convergence(x))
  writeLines(c(fit_heading(x), paste0("  ", lines)))
  affected <- x$parts[x$parts$zeros + x$parts$missing > 0, , drop = FALSE]
  if (nrow(affected) > 0) {
    shown <- utils::head(affected[order(-affected$zeros - affected$missing), , drop = FALSE], 10)
    cat("\n")
    print(shown, row.names = FALSE)
    left <- nrow(affected) - nrow(shown)
    if (left > 0) cat("... and", quantity(left, "more part"), "with holes\n")
  }
  invisible(x)
}

# "1 row", "1,200 rows".
quantity <- function(count, noun) {
  paste0(formatC(count, format = "f", digits = 0, big.mark = ","), " ", noun, if (count != 1) "s")
}

fit_heading <- function(report) {
  holes <- c(rounded = "rounded zeros", counts = "count zeros", missing = "missing values")
  groups <- if (!is.null(report$groups)) paste(",", quantity(length(report$groups), "group"))
  c(
    paste0("<codazero_fit> ", holes[[report$type]], ", method \"", report$method, "\""),
    paste0("  ", quantity(report$rows, "row"), ", ", quantity(nrow(report$parts), "part"), groups)
  )
}

describe_total <- function(report) {
  if (length(report$total) == 0) {
    return(NULL)
  }
  text <- paste("closed to a total of", signif(report$total, 6))
  text[is.na(report$total)] <- "open (no fixed total)"
  if (length(unique(text)) == 1) paste("Data are", text[1]) else paste(report$groups, "is", text)
}

describe_holes <- function(report) {
  counts <- c(
    zeros = quantity(report$zeros, "zero"),
    missing = quantity(report$missing, "missing value")
  )
  kept <- setdiff(names(counts)[c(report$zeros, report$missing) > 0], report$holes)
  c(
    paste(
      "Replaced", paste(counts[report$holes], collapse = " and "), "in",
      quantity(report$rows_changed, "row")
    ),
    if (length(kept) > 0) paste("Kept", counts[kept]),
    if (report$structural > 0) paste("Kept", quantity(report$structural, "structural zero")),
    if (report$mnar > 0) {
      paste("Treated", quantity(report$mnar, "MNAR cell"), "as missing at random")
    }
  )
}

describe_repairs <- function(report) {
  cap <- if (report$type == "counts") "the part's smallest proportion" else "the limit"
  c(
    if (length(report$guessed) > 0) {
      paste("Took the smallest observed value as the limit of", enumerate("part", report$guessed))
    },
    if (report$capped > 0) paste("Capped", quantity(report$capped, "value"), "under", cap),
    if (length(report$rescued) > 0) {
      paste("Rescued", name_rows(report$rescued), "by the simple rule")
    }
  )
}

describe_convergence <- function(report) {
  steps <- if (length(report$iterations) > 0) quantity(max(report$iterations), "iteration")
  if (!report$converged) {
    paste(c("Did not converge", steps), collapse = " in ")
  } else if (!is.null(steps)) {
    paste("Converged in", steps)
  }
}
