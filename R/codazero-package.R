#' codazero: zeros, non-detects, missing values and outliers in compositional data
#'
#' Log-ratios cannot take a zero or a missing value. Find the kind of hole that
#' your table has, and use its verb.
#'
#' @section Which kind of zero do I have?:
#' | The cell is | Example | Use |
#' |---|---|---|
#' | too small to measure or to print | `"<0.5"` in an assay | [replace_rounded()] |
#' | a count that happened to be 0 | a taxon with no reads | [replace_counts()] |
#' | lost | `NA` | [replace_missing()], or [coda_mean()] and [coda_var()] as it is |
#' | truly absent | no alcohol in a budget | [as_part()] with `zeros = "structural"` |
#'
#' @section What next?:
#' | To | Use |
#' |---|---|
#' | read a laboratory file | [read_composition()] |
#' | see where the holes are | [zero_patterns()], [plot_ternary()] |
#' | choose a method | [compare_methods()] |
#' | see how much the replacement matters | [study_sensitivity()], [draw_replacements()] |
#' | treat new rows alike | [predict()][codazero_fit], [step_replace_rounded()] |
#' | take log-ratios | [coda_clr()], [coda_ilr()], [coda_dist()], [plot_biplot()] |
#' | find outliers | [coda_outliers()] |
#' | work with phyloseq, HDF5 and the like | [codazero_containers] |
#' | know where results differ from the papers | [codazero_departures] |
#'
#' @section What every function promises:
#' * Rows are samples and columns are parts. A table comes back in its own
#'   class, with all its rows, columns and names; the input is never modified.
#' * Inserted values are finite and positive, and ratios between observed parts
#'   stay as they were (the additive rule aside).
#' * The order of rows and parts and the number of threads change nothing.
#' * What cannot be done is an error of class `codazero_error`, and of a class
#'   `codazero_error_*` for its cause. Its fields `rows` and `parts` hold all
#'   the rows and parts at fault. Warnings and messages are classed alike.
#'
#' @section Options:
#' `options(codazero.threads = n)` sets the number of threads; the default is
#' two. A forked process, as in [parallel::mclapply()], always uses one.
#'
#' @examples
#' treated <- replace_rounded(assay, missing = "replace")
#' coda_mean(treated)
#' @useDynLib codazero, .registration = TRUE
#' @importFrom Rcpp sourceCpp
#' @importFrom rlang %||%
#' @importFrom stats predict
"_PACKAGE"

#' Where the package departs from the papers
#'
#' Each formula was checked against the papers' own data. These are the places
#' where the printed text and the numbers disagree, or where a paper is silent.
#'
#' @section Rounded zeros (2000, 2003):
#' * Total variance has the divisor n - 1. Formula (7) prints n, but the paper's
#'   0.9718 needs n - 1.
#' * The upper triangles of Tables 2 to 4 are standard deviations, though they
#'   are labelled variances. Table 1 uses quantiles of type 5.
#' * The 128 zeros of Halimba include two cells that equal the limit.
#'   [censor_below()] keeps those, and gives 126.
#' * The atypicality index leaves its row out, which Table 5 needs. Its "99.9"
#'   for row 10 is 99.99.
#' * Rule (6) is applied in the form of (10), so that a row that falls short of
#'   the total is closed too.
#' * The public copy of the Glacial data has 42 rows with zeros, not 41, and the
#'   additive rule moves 16 rows between clusters, not 17.
#'
#' @section Irregular data (2008):
#' * The projection variance as printed is twice too large, since a difference
#'   of two rows has twice their covariance. It is halved, and a pair of rows is
#'   projected on the parts that both have.
#' * The quantile of the largest robust distance comes from a table unless you
#'   ask for a simulation, and rows with holes are judged too.
#'
#' @section Count zeros (2015):
#' * Parts seen in no other row, and rows that (3.1) would turn negative, follow
#'   the rules in [replace_counts()]. The paper has no result for them.
#' * Table 5 has two misprints, mended in [count_scenarios].
#' * Table 7 averages over all 36 scenarios, not the 30 with zeros, and its CZM
#'   column inserts 0.65 / n, not the 0.325 / n of the text.
#' * The sows' SQ and GBM results were computed within treatment groups whose
#'   labels are not public, so they cannot be reproduced.
#'
#' @name codazero_departures
#' @examples
#' # On complete data, the halved projection variance is the ordinary one
#' all.equal(coda_var(bauxite), var(coda_clr(bauxite)))
NULL

.onLoad <- function(libname, pkgname) {
  remember_process()
}
