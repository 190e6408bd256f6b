# Saves a fit of every method, <coda_part> columns and a data frame that remembers its parts, in the
# installed package's format, for the tests.
# A released fixture stays as it is: this only adds the methods that it lacks.
library(codazero)
internal <- asNamespace("codazero")
file <- paste0("tests/testthat/fixtures/format-", internal$current_format_version, ".rds")
saved <- if (file.exists(file)) {
  readRDS(file)
} else {
  list(
    fits = list(), part = as_part(c("12.5", "<0.5", "n.d.", "SZ", NA, "MNAR")),
    bounded = as_part(c(">100", "[0.5, 2]")), frame = set_parts(assay[1:3, ], Cu:Pb)
  )
}

add <- function(name, fit, newdata) {
  if (is.null(saved$fits[[name]])) {
    saved$fits[[name]] <<- list(fit = fit, newdata = newdata, result = predict(fit, newdata))
  }
}
counts <- microbes[, 35:44] + rep(c(9L, 0L), c(40, 360))
gaps <- replace_rounded(assay)
for (method in names(internal$method_table("rounded"))) {
  add(
    paste("rounded", method), fit_rounded(assay, method = method, missing = "replace"), assay[1:9, ]
  )
}
for (method in names(internal$method_table("counts"))) {
  add(paste("counts", method), fit_counts(counts, method), counts[1:9, ])
}
for (method in names(internal$method_table("missing"))) {
  add(paste("missing", method), fit_missing(gaps, method), gaps[1:9, ])
}
closed <- censor_below(bauxite[1:60, ], 0.01)
add("closed", fit_rounded(closed, 0.01, "em", robust = TRUE), closed[1:9, ])
add("grouped", fit_rounded(gaps, 1, groups = "catchment", missing = "replace"), assay[1:9, ])
add("given prior", fit_counts(counts, "sq", prior = 1:10 / 55, output = "clr"), counts[1:9, ])
for (method in c("em", "mixture", "lowrank")) {
  fit <- fit_missing(gaps, method, covariates = ~catchment, max_total = 1000)
  add(paste("covariates", method), fit, gaps[1:9, ])
}
add("by row", fit_rounded(closed, "row"), closed[1:9, ])

dir.create(dirname(file), showWarnings = FALSE)
saveRDS(saved, file, version = 2)
