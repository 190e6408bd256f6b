# The paragraph of a report that says, for a paper, what was done.

report_references <- c(
  "2003" = paste(
    "Mart\u00edn-Fern\u00e1ndez, J. A., Barcel\u00f3-Vidal, C. and Pawlowsky-Glahn, V. (2003).",
    "Dealing with zeros and missing values in compositional data sets using nonparametric",
    "imputation. Mathematical Geology, 35(3), 253-278."
  ),
  "2015" = paste(
    "Mart\u00edn-Fern\u00e1ndez, J. A., Hron, K., Templ, M., Filzmoser, P. and Palarea-Albaladejo,",
    "J. (2015). Bayesian-multiplicative treatment of count zeros in compositional data sets.",
    "Statistical Modelling, 15(2), 134-158."
  )
)

cite <- function(year) paste0("(Mart\u00edn-Fern\u00e1ndez et al., ", year, ")")

count_method_names <- c(
  gbm = "geometric Bayesian-multiplicative", sq = "square root", laplace = "Bayes-Laplace",
  jeffreys = "Jeffreys", perks = "Perks", czm = "count zero multiplicative"
)

model_names <- c(
  lognormal = "a censored lognormal distribution fitted to each part",
  km = "each part's Kaplan-Meier distribution",
  em = "a censored multivariate normal model, fitted by expectation-maximisation",
  mixture = "a mixture of censored multivariate distributions",
  regression = "censored regressions of each part on the others",
  lowrank = "a censored factor model", logistic_normal = "a logistic-normal factor model"
)

methods_blocks <- function(work) {
  if (is.null(work$values$treated)) {
    return(note_block("error", "The paragraph needs the replacement, which could not be made."))
  }
  arguments <- replacement_arguments(work, values = TRUE)
  options <- replacement_arguments(work)
  options <- options[!names(options) %in% c("method", "dl", "missing", "frac")]
  version <- utils::packageVersion("codazero")
  paragraph <- paste(collapse = " ", c(
    if (work$counts) count_sentences(work) else amount_sentences(work, arguments),
    if (length(options) > 0) {
      paste0(
        "The options were ", toString(paste(names(options), "=", lapply(options, deparse1))), "."
      )
    },
    if (!is.null(work$finding)) {
      paste0(
        "In a sensitivity analysis ", cite(if (work$counts) 2015 else 2003), ", ", work$finding, "."
      )
    },
    paste0(
      "All calculations used R ", getRversion(), " and the package codazero ", version,
      " (The codazero developers, 2026)."
    )
  ))
  cited <- vapply(cite(names(report_references)), grepl, NA, paragraph, fixed = TRUE)
  c(text_block(paragraph), list_block(c(
    unname(report_references[cited]),
    paste0(
      "The codazero developers (2026). codazero: ",
      gsub("\\s+", " ", utils::packageDescription("codazero")$Title), ". R package version ",
      version, "."
    )
  )))
}

data_sentence <- function(table, what) {
  size <- dim(table$cells$value)
  paste0(
    "The data were ", what, " of ", quantity(size[2], "part"), " in ", quantity(size[1], "sample")
  )
}

# "12 zeros (3.1% of the cells) were".
cells_were <- function(count, noun, table) {
  share <- percent_text(count / length(table$cells$value))
  paste0(quantity(count, noun), " (", share, " of the cells) ", if (count == 1) "was" else "were")
}

count_sentences <- function(work) {
  zeros <- total_holes(work$table, "zeros")
  method <- work$method
  name <- count_method_names[method]
  how <- switch(method,
    logistic_normal = paste("estimates from", model_names[[method]]),
    gbm = ,
    czm = paste("the", name, "method", cite(2015)),
    paste("the Bayesian-multiplicative method with the", name, "prior", cite(2015))
  )
  c(
    paste0(data_sentence(work$table, "counts"), "."), describe_depths(work),
    if (zeros == 0) "No count was zero.",
    if (zeros > 0) {
      paste0(
        "The ", cells_were(zeros, "zero", work$table), " replaced by ", how,
        ", which keeps the ratios between the other parts."
      )
    }
  )
}

amount_sentences <- function(work, arguments) {
  job <- suppressMessages(quietly(job_for("rounded", work$values$x, arguments)))
  learnt <- suppressMessages(quietly(find_treatment("rounded")$learn(job, NULL)))
  table <- job$table
  after <- suppressMessages(as_table(work$values$treated))
  filled <- table_kinds(table)[which(after$cells$value > 0)]
  count <- function(...) sum(filled %in% kind_code(c(...)))
  unit <- unique(part_units(table$schema))
  c(
    paste0(
      data_sentence(table, "amounts"), if (length(unit) == 1 && nzchar(unit)) paste0(", in ", unit),
      if (is_number(learnt$total)) paste(", closed to", plain_numbers(signif(learnt$total, 6))), "."
    ),
    if (count("observed") == length(filled)) "No value had to be replaced.",
    if (count("rounded") > 0) rounded_sentences(count("rounded"), job, learnt),
    if (count("above", "between") > 0) {
      paste(
        "The", cells_were(count("above", "between"), "value", table),
        "known only to lie above a limit or between two, and replaced within those bounds."
      )
    },
    if (count("missing", "mnar") > 0) missing_sentence(count("missing", "mnar"), job, learnt),
    if (sum(table$stats$part_structural) > 0) "Structural zeros were kept as true absences."
  )
}

rounded_sentences <- function(count, job, learnt) {
  method <- job$fit$method
  closed <- !all(is.na(learnt$total))
  constant <- if (is.null(job$given[["delta"]])) {
    paste(job$fit$options$frac, "times the detection limit")
  } else {
    "a given small value"
  }
  how <- if (method %in% names(model_names)) {
    paste0(
      "the geometric mean below the limit under ", model_names[[method]],
      if (closed) paste(", and the other parts were adjusted multiplicatively", cite(2003))
    )
  } else if (closed) {
    paste("the", sub("fry", "Fry", method), "rule with", constant, cite(2003))
  } else {
    paste0(constant, " ", cite(2003), ", with no change to the measured values")
  }
  by_row <- limits_by_row(job, learnt$limits)
  c(
    paste0("The ", cells_were(count, "non-detect", job$table), " replaced by ", how, "."),
    if (by_row || length(guessed_limits(job, learnt$limits)) > 0) {
      paste0(
        "Where no limit was stated, the smallest measured value of the ",
        if (by_row) "sample" else "part", " stood for it."
      )
    }
  )
}

missing_sentence <- function(count, job, learnt) {
  method <- job$fit$method
  how <- if (method %in% c("em", "mixture", "regression", "lowrank")) {
    paste("estimated by", model_names[[method]])
  } else if (is.null(job$given[["value"]])) {
    paste("replaced by the geometric mean of the part", cite(2003))
  } else {
    paste("replaced by a given value", cite(2003))
  }
  remainder <- !all(is.na(learnt$total)) && !isFALSE(job$fit$options$remainder) &&
    is.null(job$given[["value"]])
  paste0(
    "The ", cells_were(count, "missing value", job$table), " ", how,
    if (remainder) ", and scaled to the remainder where a sample fell short of the total",
    if (!is.null(learnt$bound)) ", and lowered where a sample would have passed the whole", "."
  )
}
