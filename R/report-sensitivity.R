# The section of a report that says whether the inserted value, or the prior, matters.

sensitivity_blocks <- function(work) {
  attempt(work, {
    if (total_holes(work$table, "zeros") == 0) {
      text_block(
        "There are no zeros, so there is no inserted value to vary.",
        if (anyNA(work$table$cells$value)) {
          " For the uncertainty that missing values bring, see draw_replacements()."
        }
      )
    } else if (work$counts) {
      prior_blocks(work)
    } else {
      delta_blocks(work)
    }
  })
}

# The study of the 2003 paper. In open data its two rules are the same.
delta_blocks <- function(work) {
  arguments <- given_as(work, c("dl", "total"))
  if (!isTRUE(work$values$audit$closed)) arguments$methods <- "multiplicative"
  absent <- work$table$stats$part_structural > 0
  if (any(absent)) arguments$parts <- part_labels(work$table)[!absent]
  # The additive rule is only there for comparison, and the table notes its failures.
  study <- withCallingHandlers(
    run(work, study <- study_sensitivity(x, !!!arguments)),
    codazero_warning_failed_runs = function(condition) invokeRestart("muffleWarning")
  )
  runs <- study[study$method == "multiplicative", ]
  check_some_ran(!is.na(runs$totvar), runs$note)
  moved <- max(-1, runs$moved, na.rm = TRUE)
  rows <- nrow(work$table$cells$value)
  work$finding <- paste0(
    "with 0.1 to 1 times the detection limit inserted, ", describe_variances(runs$totvar),
    if (moved == 0) ", and no sample changed between two clusters",
    if (moved > 0) paste(", and up to", moved, "of", rows, "samples changed between two clusters")
  )
  work$verdict <- describe_verdict("inserted value", runs$totvar, work$finding, moved / rows)
  c(
    text_block(work$verdict),
    if (any(absent)) text_block("The study leaves out the parts that have structural zeros."),
    plot_block(run(work, plot(study)), "Results against the inserted value"),
    result_blocks(study, most_report_rows)
  )
}

prior_blocks <- function(work) {
  priors <- c("gbm", "sq", "laplace", "jeffreys", "perks", "czm")
  run(work, priors <- !!priors)
  variances <- run(work, variances <- sapply(priors, function(prior) {
    filled <- replace_counts(x, prior)
    sum(coda_dist(filled, coda_mean(filled))^2) / !!(nrow(work$table$cells$value) - 1)
  }))
  work$finding <- paste(
    "under five priors and the count zero multiplicative rule,", describe_variances(variances)
  )
  work$verdict <- describe_verdict("prior", variances, work$finding)
  names <- count_method_names[priors]
  c(
    text_block(work$verdict),
    table_block(list(method = priors, name = names, "total variance" = variances), Inf),
    attempt(work, {
      run(work, set.seed(1))
      ranking <- run(work, ranking <- compare_methods(x, "counts", priors))
      c(
        text_block("To rank the methods, counts were dropped at random and then recovered."),
        result_blocks(ranking, Inf),
        plot_block(run(work, plot(ranking)), "The error of each method", 2.8)
      )
    })
  )
}

describe_variances <- function(variances) {
  ends <- table_text(range(variances, na.rm = TRUE))
  paste("the total variance ran from", ends[1], "to", ends[2])
}

# Clusters may change for a trifle where the samples form none, so they get a verdict of their own.
describe_verdict <- function(choice, variances, finding, moved = 0) {
  verdict <- if (max(variances, na.rm = TRUE) > 1.1 * min(variances, na.rm = TRUE)) {
    "matters"
  } else if (moved > 0.05) {
    "matters for a clustering, but little for the variance"
  } else {
    "matters little"
  }
  paste0("The choice of the ", choice, " ", verdict, ": ", finding, ".")
}
