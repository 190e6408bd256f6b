#' codazero: zeros, non-detects, missing values and outliers in compositional data
#'
#' Assays, microbiome counts and time budgets are compositions: their information
#' lies in the ratios between their parts, so they are analysed as logarithms of
#' ratios. A log-ratio cannot take a zero or a missing value. This package treats
#' them, checks the result, and says what it guessed.
#'
#' @section Start here:
#' | To | Use |
#' |---|---|
#' | read a laboratory or sequencing file | [read_composition()] |
#' | get all that follows as one page | [report_composition()] |
#' | replace non-detects and rounded zeros | [replace_rounded()] |
#' | replace zeros in counts | [replace_counts()] |
#' | fill lost values | [replace_missing()] |
#' | check the replacement | [audit_replacement()] |
#' | see samples and parts in one picture | [plot_biplot()] |
#' | hand the table on | [write_composition()] |
#'
#' @section Which kind of zero do I have?:
#' | The cell is | Example | Use |
#' |---|---|---|
#' | under, over or between limits | `"<0.5"`, `">100"`, a trace | [replace_rounded()] |
#' | a count that happened to be 0 | a taxon with no reads | [replace_counts()], [even_depth()] |
#' | 0 among relative abundances | a MetaPhlAn profile | [replace_rounded()] with `dl = "row"` |
#' | lost | `NA` | [replace_missing()]; [coda_mean()] and [coda_var()] take it as it is |
#' | truly absent | no alcohol in a budget | [as_part()] with `zeros = "structural"` |
#'
#' @section The other functions, by task:
#' * **Prepare a table:** [set_parts()], [part_names()], [part_annotations()],
#'   [pivot_parts()], [lump_parts()], [with_assay()]; for limits in a column,
#'   [as_part()], [part_kind()], [part_limit()], [part_bounds()].
#' * **Describe:** [zero_patterns()], [coda_summary()], [coda_mean()], [coda_var()],
#'   [coda_totvar()], [coda_variation()].
#' * **Find wrong cells and outliers:** [cell_outliers()], [blank_outliers()],
#'   [coda_outliers()], [cluster_outliers()], [coda_atypicality()].
#' * **Choose a method:** [compare_methods()], [study_sensitivity()],
#'   [study_count_priors()], [censor_below()], [coda_distortion()], [dirichlet_mean()].
#' * **Compare groups:** [coda_test()], [even_depth()], [draw_replacements()].
#' * **Treat new rows alike:** [fit_rounded()], [fit_counts()], [fit_missing()] and
#'   [predict()][codazero_fit]; in a recipe, [step_replace_rounded()],
#'   [step_replace_counts()], [step_replace_missing()], [step_coda_transform()].
#' * **Take log-ratios:** [coda_clr()], [coda_alr()], [coda_ilr()], and back with
#'   [coda_clr_inv()], [coda_alr_inv()], [coda_ilr_inv()]; [coda_basis()],
#'   [coda_dist()], [coordinate_states()].
#' * **Compute with compositions:** [coda_close()], [coda_perturb()], [coda_power()],
#'   [coda_inner()], [coda_norm()], [coda_simulate()].
#' * **Draw:** [plot_ternary()], [plot_coordinates()], [plot_dendrogram()]; for a
#'   column with non-detects in ggplot2, [scale_x_coda_part()], [scale_y_coda_part()],
#'   [scale_colour_coda_part()], [scale_fill_coda_part()], [scale_size_coda_part()].
#'
#' [codazero_containers] covers phyloseq, HDF5 and the like, and
#' [codazero_departures] says where results differ from the papers.
#'
#' @section Words:
#' * A **part** is one component of the whole, such as an element or a taxon.
#' * Data are **closed** if every row sums to one total, and **open** otherwise.
#' * A **rounded zero**, or non-detect, is present but under a limit. A
#'   **structural zero** is truly absent.
#' * The **depth** of a sample of counts is its total, such as its number of reads.
#' * A **container** is any class of table that the package takes: see
#'   [codazero_containers].
#' * The **centre** is the geometric mean of each part, scaled to sum to 1. The
#'   **Aitchison distance** between two samples is that of their log-ratios.
#' * The **clr**, **alr** and **ilr** are the centred, additive and isometric
#'   log-ratios of [coda_clr()]. A **balance** is an ilr coordinate that sets one
#'   set of parts against another.
#'
#' @section What every function promises:
#' * Rows are samples and columns are parts. A table comes back in its own
#'   class, with all its rows, columns and names; the input is never modified.
#'   Columns that are not parts come back exactly as they were.
#' * Whenever the package guesses about columns, units or limits, a message says so
#'   and names the argument that overrules the guess.
#' * Inserted values are finite, positive and inside their bounds, and ratios
#'   between observed parts stay as they were (the additive rule aside).
#' * A row with nothing measured does not stop a table. Estimates and plots
#'   leave out the rows that they cannot place, and say so.
#' * The order of rows and parts and the number of threads change nothing.
#' * What cannot be done is an error of class `codazero_error`, and of a class
#'   `codazero_error_*` for its cause. Its fields `rows` and `parts` hold all
#'   the rows and parts at fault. Warnings and messages are classed alike.
#'
#' @section Options:
#' `options(codazero.threads = n)` sets the number of threads; the default is
#' the environment variable `OMP_NUM_THREADS`, or else two. A forked process, as in
#' [parallel::mclapply()], always uses one.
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
#' Each heading gives the year of its paper, and formulas and tables have that
#' paper's numbers.
#'
#' @section Rounded zeros (2003):
#' * Total variance has the divisor n - 1. Formula (7) prints n, but the paper's
#'   0.9718 needs n - 1.
#' * The upper triangles of Tables 2 to 4 are standard deviations, though they
#'   are labelled variances. Table 1 uses quantiles of type 5.
#' * The 128 zeros of the Halimba bauxite data include two cells that equal the limit.
#'   [censor_below()] keeps those, and gives 126.
#' * The atypicality index compares a row with the other rows only, since only that
#'   reproduces Table 5. The table's "99.9" for row 10 should be 99.99.
#' * The multiplicative rule for zeros (formula 6) divides by the row's own sum, as
#'   the rule for missing values (formula 10) does. So a row that falls short of the
#'   total is closed too.
#' * The public copy of the Glacial data of the 2000 paper has 42 rows with zeros,
#'   not 41, and the additive rule moves 16 rows between clusters, not 17.
#'
#' @section Missing values and outliers (2008):
#' * The projection variance as printed is twice too large, since a difference
#'   of two rows has twice their covariance. It is halved, and a pair of rows is
#'   projected on the parts that both have.
#' * The quantile of the largest robust distance comes from a table unless you
#'   ask for a simulation, and incomplete rows are judged too.
#'
#' @section Count zeros (2015):
#' * Parts seen in no other row, and rows that the Bayesian-multiplicative formula
#'   would turn negative, follow the rules in [replace_counts()]. The paper has no result for them.
#' * Table 5 has two misprints, mended in [count_scenarios].
#' * Table 7 averages over all 36 scenarios, not the 30 with zeros. Its column
#'   for the count zero multiplicative method (CZM) inserts 0.65 / n, not the
#'   0.325 / n of the text.
#' * In the example on the behaviour of pigs, the results for the square-root
#'   (SQ) and geometric Bayesian-multiplicative (GBM) priors were computed within
#'   treatment groups whose labels are not public, so they cannot be reproduced.
#'
#' @references
#' Martín-Fernández, J. A., Barceló-Vidal, C. and Pawlowsky-Glahn, V. (2000). Zero
#' replacement in compositional data sets. In *Studies in Classification, Data
#' Analysis, and Knowledge Organization*, 155-160. Springer.
#'
#' Martín-Fernández, J. A., Barceló-Vidal, C. and Pawlowsky-Glahn, V. (2003).
#' Dealing with zeros and missing values in compositional data sets using
#' nonparametric imputation. *Mathematical Geology*, 35(3), 253-278.
#'
#' Bren, M., Tolosana-Delgado, R. and van den Boogaart, K. G. (2008). News from
#' "compositions", the R package. *Proceedings of CoDaWork'08*.
#'
#' Martín-Fernández, J. A., Hron, K., Templ, M., Filzmoser, P. and
#' Palarea-Albaladejo, J. (2015). Bayesian-multiplicative treatment of count zeros
#' in compositional data sets. *Statistical Modelling*, 15(2), 134-158.
#' @name codazero_departures
#' @examples
#' # On complete data, the halved projection variance is the ordinary one
#' all.equal(coda_var(bauxite), var(coda_clr(bauxite)))
NULL

.onLoad <- function(libname, pkgname) {
  remember_process()
}
