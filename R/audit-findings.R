# What an audit finds wrong, each with its remedy. Each find_*() function returns NULL, or the
# problem and the remedy as two strings.

# The checks that suit a table, by the name of their finding: how to `find` it, and what it is
# `about`.
audit_checks <- function(counts, grouped) {
  check <- function(find, about, suits = TRUE) if (suits) list(find = find, about = about)
  size <- "the size of the inserted values"
  Filter(length, list(
    left = check(find_left, "cells left unreplaced"),
    moved = check(find_moved, "changes to measured values", !counts),
    depth = check(find_depth, "the effect of sequencing depth", counts),
    invented = check(find_invented, size), outranks = check(find_outranking, size),
    above = check(find_above, size, !counts),
    split = check(find_split, "limits that split the table", !counts),
    outside = check(find_outside, size), tiny = check(find_tiny, size),
    sparse = check(find_sparse, "parts that are mostly inserted"),
    sparse_group = check(find_sparse_group, "the same within groups", grouped),
    absences = check(find_true_absences, "true absences", !counts),
    unanalysed = check(find_unanalysed, "zeros that look not analysed", !counts),
    suspect = check(find_suspect, "wrong cells", !counts),
    dwarfs = check(find_dwarfing, "a part that dwarfs the others")
  ))
}

audit_findings <- function(checks, audit, cells) {
  found <- Filter(length, lapply(checks, function(check) check$find(audit, cells)))
  data.frame(
    finding = as.character(names(found)), problem = vapply(found, `[`, "", 1),
    remedy = vapply(found, `[`, "", 2), row.names = NULL
  )
}

# "12 cells in parts Cu and Zn".
name_marked_cells <- function(audit, mask) {
  paste(quantity(sum(mask), "cell"), "in", name_audited_parts(audit, colSums(mask)))
}

# Names the parts with a positive `weight`, the heaviest first.
name_audited_parts <- function(audit, weight) {
  ranked <- order(-weight)[seq_len(sum(weight > 0))]
  enumerate("part", short_labels(audit$parts$part)[ranked], most = 3)
}

name_audited_rows <- function(audit, weight) {
  enumerate("row", audit$rows$row[order(-weight)[seq_len(sum(weight > 0))]], most = 3)
}

find_left <- function(audit, cells) {
  if (!any(cells$left)) {
    return(NULL)
  }
  zeros <- if (audit$counts) "replace_counts()" else "replace_rounded()"
  needed <- c(zeros, "replace_missing()")[c(FALSE, TRUE) %in% cells$missing[cells$left]]
  c(
    paste0("Not replaced, and so without log-ratios: ", name_marked_cells(audit, cells$left), "."),
    paste0(
      "Use ", paste(needed, collapse = " and "), ".",
      if (any(rowSums(cells$left) == ncol(cells$left))) " Leave out the rows that hold nothing."
    )
  )
}

find_moved <- function(audit, cells) {
  moved <- !is.na(cells$moved)
  if (!any(moved)) {
    return(NULL)
  }
  worst <- which.max(abs(log(cells$moved)))
  before <- cells$table$cells$value[worst]
  place <- arrayInd(worst, dim(moved))
  c(
    paste0(
      "Measured values have changed in ", name_audited_rows(audit, rowSums(moved)), ": ",
      short_labels(audit$parts$part)[place[2]], " of row ", audit$rows$row[place[1]], " from ",
      plain_numbers(signif(before, 3)), " to ",
      plain_numbers(signif(before * cells$moved[worst], 3)), "."
    ),
    paste(
      "Let missing values take what their row has left, with remainder = TRUE. If the rows have no",
      "fixed total, say total = NA. The additive rule always changes measured values."
    )
  )
}

find_depth <- function(audit, cells) {
  depths <- audit$rows$depth[!is.na(audit$rows$PC1)]
  if (is.null(audit$depth) || max(depths) < 2 * min(depths)) {
    return(NULL)
  }
  r <- audit$depth$correlation
  freedom <- length(depths) - 2
  # The t test of a correlation, at the 1% level.
  clear <- r * sqrt(freedom) > stats::qt(0.995, freedom) * sqrt(pmax(0, 1 - r^2))
  first <- match(TRUE, r > 0.5 & clear)
  if (is.na(first)) {
    return(NULL)
  }
  c(
    sprintf(
      "%s, with %s of the variance, follows sequencing depth (correlation %.2f).",
      audit$depth$component[first], percent_text(audit$depth$variance[first]), r[first]
    ),
    paste(
      "Use even_depth(x) for ordinations, even_depth(x, rarefy = TRUE) for rank tests and tests of",
      "dispersion, and coda_test() on the counts themselves. If the correlation stays, the shallow",
      "samples differ in more than depth, and no replacement can mend that."
    )
  )
}

find_invented <- function(audit, cells) {
  values <- cells$values
  shares <- rowSums(values * cells$below, na.rm = TRUE) / rowSums(values, na.rm = TRUE)
  # A row of nothing but non-detects has only its limits to go by.
  rows <- which(shares > 0.05 & rowSums(cells$observed) > 0)
  if (length(rows) == 0) {
    return(NULL)
  }
  remedy <- if (audit$counts) {
    "Use lump_parts(x) before replacing, with a higher `prevalence` if need be, or drop these rows."
  } else if (audit$closed) {
    paste(
      "Give the real limits in `dl`. For relative abundances use replace_rounded(x, dl = \"row\"),",
      "after lump_parts(x) if most cells are zero."
    )
  } else {
    "Check the limits in `dl`. If they are right, leave out the parts with the highest ones."
  }
  c(
    paste0(
      "Replaced zeros alone make up 5% to ", percent_text(max(shares[rows])), " of ",
      enumerate("row", audit$rows$row[rows[order(-shares[rows])]], most = 3), "."
    ),
    remedy
  )
}

find_outranking <- function(audit, cells) {
  if (any(cells$outrank)) {
    rival <- if (audit$counts) "a part that was seen in their row" else "observed values"
    c(
      paste0("Replaced zeros exceed ", rival, ": ", name_marked_cells(audit, cells$outrank), "."),
      if (audit$counts) {
        "Use replace_counts(x, adjust = \"count\")."
      } else {
        "Lower `dl` or `delta`, or leave both out. If the limits are right, pass `dl` to the audit."
      }
    )
  }
}

find_outside <- function(audit, cells) {
  if (any(cells$outside)) {
    c(
      paste0("Inserted outside their limits: ", name_marked_cells(audit, cells$outside), "."),
      "Use replace_rounded() with those limits, and without `delta`."
    )
  }
}

find_tiny <- function(audit, cells) {
  if (any(cells$tiny)) {
    bound <- if (audit$counts) "1/1000 of one count" else "1/100 of their limit"
    call <- if (audit$counts) "replace_counts(x, \"czm\")" else "replace_rounded(x, dl)"
    c(
      paste0(
        "Inserted values are under ", bound, ", which gives extreme log-ratios: ",
        name_marked_cells(audit, cells$tiny), "."
      ),
      paste0(
        "Use ", call, ", which inserts a value near the limit. Mark true absences with ",
        "as_part(zeros = \"structural\")."
      )
    )
  }
}

find_unanalysed <- function(audit, cells) {
  found <- cells$suspects[cells$suspects$cause == "not analysed", ]
  if (nrow(found) > 0) {
    c(
      paste0("Zeros look like \"not analysed\" in ", name_suspects(audit, found), "."),
      "If so, make them missing with blank_outliers(x, cell_outliers(x)), and fill them as such."
    )
  }
}

find_suspect <- function(audit, cells) {
  found <- cells$suspects[cells$suspects$cause != "not analysed", ]
  if (nrow(found) > 0) {
    c(
      paste0(
        "The rest of their row contradicts ", quantity(nrow(found), "cell"), ": ",
        name_suspects(audit, found), "."
      ),
      "See cell_outliers(x), and check them against the source. They may be real anomalies."
    )
  }
}

name_suspects <- function(audit, found) {
  paste0(
    name_audited_rows(audit, tabulate(found$row, nrow(audit$rows))), ", ",
    name_audited_parts(audit, tabulate(found$part, nrow(audit$parts)))
  )
}
