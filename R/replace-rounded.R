#' Replace non-detects and rounded zeros
#'
#' A rounded zero is a part that is present but lies under a detection limit, as
#' in `"<0.5"`, or was rounded away. `replace_rounded()` inserts a small positive
#' value for it and, where rows have a fixed total, makes room by adjusting the
#' other parts. It also fills cells above a limit (`">100"`) and between two
#' limits, each inside its bounds. `fit_rounded()` learns the same treatment for
#' use with [predict()].
#'
#' @section Methods that insert a constant:
#' Let \eqn{c} be the total, \eqn{\delta_j} = `frac * dl`, and \eqn{Z} the number
#' of zeros among a row's \eqn{D} parts. The rules are those of Martín-Fernández
#' and others (2003).
#'
#' * `"multiplicative"`: a zero becomes \eqn{\delta_j}, and an observed part
#'   \eqn{x_j (c - \sum \delta_k) / \sum x_k}. A row that falls short of the
#'   total is closed on the way.
#' * `"simple"`: \eqn{\delta_j} is inserted and the row is scaled to the total.
#'   Unless `delta` is given, a value that this would take past its limit stays
#'   just under it.
#' * `"additive"`: a zero becomes \eqn{\delta_j (Z + 1)(D - Z) / D^2}, and the
#'   observed parts of the closed row give up that mass in equal shares. It
#'   distorts their ratios, and is here for comparison.
#' * `"fry"`: the additive rule's value, with the multiplicative adjustment. The
#'   paper credits it to Fry, Fry and McLaren (1996).
#'
#' In open data there is no total to keep, and all four insert \eqn{\delta_j}
#' and change nothing else. A cell above a limit gets `limit / frac`, and one
#' between two limits their geometric mean; a closed row with such a cell is
#' always adjusted multiplicatively. With `missing = "replace"` they take the
#' option `value`, as [replace_missing()] does.
#'
#' A constant can be out of place, and a warning then names the part: if it lies
#' above most of the part's measured values, if the part's limits differ so much
#' between rows that the constants would split the table, or if the zeros of a part
#' with no known limit look like [true absences][method_em].
#'
#' @section Methods that fit a model:
#' These insert the geometric mean that a model gives to a cell, given its bounds
#' and the rest of its row. Limits may differ by cell. Each method's page has its
#' equation, its steps and its options.
#'
#' | `method` | Model | Suits |
#' |---|---|---|
#' | [`"mixture"`][method_mixture] | several populations | surveys that mix rocks or soils |
#' | [`"em"`][method_em] | normal log-ratios | one population of up to some hundred parts |
#' | [`"regression"`][method_regression] | each part on the others | gross errors, if `robust` |
#' | [`"lowrank"`][method_lowrank] | a few common factors | any size, and more parts than rows |
#' | [`"lognormal"`][method_univariate] | each part alone, lognormal | hardly related parts |
#' | [`"km"`][method_univariate] | each part alone, Kaplan-Meier | parts with several limits |
#'
#' The first four also fill missing values by their model. A part that is never
#' observed gets the constant, with a warning.
#'
#' @section Limits that are not known:
#' With `dl = NULL`, a zero that states no limit takes its part's smallest
#' observed value. In relative abundances that can be a large share. So where it
#' would make up over 5% of some closed row, and `dl = "row"` would make up less,
#' the guess is `"row"`. A message says which guess was made.
#'
#' A closed row with only two or three parts shows no limit. Where `"row"` would
#' make up over half of it, the limit is lowered until the zeros get 5% together,
#' with a warning.
#'
#' @section Closed and open data:
#' Data are closed if every row sums to one total, such as 100%. Otherwise they
#' are open, as trace elements in ppm are.
#'
#' With `total = NULL`, the complete rows decide. The data are closed if the sum
#' of each, allowing for what its zeros may hide, is within 1% of a customary
#' total: 1, 100, 1000 or 1e6, a day (24, 1440, 86400) or a week (168, 10080).
#' They are also closed if five rows show any other total to six digits.
#' Otherwise they are open, as is a lone row that sums to 24 or 168. A group too
#' small to show a total takes that of the whole table. The `summary()` of a fit
#' gives the decision.
#'
#' `total = "row"` keeps each row's own sum, as for days of unequal length. A row
#' with a missing cell, or one above or between limits, has no such sum, and its
#' measured cells stay.
#'
#' @section A value lost from a closed row:
#' If sand is 33% and clay 27%, the silt is known to be 40%. So the unknown cells of
#' a closed row with a missing value take what the row has left, and the measured
#' cells stay. Zeros get their usual values, and the missing cells share the rest:
#' in proportion to what the method would insert, or as a model finds likely given
#' their sum.
#'
#' The total is one more measurement, as precise as the sums of the complete rows.
#' Where these differ from it only by rounding, it is exact. Where they scatter, as
#' analyses of oxides do, the row's sum is expected at their mean, with their
#' standard deviation (0.5% at least). That says much about a lost major part, and
#' nothing about a trace.
#'
#' A row whose measured parts already reach an exact total was closed without the
#' missing ones. They are scaled down to make room, with a message. But amounts in
#' a unit of mass stay, as does a lone measured part: an oil keeps its 100 g of fat,
#' and its other parts get next to nothing.
#'
#' `remainder = FALSE`, or a `value`, scales the measured parts in every row, by
#' rule (10) of Martín-Fernández and others (2003).
#'
#' @section The most that a row can hold:
#' A food cannot have more than 100 g in 100 g. In open data, `max_total` bounds
#' the sum of every filled row. By default it is the whole in the parts' unit,
#' where their names or [read_composition()] give that: 100 for percent and
#' g/100 g, 1e6 for ppm. Plain grams or milligrams are taken for amounts in 100 g if
#' no cell holds more than that, and the parts of some row come to over half of it.
#'
#' * Measured cells never move. Where the inserted values do not fit, the largest
#'   are lowered to a common level.
#' * A row that has no room left gets a warning. Its unknown cells get their lower
#'   bounds, and share no more than 0.05% of the whole beyond those.
#' * If the measured cells pass the unit's whole by over 1% in a tenth of the rows
#'   (three at least) or in half of them (two at least), some parts overlap, as sugars
#'   do with carbohydrates, and a message says so. The bound then holds for the sum
#'   of the major parts that do not overlap, and for each other cell on its own.
#' * Where the whole is not known, a warning names the rows that filling takes to
#'   over 1.5 times the sum of every complete row.
#'
#' @section Rows with nothing measured:
#' A row that is wholly missing comes back as it is, with a warning. In open data
#' a row of non-detects gets `frac` of its limits from every method. Among closed
#' rows it is an error.
#'
#' @section When not to use it:
#' A constant distorts the covariance once more than about a tenth of the cells
#' are zeros: fit a model then, or ask [compare_methods()]. No model can know
#' much about a part that is hardly ever observed. Zeros in counts belong to
#' [replace_counts()], and parts that are truly absent should be marked as
#' structural with [as_part()]. [audit_replacement()] checks the result.
#'
#' @param x A numeric vector (one composition), matrix, data frame or other
#'   [supported class][codazero_containers]. Rows are samples and columns are parts.
#' @param dl Numeric detection limits in the units of `x`: one number, one per
#'   part (matched by name if named, and otherwise in the order of `parts`, or else
#'   of the columns) or a matrix with one per cell. 0 or `NA` means no limit.
#'   Limits that cells state (`"<0.5"`) apply where `dl` gives none; a message
#'   says if `dl` raises one. The string `"row"` takes each row's
#'   smallest positive value, as suits relative abundances. `NULL` guesses the
#'   limits that are not stated, with a message.
#' @param method String: the method, see below.
#' @param ... Named options of the method. One that it does not use is an error.
#' @param frac Number in (0, 1]: the fraction of the limit to insert.
#' @param delta Numeric, in the shapes of `dl`: the value to insert, in place of
#'   `frac * dl`.
#' @param total Number: the constant that rows are meant to sum to; complete
#'   rows that miss it by more than 5% are an error. `NA` for open data, such as
#'   trace elements in ppm. The string `"row"` keeps each row's own sum. `NULL`
#'   decides from the data.
#' @param missing String: `"keep"` leaves `NA` in place and the row's observed
#'   sum as it was; `"replace"` fills missing values too; `"rounded"` takes `NA` for a
#'   non-detect, as in tables of metabolites.
#' @param parts Character, integer or logical vector: the columns that are
#'   parts. `NULL` takes those that the table remembers, or a guess: see
#'   [set_parts()].
#' @param groups String naming a column, or a vector with one element a row.
#'   Each group is fitted on its own, so the groups must not then be compared: a
#'   warning says so.
#' @param max_total Number: the most that a filled row of open data may sum to.
#'   `NULL` takes it from the parts' unit if that is known, and `Inf` turns it off.
#' @param covariates A one-sided formula on the other columns (or on a container's
#'   sample data), such as `~ site + depth`, or a data frame with a row for each
#'   sample. The mean of a model then depends on them. To test their effect, use
#'   [draw_replacements()]: a single replacement overstates it.
#' @param remainder Logical: should the missing values of a closed row take what the
#'   row has left? `FALSE` scales the measured parts to make room.
#' @returns `replace_rounded()` returns `x` in its own class, with the zeros
#'   replaced. A column comes back as plain numbers, unless it still holds a
#'   structural zero or another cell that a number cannot express (see
#'   [as_part()]). `fit_rounded()` returns a [`<codazero_fit>`][codazero_fit].
#' @references Martín-Fernández, J. A., Barceló-Vidal, C. and Pawlowsky-Glahn,
#'   V. (2003). Dealing with zeros and missing values in compositional data sets
#'   using nonparametric imputation. *Mathematical Geology*, 35(3), 253-278.
#' @family replacement functions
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
                            delta = NULL, total = NULL, missing = c("keep", "replace", "rounded"),
                            parts = NULL, groups = NULL, max_total = NULL, covariates = NULL,
                            remainder = TRUE) {
  request <- rounded_request(
    dl, method, list(...), frac, delta, total, missing, parts, groups, max_total, covariates,
    remainder
  )
  finish_replace(read_job(request, x, write = TRUE))
}

#' @rdname replace_rounded
#' @export
fit_rounded <- function(x, dl = NULL, method = "multiplicative", ..., frac = 0.65,
                        delta = NULL, total = NULL, missing = c("keep", "replace", "rounded"),
                        parts = NULL, groups = NULL, max_total = NULL, covariates = NULL,
                        remainder = TRUE) {
  request <- rounded_request(
    dl, method, list(...), frac, delta, total, missing, parts, groups, max_total, covariates,
    remainder
  )
  finish_fit(read_job(request, x, write = FALSE))
}

rounded_request <- function(dl, method, options, frac, delta, total, missing, parts, groups,
                            max_total, covariates, remainder) {
  settings <- list(
    frac = check_fraction(frac, "frac"),
    total = check_total(total),
    max_total = check_max_total(max_total),
    missing = check_missing(missing),
    remainder = check_flag(remainder, "remainder")
  )
  given <- list(delta = delta, value = options[["value"]])
  if (!is.null(given$value) && settings$missing != "replace") {
    raise_error("argument", "{.arg value} is used only with {.code missing = \"replace\"}.")
  }
  options[["value"]] <- NULL
  fit <- new_fit("rounded", method, options, settings, c(given, list(covariates = covariates)))
  new_request(fit, c(list(dl = dl), given), parts, groups, covariates)
}

check_missing <- function(missing) {
  # A wrapper may have copied the default from when there were two choices.
  if (identical(missing, c("keep", "replace"))) missing <- "keep"
  check_choice(missing, c("keep", "replace", "rounded"), "missing")
}
