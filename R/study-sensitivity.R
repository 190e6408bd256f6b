#' Sensitivity of results to the inserted value
#'
#' Replaces the rounded zeros with each of a range of values, called `delta`, and
#' shows how the results of an analysis change, as Martín-Fernández and others
#' (2003) do. Conclusions that hold over the range do not rest on the replacement.
#'
#' By default `delta` runs from 0.1 to 1 times the detection limit in ten steps, and
#' a cell above a limit from 10 to 1 times that limit. Where parts have different
#' limits, each takes its own, and the column `delta` shows the value for the median
#' limit of the zeros.
#'
#' The runs use your [future::plan()], if you have set one.
#'
#' @section When not to use it:
#' It varies a constant, so it does not cover the model-based methods: see
#' [compare_methods()] and [draw_replacements()].
#'
#' @inheritParams replace_rounded
#' @param x A table with rounded zeros, in any container; for the methods, a
#'   `<coda_sensitivity>`.
#' @param delta Numeric: the values to try, in the units of `x`.
#' @param methods Character: any of `"additive"`, `"multiplicative"`, `"simple"`
#'   and `"fry"`, which [replace_rounded()] describes. In open data they are equal.
#' @param truth `NULL`, or the table before censoring, in any container.
#' @param ... Must be empty.
#' @param clusters Integer from 2 to 12: how many clusters of samples to make, by
#'   Ward's method.
#' @param level Number in (0, 1]: the [coda_atypicality()] above which a row is
#'   atypical.
#' @param measures Character: the columns to plot; by default all that apply.
#' @returns A `<coda_sensitivity>` data frame, one row a method and `delta`:
#'
#' | Column | Meaning |
#' |---|---|
#' | `norm` | the centre's distance from equal parts (the paper plots its square) |
#' | `totvar` | the total variance |
#' | `atypical` | the number of atypical rows; `NA` unless rows outnumber parts |
#' | `moved` | the rows in another cluster than at the method's largest `delta` |
#' | `msd`, `stress` | with `truth`, the [coda_distortion()] |
#' | `centre`, `variation` | lists of each [coda_mean()] and [coda_variation()] |
#' | `atypical_rows`, `cluster` | lists of the atypical rows, and of each row's cluster or `NA` |
#' | `note` | why a run failed, as the additive rule can |
#'
#' Clustering is left out above 10,000 rows, and `variation` above 1,000 parts.
#' Rows with nothing measured are left out, and other missing values are filled as
#' by `missing = "replace"`. `plot()` returns a ggplot, with the truth as a dotted
#' line.
#' @inherit replace_rounded references
#' @family studies
#' @examples
#' study <- study_sensitivity(censor_below(bauxite, 0.01), dl = 0.01, truth = bauxite)
#' study
#' plot(study)
#' study$variation[[20]]
#' @export
study_sensitivity <- function(x, delta = NULL, methods = c("additive", "multiplicative"),
                              truth = NULL, ..., dl = NULL, total = NULL, clusters = 2,
                              level = 0.999, parts = NULL) {
  check_no_dots(...)
  methods <- check_methods(methods, c("additive", "multiplicative", "simple", "fry"))
  clusters <- check_count(clusters, "clusters", 2)
  if (clusters > 12) reject_argument("clusters", "at most 12", clusters)
  settings <- list(clusters = clusters, level = check_fraction(level, "level"))
  job <- job_for("rounded", x, list(dl = dl, total = total, missing = "replace", parts = parts))
  settings$rows <- row_numbers(job$table)
  if (!is.null(truth)) settings$truth <- partner_clr(truth, job$table, parts, "truth")
  job <- drop_empty_rows(new_job(job$fit, bare_table(job$table), job$given))
  check_enough_rows(job$table, 2)
  if (!is.null(structural_mask(job$table))) reject_structural(job$table)
  steps <- delta_steps(job, delta)
  runs <- stack_rows(lapply(methods, function(method) cbind(method, steps$grid)))
  if (!identical(total, "row")) job$fit$options$total <- steps$total
  rows <- with_random_state(map_tasks(
    vctrs::vec_chop(runs), sensitivity_run, job, settings,
    label = "Sensitivity"
  ))
  study <- stack_rows(rows)
  study$moved <- count_moved(study)
  warn_failed_runs(study)
  # write.csv() takes a list column only if it is marked so.
  study[] <- lapply(study, function(column) if (is.list(column)) I(column) else column)
  reference <- if (!is.null(truth)) clr_summary(settings$truth)
  new_result(study, "coda_sensitivity", truth = reference)
}

# The `grid` of values to try, and one `total` for them all.
delta_steps <- function(job, delta) {
  if (is.null(delta)) {
    setting <- scale_setting(job)
    limits <- expand_grid(setting$dl, job$table)
    zeros <- table_kinds(job$table) == kind_code("rounded")
    limit <- stats::median(if (any(zeros)) limits[zeros] else limits, na.rm = TRUE)
    frac <- 1:10 / 10
    return(list(grid = data.frame(delta = limit * frac, frac), total = setting$total))
  }
  if (!is.numeric(delta) || length(delta) == 0 || !all(is.finite(delta) & delta > 0)) {
    reject_argument("delta", "some positive numbers", delta)
  }
  job$given$delta <- matrix(as.double(max(delta)))
  list(grid = data.frame(delta = unique(as.double(delta))), total = quietly(learn_scale(job))$total)
}

sensitivity_run <- function(run, job, settings) {
  job$fit$method <- run$method
  if (is.null(run$frac)) job$given$delta <- matrix(run$delta) else job$fit$options$frac <- run$frac
  outcome <- noting_failure(treated_values(job))
  row <- list(
    method = run$method, delta = run$delta, norm = NA_real_, totvar = NA_real_,
    atypical = NA_integer_, moved = NA_integer_, msd = NA_real_, stress = NA_real_,
    centre = list(NULL), variation = list(NULL), atypical_rows = list(NULL), cluster = list(NULL),
    note = outcome$note
  )
  if (is.null(settings$truth)) row$msd <- row$stress <- NULL
  if (!is.null(outcome$value)) {
    measured <- measure_replaced(outcome$value, job$table, settings)
    row[names(measured)] <- measured
  }
  row
}

# The `table` may lack some of the user's rows, `settings$rows`, by which the results are numbered.
measure_replaced <- function(values, table, settings) {
  dimnames(values) <- list(NULL, table$schema$part_names)
  clr <- cpp_clr(values, threads())
  index <- atypicality(values)
  atypical <- if (!is.null(index)) row_numbers(table)[index > settings$level]
  cluster <- if (nrow(clr) <= 10000 && nrow(clr) >= settings$clusters) {
    tree <- stats::hclust(euclidean_distances(clr), "ward.D2")
    stats::cutree(tree, settings$clusters)[match(settings$rows, row_numbers(table))]
  }
  c(
    as.list(clr_summary(clr)),
    if (!is.null(index)) list(atypical = length(atypical)),
    if (!is.null(settings$truth)) as.list(distortion(settings$truth, clr)),
    list(
      centre = list(close_logs(colMeans(clr))),
      variation = list(if (ncol(clr) <= 1000) new_variation(colMeans(clr), stats::var(clr))),
      atypical_rows = list(atypical), cluster = list(cluster)
    )
  )
}

clr_summary <- function(clr) {
  mean <- colMeans(clr)
  c(norm = sqrt(sum(mean^2)), totvar = sum(sweep(clr, 2, mean)^2) / (nrow(clr) - 1))
}

count_moved <- function(study) {
  clustered <- lengths(study$cluster) > 0
  vapply(seq_len(nrow(study)), function(i) {
    if (!clustered[i]) {
      return(NA_integer_)
    }
    peers <- which(clustered & study$method == study$method[i])
    reference <- study$cluster[[peers[which.max(study$delta[peers])]]]
    counts <- table(reference, study$cluster[[i]])
    sum(counts) - best_agreement(counts)
  }, 0L)
}

# The most rows on which two clusterings agree under any pairing of their labels.
best_agreement <- function(counts) {
  bits <- bitwShiftL(1L, seq_len(ncol(counts)) - 1L)
  # A set s of k columns is written in bits. best[s + 1] is its best pairing with the first k rows.
  best <- integer(2^ncol(counts))
  for (set in seq_len(length(best) - 1)) {
    members <- which(bitwAnd(set, bits) > 0)
    best[set + 1] <- max(best[set - bits[members] + 1] + counts[length(members), members])
  }
  best[length(best)]
}

warn_failed_runs <- function(study) {
  failed <- which(is.na(study$totvar))
  if (length(failed) > 0) {
    raise_warning("failed_runs", c(
      "{length(failed)} of {nrow(study)} runs failed, and {?its/their} results are {.code NA}.",
      x = "{study$note[failed[1]]}"
    ))
  }
}
