# The findings of an audit that are about whole parts (see audit-findings.R).

model_remedy <- "replace_rounded(x, method = \"em\"), which goes by the measured values."

# Whether `judge(measured, inserted, limits)` holds for the non-detects of each part that state a
# limit.
judge_limited_parts <- function(cells, judge) {
  limited <- cells$below & !is.na(cells$limits)
  verdicts <- logical(ncol(limited))
  for (j in which(colSums(limited) > 0 & count_values(cells$table) >= 3)) {
    values <- cells$values[, j]
    verdicts[j] <- judge(
      values[cells$observed[, j]], values[limited[, j]], cells$limits[limited[, j], j]
    )
  }
  verdicts
}

find_above <- function(audit, cells) {
  above <- judge_limited_parts(cells, function(measured, inserted, limits) {
    middle <- stats::median(measured)
    # A model, too, may put a cell high, but it seldom goes near a limit that says so little.
    near_limit <- (inserted >= limits / 2 & inserted > middle)[limits > 1.5 * middle]
    max(inserted) > max(measured) || isTRUE(mean(near_limit) > 0.5)
  })
  if (any(above)) {
    c(
      paste0(
        "Inserted values lie above most measured ones in ",
        name_audited_parts(audit, above * audit$parts$replaced), "."
      ),
      paste("Check the limits. If they are right, use", model_remedy)
    )
  }
}

find_split <- function(audit, cells) {
  split <- judge_limited_parts(cells, function(measured, inserted, limits) {
    splits_by_limit(measured, limits, 0.65, inserted)
  })
  if (any(split)) {
    c(
      paste0(
        "Unequal limits split the table in ",
        name_audited_parts(audit, split * audit$parts$replaced),
        ": the rows with the higher limits now stand apart."
      ),
      paste("Use", model_remedy)
    )
  }
}

find_sparse <- function(audit, cells) {
  least <- if (audit$counts) 0.1 else 0.5
  replaced <- audit$parts$replaced
  sparse <- replaced > (1 - least + 1e-12) * colSums(cells$replaced | !cells$missing)
  if (any(sparse)) {
    c(
      paste0(
        "Seen in under ", percent_text(least), " of the rows, and so mostly invented: ",
        name_audited_parts(audit, replaced * sparse), "."
      ),
      if (audit$counts) {
        "Use lump_parts(x) before replacing."
      } else {
        "Leave such parts out with `parts`, or sum them with lump_parts(x, 0.5) before replacing."
      }
    )
  }
}

find_sparse_group <- function(audit, cells) {
  groups <- droplevels(cells$table$groups)
  sizes <- tabulate(groups)
  sparse <- rowsum(cells$replaced + 0, groups) >= 0.9 * sizes & sizes >= 3
  if (any(sparse)) {
    c(
      paste0(
        "Nearly all inserted in ",
        enumerate("group", levels(groups)[rowSums(sparse) > 0], most = 3),
        ": ", name_audited_parts(audit, colSums(sparse * sizes)), "."
      ),
      paste(
        "The size of such a difference between groups comes from the replacement. Give coda_test()",
        "the untreated table, and report how often the part was found."
      )
    )
  }
}

find_true_absences <- function(audit, cells) {
  table <- cells$table
  unlimited <- colSums(cells$below & is.na(cells$limits)) > 0
  absent <- unlimited_absences(table, ifelse(unlimited, table$stats$part_smallest, NA))
  if (length(absent) > 0) {
    weight <- replace(0 * unlimited, absent, audit$parts$replaced[absent])
    c(
      paste0(
        "The zeros look like true absences in ", name_audited_parts(audit, weight),
        ": the measured values do not run down to them."
      ),
      "If they are, mark them with as_part(zeros = \"structural\"). If not, give the limit in `dl`."
    )
  }
}

find_dwarfing <- function(audit, cells) {
  values <- cells$values[spaced_rows(cells$table, 200), , drop = FALSE]
  shares <- values / rowSums(values, na.rm = TRUE)
  ranked <- order(-colMeans(shares, na.rm = TRUE))
  typical <- apply(shares[, ranked[1:2], drop = FALSE], 2, stats::median, na.rm = TRUE)
  least <- if (audit$closed && !audit$counts) 0.9 else 0.8
  if (ncol(values) > 2 && nrow(values) >= 5 && isTRUE(typical[1] > max(least, 15 * typical[2]))) {
    c(
      paste0(
        "Part ", short_labels(audit$parts$part)[ranked[1]], " dwarfs the others, with ",
        percent_text(typical[1]), " of the typical row."
      ),
      paste(
        "If it is no part, such as an age or a total, leave it out with `parts`. If it is in",
        "another unit, convert it. A true major part does log-ratios no harm."
      )
    )
  }
}
