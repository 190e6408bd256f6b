#' Which method suits this table?
#'
#' Hides values that are known, lets each method recover them, and ranks the
#' methods by their error. No method wins on every table.
#'
#' | `type` | How values are hidden |
#' |---|---|
#' | `"rounded"` | The limit of each part with zeros is raised past some of its observed values |
#' | `"counts"` | Each count is thinned binomially |
#' | `"missing"` | Observed cells are masked at random |
#'
#' If the table has no zeros, all parts but the largest get a limit. The error
#' is the mean squared Aitchison distance to the table before hiding. The cells
#' that were zeros all along must be scored too, or methods that insert too much
#' would win. They stand at what `"lowrank"` or `"logistic_normal"` estimates
#' from the table as it is. Missing values are not scored.
#'
#' It draws from R's random stream. The work runs on your [future::plan()], if
#' you have set one, with the same result.
#'
#' @section When not to use it:
#' The errors are those of a harder task than the real one, so read them as a
#' ranking. Nothing in a table shows how far under the limit its zeros really
#' lie, so the more zeros it has, the more the ranking leans toward the
#' model-based methods. Where that matters, see [study_sensitivity()].
#'
#' @inheritParams replace_rounded
#' @param x A table in any container; for the methods, a `<coda_comparison>`.
#' @param type String: the kind of hole, which chooses the verb.
#' @param methods Character: the methods to compare; `NULL` takes all. Or a named
#'   list of lists of arguments, such as
#'   `list(em = list(method = "em"), robust = list(method = "em", robust = TRUE))`.
#' @param ... Named arguments of the verb for all the methods, such as `dl`,
#'   `total` or `groups`.
#' @param times Integer: the number of ways of hiding to average over.
#' @param hide Number in (0, 1): about what share of the observed values, or of
#'   the counts, to hide. By default 0.15, 0.6 and 0.1 for the three types.
#' @returns A `<coda_comparison>` data frame, best first, with `method`, `error`,
#'   its standard error `se` over the rows, and a `note` of any warning. A method
#'   that cannot run has `NA`, and the reason as its note. `plot()` returns a
#'   ggplot.
#' @family studies
#' @examples
#' set.seed(1)
#' comparison <- compare_methods(assay, methods = c("multiplicative", "lognormal", "em"))
#' comparison
#' plot(comparison)
#' @export
compare_methods <- function(x, type = c("rounded", "counts", "missing"), methods = NULL, ...,
                            times = 5, hide = NULL, parts = NULL) {
  type <- check_choice(type, c("rounded", "counts", "missing"), "type")
  check_count(times, "times")
  hide <- check_fraction(hide %||% c(rounded = 0.15, counts = 0.6, missing = 0.1)[[type]], "hide")
  if (hide == 1) reject_argument("hide", "under 1", hide)
  contest <- new_contest(x, type, method_arguments(methods, type), list(...), parts)
  hidden <- lapply(seq_len(times), function(i) {
    hiding_for(type)(contest$job$table, contest$setting, hide, (i - 0.5) / times)
  })
  truth <- reference_logs(contest$job, contest$setting$total)
  runs <- expand.grid(table = seq_len(times), method = seq_along(contest$fits))
  tasks <- Map(list, table = hidden[runs$table], contender = contest$fits[runs$method])
  outcomes <- split(map_tasks(tasks, contest_run, truth, label = "Comparing"), runs$method)
  ranking <- stack_rows(lapply(outcomes, score_outcomes))
  ranking <- c(list(method = names(contest$fits)), ranking)
  new_result(lapply(ranking, `[`, order(ranking$error)), "coda_comparison")
}

# A named list with each contender's arguments.
method_arguments <- function(methods, type) {
  choices <- names(method_table(type))
  if (!is.list(methods)) {
    methods <- check_methods(methods %||% choices, choices)
    return(lapply(stats::setNames(nm = methods), function(method) list(method = method)))
  }
  labels <- rlang::names2(methods)
  if (length(methods) == 0 || any(labels == "") || !all(vapply(methods, is.list, NA))) {
    reject_argument("methods", "names of methods, or a named list of lists of arguments", methods)
  }
  methods
}

# The `job`, its `setting` with limits and total settled, and the `fits` that will compete on it.
new_contest <- function(x, type, contenders, shared, parts) {
  of_table <- c("dl", "total", "groups", "parts", "output", "missing")
  if (any(unlist(lapply(contenders, names)) %in% of_table)) {
    raise_error("argument", "{.arg {of_table}} cannot differ between the methods compared.")
  }
  if (type == "counts") shared$output <- "counts"
  if (type == "rounded") shared$missing <- shared$missing %||% "replace"
  shared["parts"] <- list(parts)
  job <- verb_job(type, x, shared[names(shared) %in% of_table])
  kept <- which(job$table$stats$row_sum > 0)
  job <- drop_empty_rows(new_job(job$fit, bare_table(job$table), job$given))
  check_enough_rows(job$table, 3)
  setting <- scale_setting(job)
  jobs <- lapply(contenders, function(own) {
    tryCatch(
      {
        own <- suppressMessages(suppressWarnings(verb_job(type, x, utils::modifyList(shared, own))))
        own <- subset_job(own, kept)
        own$fit$options$total <- setting$total
        list(fit = own$fit, given = own$given[names(own$given) != "dl"], design = own$table$design)
      },
      codazero_error_argument = function(condition) list(error = condition)
    )
  })
  # An argument that no method takes is a mistake. One that only some take rules out the others.
  if (all(vapply(jobs, has_columns, NA, "error"))) reraise(jobs[[1]]$error)
  list(job = job, setting = setting, fits = jobs)
}

# The logs that count as true: the observed ones, and a model's estimates for the zeros.
reference_logs <- function(job, total) {
  logs <- log(job$table$cells$value)
  type <- job$fit$type
  if (type == "missing" || total_holes(job$table, "zeros") == 0) {
    return(logs)
  }
  fit <- if (type == "counts") {
    counts_fit("logistic_normal", list(), NULL, NULL, TRUE, 0.65, 0.5, "counts")
  } else {
    settings <- list(frac = 0.65, total = total, missing = "keep")
    new_fit("rounded", "lowrank", list(), settings, list())
  }
  completed <- noting_failure(treated_values(new_job(fit, job$table, job$given)))$value
  if (is.null(completed)) logs else log(completed)
}

# Each row's squared distance to the truth, on the parts that the truth has.
contest_run <- function(task, truth) {
  if (!is.null(task$contender$error)) {
    return(list(note = condition_note(task$contender$error)))
  }
  table <- revise_table(task$table, design = task$contender$design)
  noting_failure({
    difference <- log(treated_values(new_job(task$contender$fit, table, task$contender$given))) - truth
    difference[!is.finite(difference)] <- NA
    rowSums((difference - rowMeans(difference, na.rm = TRUE))^2, na.rm = TRUE)
  })
}

# One method's row of the result, from its runs.
score_outcomes <- function(runs) {
  distances <- lapply(runs, `[[`, "value")
  failed <- lengths(distances) == 0
  notes <- vapply(if (any(failed)) runs[failed] else runs, `[[`, "", "note", USE.NAMES = FALSE)
  by_row <- if (any(failed)) NA_real_ else Reduce(`+`, distances) / length(runs)
  list(
    error = mean(by_row), se = stats::sd(by_row) / sqrt(length(by_row)),
    note = notes[!is.na(notes)][1]
  )
}

#' @rdname compare_methods
#' @export
print.coda_comparison <- function(x, ...) {
  if (!has_columns(x, c("method", "error", "se", "note"))) {
    return(NextMethod())
  }
  cat("<coda_comparison> mean squared Aitchison distance, best first\n")
  print_columns(x, setdiff(names(x), "note"), digits = 3)
  print_notes(x$method, x$note)
  invisible(x)
}

#' @rdname compare_methods
#' @export
plot.coda_comparison <- function(x, ...) {
  check_result(x, c("method", "error", "se"), "compare_methods")
  ran <- !is.na(x$error)
  points <- data.frame(method = factor(x$method, rev(x$method)), error = x$error, se = x$se)[ran, ]
  ggplot2::ggplot(points, ggplot2::aes(.data$error, .data$method)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(xmin = .data$error - .data$se, xmax = .data$error + .data$se),
      colour = palette_colours(1)
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(
      x = "Mean squared distance, with its standard error", y = NULL,
      caption = if (!all(ran)) paste("Could not run:", toString(x$method[!ran]))
    ) +
    theme_codazero()
}
