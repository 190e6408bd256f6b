#' Replace rounded zeros and non-detects
#'
#' A rounded zero is a part that is present but lies under a detection limit or
#' was rounded away. `replace_rounded()` inserts a small positive value for it
#' and, where rows have a fixed total, makes room by adjusting the other parts.
#' `fit_rounded()` learns the same treatment for use with [predict()].
#'
#' @section Methods that insert a constant:
#' With total \eqn{c}, \eqn{\delta_j} = `frac * dl`, and \eqn{Z} zeros among a
#' row's \eqn{D} parts:
#'
#' * `"multiplicative"`: a zero becomes \eqn{\delta_j}, and an observed part
#'   \eqn{x_j (c - \sum \delta_k) / \sum x_k}. This is the paper's (6) in the
#'   form of its (10), so a row that falls short of the total is closed too.
#' * `"simple"`: \eqn{\delta_j} is inserted and the row is closed, (5).
#' * `"additive"`: a zero becomes \eqn{\delta_j (Z + 1)(D - Z) / D^2}, and the
#'   observed parts of the closed row give up that mass in equal shares, (3).
#'   It distorts their ratios, and is here for comparison.
#' * `"fry"`: the additive rule's value, with the multiplicative adjustment.
#'
#' In open data there is no total to keep, and all four insert \eqn{\delta_j}
#' and change nothing else. With `missing = "replace"` they take the option
#' `value`, as [replace_missing()] does.
#'
#' @section Methods that fit a model:
#' These insert the geometric mean under the limit that a model gives, so every
#' value lies under its limit. Limits may differ by cell.
#'
#' | `method` | Model | Suits |
#' |---|---|---|
#' | `"em"` | normal log-ratios | most tables of up to some hundred parts |
#' | `"regression"` | each pivot coordinate on the others | the same, with wrong cells if `robust` |
#' | `"lowrank"` | a few factors, and noise for each part | any size, and more parts than rows |
#' | `"lognormal"` | each part alone, censored lognormal | parts that are hardly related |
#' | `"km"` | each part alone, Kaplan-Meier | parts with several limits |
#'
#' * `"em"` needs no complete row or column. A row's holes are truncated
#'   jointly, by expectation propagation, and their truncated covariance enters
#'   the next step. `robust = TRUE` makes the rows Student with 4 degrees of
#'   freedom. [draw_replacements()] draws from it.
#' * `"regression"` is the iterative censored regression of the 2015 paper's
#'   section 5 (see [replace_counts()]). `robust = TRUE` makes it MM regression,
#'   except for parts that are half holes or more.
#' * Both shrink the covariance toward that of `"lowrank"`, which counts as
#'   `shrinkage` rows, by default half the number of parts. Tables whose
#'   iterations would take seconds each (some 1,000 parts) are refused.
#' * `"lowrank"` takes at most `rank` factors, by default 10 or half the parts if
#'   that is fewer. The data choose the shrinkage of each, and switch off those
#'   that they do not need.
#' * `"km"` learns only from values observed under a limit. The rest of the mass
#'   goes at `frac` of the lowest limit, so with one limit it inserts `frac * dl`.
#'
#' The first three also fill missing values by their model. They stop when the
#' estimates move by less than `tol` in logs (1e-4; 3e-3 for `"lowrank"`), or
#' with a warning after `max_iter` (1000) iterations. A part that is never
#' observed gets `frac * dl`, with a warning.
#'
#' @section Closed and open data:
#' With `total = NULL`, the rows that have no missing value decide. The data
#' are closed if one constant lies within 1% of the sum of each, allowing for
#' what its zeros may hide, and either that constant is 1, 100 or 1e6 or at
#' least five rows show it. Otherwise they are open. A group too small to show
#' a total takes that of the whole table. The `summary()` of a fit gives the
#' decision.
#'
#' @section Which columns are parts:
#' In a data frame, the numeric and [`<coda_part>`][as_part] columns, and text
#' columns that hold measurements and non-detects, such as `"<0.5"`. Other
#' columns ride along, among them whole numbers typed as text, which are taken
#' for labels unless the whole table is text. Parts come back as plain numbers;
#' a column is a `<coda_part>` only if it still has a hole whose kind or limit
#' a number cannot carry.
#'
#' @section When not to use it:
#' A constant distorts the covariance once more than about a tenth of the cells
#' are zeros: fit a model then, or ask [compare_methods()]. No model can know
#' much about a part that is hardly ever observed. Zeros in counts belong to
#' [replace_counts()], and parts that are truly absent should be marked as
#' structural with [as_part()].
#'
#' @param x A numeric vector (one composition), matrix, data frame or other
#'   [container][codazero_containers]. Rows are samples and columns are parts.
#' @param dl Numeric detection limits in the units of `x`: one number, one per
#'   part (matched by name if named) or a matrix with one per cell. 0 or `NA`
#'   means no limit. Limits that cells state (`"<0.5"`) apply where `dl` gives
#'   none. If `NULL`, a zero without a limit takes its part's smallest observed
#'   value, with a message.
#' @param method String: the method, see below.
#' @param ... Named options of the method. One that it does not use is an error.
#' @param frac Number in (0, 1]: the fraction of the limit to insert.
#' @param delta Numeric, in the shapes of `dl`: the value to insert, in place of
#'   `frac * dl`.
#' @param total Number: the constant that rows are meant to sum to; complete
#'   rows that miss it by more than 5% are an error. `NA` for open data, such as
#'   trace elements in ppm. `NULL` decides from the data.
#' @param missing String: `"keep"` leaves `NA` in place and the row's observed
#'   sum as it was; `"replace"` fills both kinds of hole.
#' @param parts Character, integer or logical vector: the columns that are
#'   parts. `NULL` finds them.
#' @param groups String naming a column, or a vector with one element a row.
#'   Each group is fitted on its own, so the groups must not then be compared: a
#'   warning says so.
#' @param max_total Number: the most that a filled row of open data may sum to.
#'   `NULL` takes it from the parts' unit if that is known, and `Inf` turns it off.
#' @param covariates A one-sided formula on the other columns (or on a container's
#'   sample data), such as `~ site + depth`, or a data frame with a row for each
#'   sample. The mean of a model then depends on them. To test their effect, use
#'   [draw_replacements()]: a single replacement overstates it.
#' @returns `replace_rounded()` returns `x` in its own class, with the zeros
#'   replaced. `fit_rounded()` returns a [`<codazero_fit>`][codazero_fit].
#' @references Martín-Fernández, J. A., Barceló-Vidal, C. and Pawlowsky-Glahn,
#'   V. (2003). Dealing with zeros and missing values in compositional data sets
#'   using nonparametric imputation. *Mathematical Geology*, 35(3), 253-278.
#' @family replacement verbs
#' @examples
#' replace_rounded(c(sand = 0.7, silt = 0.3, clay = 0), dl = 0.01)
#'
#' # Limits come from cells such as "<0.5"
#' head(assay)
#' head(replace_rounded(assay))
#' head(replace_rounded(assay, method = "em", missing = "replace"))
#'
#' fit <- fit_rounded(assay[1:40, ], missing = "replace")
#' summary(fit)
#' predict(fit, assay[41:45, ])
#' @export
replace_rounded <- function(x, dl = NULL, method = "multiplicative", ..., frac = 0.65,
                            delta = NULL, total = NULL, missing = c("keep", "replace"),
                            parts = NULL, groups = NULL, max_total = NULL, covariates = NULL) {
  finish_replace(rounded_job(
    x, dl, method, list(...), frac, delta, total, missing, parts, groups, max_total, covariates,
    write = TRUE
  ))
}

#' @rdname replace_rounded
#' @export
fit_rounded <- function(x, dl = NULL, method = "multiplicative", ..., frac = 0.65,
                        delta = NULL, total = NULL, missing = c("keep", "replace"),
                        parts = NULL, groups = NULL, max_total = NULL, covariates = NULL) {
  finish_fit(rounded_job(
    x, dl, method, list(...), frac, delta, total, missing, parts, groups, max_total, covariates,
    write = FALSE
  ))
}

rounded_job <- function(x, dl, method, options, frac, delta, total, missing, parts, groups,
                        max_total, covariates, write) {
  settings <- list(
    frac = check_fraction(frac, "frac"),
    total = check_total(total),
    max_total = check_max_total(max_total),
    missing = check_choice(missing, c("keep", "replace"), "missing")
  )
  given <- list(delta = delta, value = options[["value"]])
  if (!is.null(given$value) && settings$missing == "keep") {
    raise_error("argument", "{.arg value} is used only with {.code missing = \"replace\"}.")
  }
  options[["value"]] <- NULL
  fit <- new_fit("rounded", method, options, settings, c(given, list(covariates = covariates)))
  read_job(fit, x, c(list(dl = dl), given), parts, groups, covariates, write)
}
