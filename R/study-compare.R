#' Which method suits this table?
#'
#' Hides values that are known, lets each method recover them, and ranks the
#' methods by their error. No method wins on every table.
#'
#' | `type` | How values are hidden |
#' |---|---|
#' | `"rounded"` | The limit of each part with zeros is raised past some of its observed values |
#' | `"counts"` | Reads are dropped at random, as in a shallower run |
#' | `"missing"` | Observed cells are masked at random |
#'
#' If the table has no zeros, all parts but the largest get a limit. Closed rows
#' are closed again, so that no method can find a hidden value by subtraction.
#'
#' @section The error:
#' The error is the mean squared Aitchison distance (see [coda_dist()]) between a
#' method's result and the table before hiding. It uses only what is known.
#'
#' * All that is known of an original non-detect is that it lies under its limit.
#'   So every value under that limit is raised to the limit before the tables are
#'   compared. An estimate is then wrong by as much as it exceeds the limit, and is
#'   never wrong for being low.
#' * For counts, the zeros of the thinned table are scored. Their estimates are
#'   scaled up to the full depth, and the limit is one count.
#' * Missing values, structural zeros and cells above or between limits are not
#'   scored.
#'
#' Use [set.seed()] for a repeatable result. The work runs on your [future::plan()], if
#' you have set one, with the same result.
#'
#' @section When it cannot tell:
#' The result says that it cannot tell, in print and in its attribute `doubts`:
#'
#' * between the best method and those that it does not beat by 2% and by two
#'   standard errors of their difference over the rows;
#' * between any methods, with a warning, if over a quarter of the zeros are in parts
#'   that are more than half censored. Only the highest values of such a part can
#'   be hidden, and they may be of another kind than the low ones.
#'
#' @section When not to use it:
#' The errors are those of a harder task than the real one, so read their ratios
#' and not their sizes. A method is never blamed for lying under the original
#' limit, which flatters a constant where a part hardly varies. Nothing in a table
#' shows how far under the limit its zeros really lie. Where that matters, see
#' [study_sensitivity()].
#'
#' @inheritParams replace_rounded
#' @param x A table in any container; for the methods, a `<coda_comparison>`.
#' @param type String: what is to be replaced, which chooses the `replace_*()`
#'   function.
#' @param methods Character: the methods to compare; `NULL` takes all. Or a named
#'   list of lists of arguments, such as
#'   `list(em = list(method = "em"), robust = list(method = "em", robust = TRUE))`.
#' @param ... Named arguments of that function for all the methods, such as `dl`,
#'   `total` or `groups`.
#' @param times Integer: how often to hide values; the errors are averaged.
#' @param hide Number in (0, 1): about what share of the observed values, or of
#'   the counts, to hide. By default 0.25 for rounded zeros, 0.75 for counts and
#'   0.1 for missing values.
#' @returns A `<coda_comparison>` data frame, best first, with `method`, `error`,
#'   its standard error `se` over the rows, a `note` of any warning, and in
#'   `same_as` an earlier method that gave the same tables. Such methods share a
#'   row in `print()` and `plot()`. A method that cannot run has `NA`, and the
#'   reason as its note. `plot()` returns a ggplot.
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
  times <- check_count(times, "times")
  hide <- check_fraction(hide %||% c(rounded = 0.25, counts = 0.75, missing = 0.1)[[type]], "hide")
  if (hide == 1) reject_argument("hide", "under 1", hide)
  contest <- new_contest(x, type, method_arguments(methods, type), list(...), parts)
  hidden <- lapply(seq_len(times), function(i) {
    hiding_for(type)(contest$table, contest$setting, hide, (i - 0.5) / times)
  })
  truth <- known_logs(contest$table, contest$setting, type)
  contenders <- contest$contenders
  runs <- expand.grid(table = seq_len(times), method = seq_along(contenders))
  tasks <- Map(list, table = hidden[runs$table], contender = contenders[runs$method])
  outcomes <- split(map_tasks(tasks, contest_run, truth, label = "Comparing"), runs$method)
  ranking <- c(list(method = names(contenders)), stack_rows(lapply(outcomes, score_outcomes)))
  twin <- first_twins(lapply(outcomes, function(runs) unlist(lapply(runs, `[[`, "signature"))))
  ranking$same_as <- replace(ranking$method[twin], twin == seq_along(twin), NA)
  ranking$error <- ranking$error[twin]
  ranked <- order(ranking$error, twin)
  level <- level_with_best(lapply(outcomes[ranked], row_errors))
  doubts <- c(
    if (type == "rounded") doubt_heavy_censoring(contest$table),
    describe_tie(ranking$method[ranked][level], (twin == seq_along(twin))[ranked][level])
  )
  new_result(lapply(ranking, `[`, ranked), "coda_comparison", doubts = doubts)
}

# Which methods the first does not beat by 2% and by two standard errors of their difference.
level_with_best <- function(errors) {
  best <- errors[[1]]
  vapply(errors, function(own) {
    margin <- max(0.02 * mean(best), 2 * stats::sd(own - best) / sqrt(length(best)))
    isTRUE(mean(own - best) <= margin)
  }, NA)
}

# Methods that gave the same tables are not `distinct`, and make no tie.
describe_tie <- function(methods, distinct) {
  if (sum(distinct) > 1) {
    paste0(
      "The comparison cannot tell ", enumerate("method", methods, most = Inf),
      " apart: their errors are level."
    )
  }
}

# Where over half of a part is censored, the values that can be hidden are its highest ones, which
# may be of another kind than those under the limit.
doubt_heavy_censoring <- function(table) {
  zeros <- colSums(below_limit_mask(table))
  heavy <- which(zeros > count_values(table) & count_values(table) > 0)
  if (sum(zeros[heavy]) <= sum(zeros) / 4) {
    return(NULL)
  }
  doubt <- paste0(
    "The comparison cannot tell which method is best: over half of ",
    enumerate("part", short_labels(part_labels(table))[heavy]),
    " is under the limit, and the values above it do not speak for those."
  )
  raise_about(raise_warning, "cannot_tell", c(
    "{doubt}",
    i = "Leave such parts out, or see with {.fn study_sensitivity} whether the choice matters."
  ), table, parts = heavy)
  doubt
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

# What the methods compete on, from one reading of `x`:
#
#   table       the rows in which something is measured
#   setting     its limits and total, which are the same for every method
#   contenders  for each method a new_contender(), or the `error` that its arguments raise
new_contest <- function(x, type, arguments, shared, parts) {
  of_table <- c("dl", "total", "groups", "parts", "output", "missing")
  if (any(unlist(lapply(arguments, names)) %in% of_table)) {
    raise_error("argument", "{.arg {of_table}} cannot differ between the methods compared.")
  }
  if (type == "counts") shared$output <- "counts"
  if (type == "rounded") shared$missing <- shared$missing %||% "replace"
  shared$parts <- parts
  request <- request_for(type, shared[names(shared) %in% of_table])
  requests <- for_each_method(arguments, function(own) {
    request_for(type, c(own, shared[!rlang::names2(shared) %in% names(own)]))
  })
  # A column that any method takes as a covariate is a part for none of them.
  request$covariates <- list(columns = unlist(lapply(requests, function(one) {
    one$covariates$columns
  })))
  whole <- load_job(read_job(request, x, write = TRUE))
  job <- drop_empty_rows(new_job(whole$fit, bare_table(whole$table), whole$given))
  check_enough_rows(job$table, 3)
  setting <- scale_setting(job)
  contenders <- for_each_method(requests, function(one) {
    if (is.null(one$error)) new_contender(one, whole$table, setting$total) else one
  })
  list(table = job$table, setting = setting, contenders = contenders)
}

# An argument that only some methods take rules out the others, which get their `error` in place of
# a result. An argument that no method takes is a mistake.
for_each_method <- function(methods, step) {
  results <- lapply(methods, function(method) {
    tryCatch(step(method), codazero_error_argument = function(condition) list(error = condition))
  })
  if (!any(vapply(results, function(result) is.null(result$error), NA))) reraise(results[[1]]$error)
  results
}

# A method's `fit`, with its `given` grids and its `design` for the measured rows of the table.
new_contender <- function(request, table, total) {
  rows <- nrow(table$cells$value)
  origin <- table$origin
  design <- read_design(request$covariates, origin$x, origin$container, rows, table$row_names)
  # The limits reach the method in the cells of each table with hidden values.
  given <- as_grids(request$given[names(request$given) != "dl"], table)
  job <- measured_job(new_job(request$fit, revise_table(table, design = design), given))
  job$fit$options$total <- total
  # Rows are closed again after hiding, so their sums say nothing of the hidden values.
  job$fit$options$remainder <- FALSE
  list(fit = job$fit, given = job$given, design = job$table$design)
}

#' @rdname compare_methods
#' @export
print.coda_comparison <- function(x, ...) {
  if (!has_columns(x, c("method", "error", "se", "note"))) {
    return(NextMethod())
  }
  cat("<coda_comparison> mean squared Aitchison distance, best first\n")
  print_columns(shared_rows(x), setdiff(names(x), c("note", "same_as")), digits = 3)
  writeLines(strwrap(attr(x, "doubts"), exdent = 2))
  print_notes(x$method, x$note)
  invisible(x)
}

#' @rdname compare_methods
#' @export
plot.coda_comparison <- function(x, ...) {
  check_result(x, c("method", "error", "se"), "compare_methods")
  remarks <- attr(x, "doubts")
  x <- shared_rows(x)
  ran <- !is.na(x$error)
  if (!all(ran)) remarks <- c(remarks, paste("Could not run:", toString(x$method[!ran])))
  check_some_ran(ran, x[["note"]])
  points <- data.frame(method = factor(x$method, rev(x$method)), error = x$error, se = x$se)[ran, ]
  ggplot2::ggplot(points, ggplot2::aes(.data$error, .data$method)) +
    ggplot2::geom_pointrange(
      ggplot2::aes(xmin = .data$error - .data$se, xmax = .data$error + .data$se),
      colour = palette_colours(1)
    ) +
    ggplot2::expand_limits(x = 0) +
    ggplot2::scale_y_discrete(labels = function(labels) wrap_labels(labels, 24)) +
    ggplot2::labs(
      x = "Mean squared distance, with its standard error", y = NULL,
      caption = if (length(remarks) > 0) paste(strwrap(remarks, 80), collapse = "\n")
    ) +
    theme_codazero()
}

# One row for the methods that gave the same tables.
shared_rows <- function(x) {
  leader <- x$method
  twins <- which(!is.na(x[["same_as"]]))
  leader[twins] <- x[["same_as"]][twins]
  shared <- x[!duplicated(leader), ]
  shared$method <- unname(vapply(split(x$method, factor(leader, unique(leader))), toString, ""))
  shared
}
