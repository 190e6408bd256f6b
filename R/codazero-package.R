#' codazero: zeros, non-detects and missing values in compositional data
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

.onLoad <- function(libname, pkgname) {
  remember_process()
}
