# What summary() tells of one group.
report_plan <- function(plan, job, model) {
  table <- job$table
  count_kind <- function(kind) sum(table$cells$kind == kind_code(kind))
  list(
    rows = nrow(table$cells$value),
    zeros = count_holes(table, "zeros"),
    missing = count_holes(table, "missing"),
    rows_changed = sum(plan$mass > 0),
    capped = plan$capped %||% 0,
    rescued = row_numbers(table)[plan$rescued],
    structural = count_kind("structural"),
    mnar = count_kind("mnar"),
    above = count_kind("above"),
    between = count_kind("between"),
    left = sum(table$stats$row_missing[empty_rows(table)]),
    guessed = find_treatment(job$fit$type)$guessed(job, model)
  )
}

merge_reports <- function(a, b) {
  if (is.null(a) || is.null(b)) {
    return(a %||% b)
  }
  counts <- setdiff(names(a), c("rescued", "guessed"))
  a[counts] <- Map(`+`, a[counts], b[counts])
  a[c("rescued", "guessed")] <- list(c(a$rescued, b$rescued), union(a$guessed, b$guessed))
  a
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
  object <- open_fit(object)
  reports <- lapply(object$models, `[[`, "report")
  add_up <- function(field, zero = 0) {
    Reduce(`+`, lapply(reports, function(report) report[[field]] %||% 0), zero)
  }
  gather <- function(field) sort(unique(as.integer(unlist(lapply(reports, `[[`, field)))))
  params <- lapply(object$models, `[[`, "params")
  none <- numeric(object$part_count)
  parts <- data.frame(
    part = object$parts %||% as.character(seq_len(object$part_count)),
    zeros = add_up("zeros", none), missing = add_up("missing", none)
  )
  parts$limit <- find_treatment(object$type)$limits(object)
  holes <- fit_holes(object)
  structure(list(
    type = object$type, method = object$method, rows = add_up("rows"), parts = parts,
    groups = if (object$grouped) names(object$models),
    total = unlist(lapply(object$models, `[[`, "total")),
    zeros = sum(parts$zeros), missing = sum(parts$missing), holes = holes,
    replaced = sum(parts[holes]) - add_up("left") * ("missing" %in% holes),
    above = add_up("above"), between = add_up("between"), left = add_up("left"),
    own_totals = identical(object$options[["total"]], "row"),
    max_total = unlist(lapply(object$models, function(model) model$bound$total)),
    by_row = any(unlist(lapply(object$models, function(model) model$limits$by_row))),
    covariates = attr(object$covariates$terms, "term.labels"),
    rows_changed = add_up("rows_changed"),
    capped = add_up("capped"), rescued = gather("rescued"), guessed = parts$part[gather("guessed")],
    structural = add_up("structural"), mnar = add_up("mnar"),
    converged = all(unlist(lapply(params, `[[`, "converged"))),
    iterations = unlist(lapply(params, `[[`, "iterations"))
  ), class = "summary.codazero_fit")
}

# Each part's limit, where there is just one.
summary_limits <- function(fit) {
  dl <- fit$given[["dl"]]
  if (!is.null(dl)) {
    return(rep_len(if (is.numeric(dl)) as.vector(dl) else NA_real_, fit$part_count))
  }
  vapply(seq_len(fit$part_count), function(j) {
    used <- lapply(fit$models, function(model) {
      guessed <- j %in% model$report$guessed
      applies <- if (guessed) !isTRUE(model$limits$by_row) else !model$limits$guessed[j]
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
    if (left > 0) cat("... and", quantity(left, "more part"), "with zeros or missing values\n")
  }
  invisible(x)
}

fit_heading <- function(report) {
  noun <- find_treatment(report$type)$noun
  groups <- if (!is.null(report$groups)) paste(",", quantity(length(report$groups), "group"))
  c(
    paste0("<codazero_fit> ", noun, ", method \"", report$method, "\""),
    paste0("  ", quantity(report$rows, "row"), ", ", quantity(nrow(report$parts), "part"), groups),
    if (length(report$covariates) > 0) paste("  Covariates:", toString(report$covariates))
  )
}

describe_total <- function(report) {
  if (length(report$total) == 0) {
    return(NULL)
  }
  text <- paste("closed to a total of", signif(report$total, 6))
  text[is.na(report$total)] <- "open (no fixed total)"
  if (isTRUE(report$own_totals)) text[] <- "closed to each row's own sum"
  if (length(report$max_total) == length(text)) {
    text <- paste0(text, ", with at most ", plain_numbers(report$max_total), " a row")
  }
  if (length(unique(text)) == 1) paste("Data are", text[1]) else paste(report$groups, "is", text)
}

describe_holes <- function(report) {
  bounded <- c(report$above, report$between)
  left <- sum(report$left) * ("missing" %in% report$holes)
  counts <- c(
    zeros = toString(c(
      quantity(report$zeros - sum(bounded), "zero"),
      paste(bounded, c("above a limit", "between limits"))[bounded > 0]
    )),
    missing = quantity(report$missing - left, "missing value")
  )
  kept <- setdiff(names(counts)[c(report$zeros, report$missing) > 0], report$holes)
  c(
    paste(
      "Replaced", paste(counts[report$holes], collapse = " and "), "in",
      quantity(report$rows_changed, "row")
    ),
    if (length(kept) > 0) paste("Kept", counts[kept]),
    if (left > 0) paste("Kept", quantity(left, "missing value"), "in rows with nothing measured"),
    if (report$structural > 0) paste("Kept", quantity(report$structural, "structural zero")),
    if (report$mnar > 0) {
      paste("Treated", quantity(report$mnar, "MNAR cell"), "as missing at random")
    }
  )
}

describe_repairs <- function(report) {
  cap <- find_treatment(report$type)$cap
  c(
    if (isTRUE(report$by_row)) {
      "Took each row's smallest positive value as its limit"
    } else if (length(report$guessed) > 0) {
      paste("Took the smallest observed value as the limit of", enumerate("part", report$guessed))
    },
    if (report$capped > 0) paste("Capped", quantity(report$capped, "value"), "under", cap),
    if (length(report$rescued) > 0) {
      paste("Closed", name_rows(report$rescued), "again, whose inserted proportions reached 1")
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
