#' Steps for recipes
#'
#' [replace_rounded()], [replace_counts()], [replace_missing()] and the log-ratio
#' transformations as steps of a [recipes::recipe()]. `prep()` learns limits,
#' totals, priors and models from the training data only, and `bake()` treats any
#' rows with them, as [predict()][codazero_fit] does.
#'
#' The selected columns are the parts of one composition. `step_coda_transform()`
#' puts isometric (ilr), centred (clr) or additive (alr) log-ratios in their
#' place, with names such as `ilr1`, `clr_Cu` or `alr_Cu`.
#'
#' A column with non-detects counts as numeric, for selectors such as
#' [recipes::all_numeric_predictors()], if it is a [`<coda_part>`][as_part], as
#' [read_composition()] makes it. Plain text such as `"<0.5"` does not: select it
#' by name. A step warns if its selector passes over such a column.
#'
#' @section Tuning:
#' `method`, `frac`, `transform` and `basis` may be `tune()`. The default grid
#' has every method, transformation or type of basis, and `frac` from 0.2 to 0.9.
#' Give each a name of your own, as in `tune("fraction")`, to label it in plots.
#'
#' @section The order of steps:
#' Put the replace steps first. Steps that change the parts one by one, such as
#' centring or scaling, destroy their ratios, and the steps of other packages
#' refuse a non-detect or misread it.
#'
#' @param recipe A recipe.
#' @param ... Selectors of the parts, as in [recipes::selections()].
#' @param method String: a method of [replace_rounded()], [replace_counts()] or
#'   [replace_missing()].
#' @param dl Numeric: one detection limit, or one per part, by name or in the
#'   order of the selection. Or `"row"`, for each row's smallest positive value.
#' @param frac Number: the fraction of a limit that a zero gets, in the methods
#'   that insert a constant.
#' @param max_total Number: the most that a filled row may sum to. `NULL` takes
#'   it from the parts' unit.
#' @param remainder Logical: does a value lost from a closed row take what the row
#'   has left? See [replace_missing()].
#' @param covariates A one-sided formula on other columns of the recipe, for the
#'   methods that take one. `bake()` needs those columns too, so the outcome must
#'   not be among them.
#' @param options Named list: further arguments of that function, such as
#'   `missing`, `total`, `adjust` or `robust`.
#' @param transform String: `"ilr"`, `"clr"` or `"alr"`.
#' @param basis For `"ilr"`: a matrix from [coda_basis()], or one of its types as
#'   a string, to be learnt from the training data.
#' @param ref For `"alr"`: a string naming the denominator, by default the last part.
#' @param role String: the role of new columns.
#' @param skip Logical: should `bake()` skip the step?
#' @param id String: the step's identifier.
#' @returns The recipe with the step added. `tidy()` gives a tibble with a row for
#'   each part: `terms`, the `method` or `transform`, and `id`. For a trained
#'   replace step it also has the `zeros`, `missing` and `limit` of its
#'   [summary()][codazero_fit].
#' @examplesIf requireNamespace("recipes", quietly = TRUE)
#' parts <- c("Cu", "Zn", "Pb", "As", "Mo", "Ni")
#' plan <- recipes::recipe(assay[1:40, -1]) |>
#'   step_replace_rounded(dplyr::all_of(parts), options = list(missing = "replace")) |>
#'   step_coda_transform(dplyr::all_of(parts), transform = "clr") |>
#'   recipes::prep()
#' recipes::bake(plan, assay[41:45, ])
#' recipes::tidy(plan, number = 1)
#' @export
step_replace_rounded <- function(recipe, ..., method = "multiplicative", dl = NULL,
                                 options = list(), skip = FALSE,
                                 id = recipes::rand_id("replace_rounded"), frac = 0.65,
                                 max_total = NULL, covariates = NULL, remainder = TRUE) {
  add_replace_step(
    recipe, "rounded", rlang::enquos(...), options, covariates,
    method = method, dl = dl, frac = frac, max_total = max_total, remainder = remainder,
    skip = skip, id = id
  )
}

#' @rdname step_replace_rounded
#' @export
step_replace_counts <- function(recipe, ..., method = "gbm", options = list(), skip = FALSE,
                                id = recipes::rand_id("replace_counts"), frac = 0.65,
                                covariates = NULL) {
  add_replace_step(
    recipe, "counts", rlang::enquos(...), options, covariates,
    method = method, frac = frac, skip = skip, id = id
  )
}

#' @rdname step_replace_rounded
#' @export
step_replace_missing <- function(recipe, ..., method = "multiplicative", options = list(),
                                 skip = FALSE, id = recipes::rand_id("replace_missing"),
                                 max_total = NULL, covariates = NULL, remainder = TRUE) {
  add_replace_step(
    recipe, "missing", rlang::enquos(...), options, covariates,
    method = method, max_total = max_total, remainder = remainder, skip = skip, id = id
  )
}

#' @rdname step_replace_rounded
#' @export
step_coda_transform <- function(recipe, ..., transform = c("ilr", "clr", "alr"), basis = "pivot",
                                ref = NULL, role = "predictor", skip = FALSE,
                                id = recipes::rand_id("coda_transform")) {
  if (is.character(basis)) basis <- check_choice(basis, basis_types(), "basis")
  add_coda_step(
    recipe, "coda_transform", rlang::enquos(...),
    transform = check_tunable(transform, step_transforms, "transform"),
    basis = basis, basis_type = NULL, ref = ref, role = role, skip = skip, id = id
  )
}

step_transforms <- c("ilr", "clr", "alr")

basis_types <- function() eval(formals(coda_basis)$type)

check_tunable <- function(value, choices, name) {
  if (rlang::is_call(value, "tune")) value else check_choice(value, choices, name)
}

add_replace_step <- function(recipe, type, terms, options, covariates, ...) {
  # A data frame would hold the training rows' covariates, and be wrong for all others.
  if (!is.null(covariates) && !rlang::is_formula(covariates, lhs = FALSE)) {
    reject_argument("covariates", "a one-sided formula such as `~ site`", covariates)
  }
  options <- as.list(options)
  # recipes would take a bare formula among a step's fields for a call of tune(), and fail on it.
  options$covariates <- covariates %||% options$covariates
  fields <- list(...)
  # Arguments of the step may stand in `options` too.
  both <- intersect(intersect(names(options), names(fields)), step_arguments)
  both <- both[!vapply(fields[both], rlang::is_call, NA, "tune")]
  fields[both] <- options[both]
  fields$method <- check_tunable(fields$method, names(method_table(type)), "method")
  recipe <- rlang::exec(
    add_coda_step, recipe, paste0("replace_", type), terms, type = type,
    options = options[!rlang::names2(options) %in% names(fields)], fit = NULL, role = NA, !!!fields
  )
  with_subclass(recipe, "codazero_recipe")
}

# The fields of a step that are arguments of its replace function.
step_arguments <- c("method", "dl", "frac", "max_total", "remainder")

add_coda_step <- function(recipe, name, terms, ...) {
  check_installed("recipes", "for its steps")
  if (!inherits(recipe, "recipe")) reject_argument("recipe", "a <recipe>", recipe)
  # An argument of the replace function would be taken for a selector, and fail obscurely.
  named <- setdiff(rlang::names2(terms), "")
  if (length(named) > 0) {
    raise_error("argument", c(
      "This step has no argument {.arg {named}}.",
      i = "Give further arguments in {.code options = list()}."
    ))
  }
  step <- recipes::step(name, terms = terms, trained = FALSE, columns = NULL, ...)
  recipes::add_step(recipe, step)
}
