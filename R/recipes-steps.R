#' Steps for recipes
#'
#' The three verbs and the log-ratio transformations as steps of a
#' [recipes::recipe()]. `prep()` learns limits, totals, priors and models from
#' the training data only, and `bake()` treats any rows with them, as
#' [predict()][codazero_fit] does.
#'
#' The selected columns are the parts of one composition. `step_coda_transform()`
#' puts coordinates in their place, with names such as `clr_Cu`, `alr_Cu` or
#' `ilr1`.
#'
#' @section When not to use it:
#' Put the replace steps before any step that changes the parts one by one, such
#' as centring or scaling, which destroys their ratios.
#'
#' @param recipe A recipe.
#' @param ... Selectors of the parts, as in [recipes::selections()].
#' @param method String: the verb's method.
#' @param dl Numeric: one detection limit, or one per part.
#' @param options Named list: further arguments of the verb, such as `total`,
#'   `output` or `robust`.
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
                                 id = recipes::rand_id("replace_rounded")) {
  add_replace_step(
    recipe, "rounded", rlang::enquos(...), method, c(list(dl = dl), options), skip, id
  )
}

#' @rdname step_replace_rounded
#' @export
step_replace_counts <- function(recipe, ..., method = "gbm", options = list(), skip = FALSE,
                                id = recipes::rand_id("replace_counts")) {
  add_replace_step(recipe, "counts", rlang::enquos(...), method, options, skip, id)
}

#' @rdname step_replace_rounded
#' @export
step_replace_missing <- function(recipe, ..., method = "multiplicative", options = list(),
                                 skip = FALSE, id = recipes::rand_id("replace_missing")) {
  add_replace_step(recipe, "missing", rlang::enquos(...), method, options, skip, id)
}

#' @rdname step_replace_rounded
#' @export
step_coda_transform <- function(recipe, ..., transform = c("ilr", "clr", "alr"), basis = "pivot",
                                ref = NULL, role = "predictor", skip = FALSE,
                                id = recipes::rand_id("coda_transform")) {
  add_coda_step(
    recipe, "coda_transform", rlang::enquos(...),
    transform = check_choice(transform, c("ilr", "clr", "alr"), "transform"),
    basis = basis, ref = ref, role = role, skip = skip, id = id
  )
}

add_replace_step <- function(recipe, type, terms, method, options, skip, id) {
  add_coda_step(
    recipe, c(paste0("replace_", type), "coda_replace"), terms,
    type = type, method = check_choice(method, names(method_table(type)), "method"),
    options = as.list(options), fit = NULL, role = NA, skip = skip, id = id
  )
}

add_coda_step <- function(recipe, classes, terms, ...) {
  check_installed("recipes", "for its steps")
  if (!inherits(recipe, "recipe")) reject_argument("recipe", "a <recipe>", recipe)
  # An argument of the verb would be taken for a selector, and fail obscurely.
  named <- setdiff(rlang::names2(terms), "")
  if (length(named) > 0) {
    raise_error("argument", c(
      "This step has no argument {.arg {named}}.",
      i = "Give further arguments of the verb in {.code options = list()}."
    ))
  }
  step <- recipes::step(classes[1], terms = terms, trained = FALSE, columns = NULL, ...)
  class(step) <- c(paste0("step_", c(classes, "codazero")), "step")
  recipes::add_step(recipe, step)
}

with_selection <- function(step, training, info) {
  step$columns <- unname(recipes::recipes_eval_select(step$terms, training, info))
  step$trained <- TRUE
  step
}

#' @exportS3Method recipes::prep
prep.step_coda_replace <- function(x, training, info = NULL, ...) { # nolint: object_name_linter.
  x <- with_selection(x, training, info)
  if (length(x$columns) > 0) {
    arguments <- c(list(method = x$method, parts = x$columns), x$options)
    x$fit <- finish_fit(verb_job(x$type, training, arguments))
  }
  x
}

#' @exportS3Method recipes::bake
bake.step_coda_replace <- function(object, new_data, ...) { # nolint: object_name_linter.
  if (length(object$columns) == 0) new_data else predict(object$fit, new_data)
}

#' @exportS3Method recipes::prep
prep.step_coda_transform <- function(x, training, info = NULL, ...) { # nolint: object_name_linter.
  x <- with_selection(x, training, info)
  if (x$transform == "ilr" && is.character(x$basis) && length(x$columns) > 0) {
    x["basis"] <- list(if (x$basis != "pivot") coda_basis(training[x$columns], x$basis))
  }
  x
}

#' @exportS3Method recipes::bake
bake.step_coda_transform <- function(object, new_data, ...) { # nolint: object_name_linter.
  if (length(object$columns) == 0) {
    return(new_data)
  }
  match_columns(object$columns, names(new_data))
  # In the order of training, on which pivot coordinates and the default `ref` depend.
  parts <- new_data[object$columns]
  all <- seq_along(parts)
  coordinates <- switch(object$transform,
    ilr = coda_ilr(parts, object$basis, all),
    clr = coda_clr(parts, all),
    alr = coda_alr(parts, object$ref, all)
  )
  if (object$transform != "ilr") {
    names(coordinates) <- paste0(object$transform, "_", names(coordinates))
  }
  others <- new_data[setdiff(names(new_data), object$columns)]
  taken <- intersect(names(others), names(coordinates))
  if (length(taken) > 0) {
    raise_error("names", c(
      "The data already have {enumerate('column', taken)}.",
      i = "Rename it first, or give a {.arg basis} with other column names."
    ))
  }
  vctrs::vec_cbind(others, coordinates)
}

#' @exportS3Method generics::tidy
tidy.step_codazero <- function(x, ...) { # nolint: object_name_linter.
  terms <- if (x$trained) x$columns else recipes::sel2char(x$terms)
  result <- tibble::tibble(terms = terms, !!!x[intersect(c("method", "transform"), names(x))])
  if (!is.null(x[["fit"]])) {
    parts <- summary(x$fit)$parts
    result <- vctrs::vec_cbind(
      result, parts[match(terms, parts$part), -1], .name_repair = "minimal"
    )
  }
  result$id <- rep(x$id, length(terms))
  result
}

#' @exportS3Method generics::required_pkgs
required_pkgs.step_codazero <- function(x, ...) "codazero" # nolint: object_name_linter.

#' @export
print.step_codazero <- function(x, width = max(20, getOption("width") - 35), ...) {
  title <- if (is.null(x[["method"]])) {
    paste(x$transform, "coordinates of ")
  } else {
    paste0("Replacement (", x$type, ", ", x$method, ") in ")
  }
  recipes::print_step(x$columns, x$terms, x$trained, title, width)
  invisible(x)
}
