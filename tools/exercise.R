# Reaches every compiled function on small tables, for valgrind. With the argument "gctorture",
# repeats each compiled call with a collection at every allocation, and compares the results.
library(codazero)
internal <- asNamespace("codazero")
torture <- identical(commandArgs(trailingOnly = TRUE), "gctorture")
compiled <- ls(internal, pattern = "^cpp_")
reached <- character()

watch <- function(name) {
  original <- internal[[name]]
  function(...) {
    arguments <- list(...)
    first <- !name %in% reached
    reached <<- union(reached, name)
    if (!torture || !first) {
      return(original(...))
    }
    # Matrices are copied, since some are changed in place. A progress bar would take for ever.
    quiet <- lapply(arguments, function(one) {
      if (is.function(one)) identity else if (is.matrix(one)) rlang::duplicate(one) else one
    })
    gctorture(TRUE)
    tortured <- do.call(original, quiet)
    gctorture(FALSE)
    result <- original(...)
    # A sheet is a pointer to memory of its own.
    if (name != "cpp_split_sheet") stopifnot(identical(tortured, result))
    result
  }
}
for (name in compiled) utils::assignInNamespace(name, watch(name), internal)

set.seed(1)
counts <- microbes[1:15, c(1, 38:44)]
gaps <- replace_rounded(assay)
for (method in names(internal$method_table("rounded"))) replace_rounded(assay, method = method)
for (method in names(internal$method_table("counts"))) replace_counts(
  counts, method, output = "clr"
)
for (method in names(internal$method_table("missing"))) replace_missing(gaps, method)
x <- as.matrix(bauxite[1:41, ])
results <- list(
  replace_rounded(assay, method = "regression", robust = TRUE),
  draw_replacements(fit_rounded(assay, method = "em", robust = TRUE), assay, 1),
  draw_replacements(fit_counts(counts, "logistic_normal"), counts, 1),
  replace_counts(Matrix::Matrix(counts, sparse = TRUE)), dirichlet_mean(counts),
  coda_variation(gaps), suppressMessages(coda_outliers(gaps)),
  coda_alr(x), coda_ilr_inv(coda_ilr(x)), coda_ilr(x, coda_basis(x)),
  coda_dist(x), coda_dist(x, x), coda_distortion(x, x^2),
  even_depth(counts), coda_test(gaps, "catchment", permutations = 19),
  replace_rounded(censor_below(x, 0.02), "row"), replace_missing(gaps, max_total = 150)
)

lab <- function(name, ...) read_composition(file.path("tests/testthat/inputs", name), ...)
with_units <- tempfile()
writeLines(c("sample,Cu,Zn", "a,5 ppm,2 ppm", "b,<1 ppm,3 ppm"), with_units)
over <- lab("lab/over-range.csv")
copper <- c(over$Cu, "[1, 2]", "MNAR")
results <- list(
  lapply(names(internal$method_table("rounded")), replace_rounded, x = over, dl = NULL),
  lab("lab/metadata.csv"), lab("lab/long.csv", units = "mg/L"), lab("assay-utf16.txt"),
  lab("lab/certificate.csv", units = "ppm"), lab("lab/unit-column.csv", units = "ppm"),
  read_composition(with_units),
  lab("counts-taxa-in-rows.tsv"), part_names(data.frame(depth = c("<1", "2"), Cu = 1, Zn = 2)),
  format(copper), as.character(copper), sort(copper), unserialize(serialize(copper, NULL)) * 2
)

if (!setequal(reached, compiled)) stop("Not reached: ", toString(setdiff(compiled, reached)))
cat("Reached all", length(compiled), "compiled functions\n")
