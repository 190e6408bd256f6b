#' Multiple imputation
#'
#' Completes a table several times, each with random values for its holes and
#' with parameters drawn anew. Analyse each table, and pool by Rubin's rules:
#' with \eqn{m} estimates, the variance is their mean variance plus
#' \eqn{1 + 1/m} times the variance between them.
#'
#' For `"em"`, the parameters come from a Bayesian bootstrap, refitted for each
#' draw, if `x` is the training table. For other rows they come from the
#' posterior that as many complete rows as the fit had would give, which is a
#' little too narrow. For `"logistic_normal"` they come from the variational
#' posterior, and zeros are drawn from the model alone, without the pull toward
#' GBM. It draws from R's random stream.
#'
#' @section When not to use it:
#' The other methods have no distribution, and are an error. The logs of small
#' counts are biased upward, and drawing only the zeros leaves that bias. For
#' intervals on parts with more than a few percent of zeros, use
#' `observed = "draw"`.
#'
#' @param fit A `<codazero_fit>` of method `"em"` or `"logistic_normal"`.
#' @param x A table in any container, as `newdata` is for [predict()][codazero_fit].
#' @param times Integer: the number of tables.
#' @param observed String: `"keep"` the observed cells and their ratios, or, for
#'   counts, `"draw"` them too from their posterior.
#' @inheritParams codazero_fit
#' @returns A list of `times` tables in the class of `x`.
#' @examples
#' set.seed(1)
#' fit <- fit_rounded(assay, method = "em", missing = "replace")
#' tables <- draw_replacements(fit, assay, times = 3)
#' sapply(tables, function(table) mean(log(table$As / table$Ni)))
#' @export
draw_replacements <- function(fit, x, times = 5, ..., observed = c("keep", "draw"),
                              groups = NULL, covariates = NULL) {
  if (!inherits(fit, "codazero_fit")) reject_argument("fit", "a <codazero_fit>", fit)
  if (missing(x)) {
    raise_error("argument", "{.arg x} is needed, because a fit does not hold its table.")
  }
  check_count(times, "times")
  step <- c(keep = "draw", draw = "redraw")[[check_choice(observed, c("keep", "draw"), "observed")]]
  if (step == "redraw" && fit$type != "counts") {
    raise_error("argument", "{.code observed = \"draw\"} is for counts only.")
  }
  fit <- open_fit(fit)
  aligned <- align_to_fit(fit, x, list(...), groups, covariates)
  if (is.null(find_method(fit$type, fit$method)$draw)) {
    raise_error("no_distribution", c(
      "Method {.val {fit$method}} has no distribution to draw from.",
      i = "Fit with {.code method = \"{if (fit$type == 'counts') 'logistic_normal' else 'em'}\"}."
    ))
  }
  job <- load_job(aligned$job)
  report <- progress_reporter("Draws")
  pooling(lapply(seq_len(times), function(i) {
    report((i - 1) / times)
    aligned$restore(apply_fit(job, step))
  }))
}
