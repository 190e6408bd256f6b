# Surveys with planted errors, and how well cell_outliers() and its peers find them.
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing(c("mvoutlier", "cellWise"))
# The model was tuned on the surveys of mvoutlier, and never on the last two tables.
amounts <- function(name, columns) {
  x <- unname(as.matrix(as.data.frame(package_data("compositions", name))[columns]))
  x[rowSums(x <= 0) == 0, ]
}
surveys <- c(survey_tables(), list(
  "Llobregat waters (held out)" = amounts("Hydrochem", 7:19),
  "Jura soils (held out)" = amounts("juraset", c("Cd", "Cu", "Pb", "Co", "Cr", "Ni", "Zn"))
))

# A `share` of the cells is made ten times too high or too low.
plant_slips <- function(x, share = 0.01) {
  wrong <- array(FALSE, dim(x))
  wrong[sample(length(x), max(1, round(share * length(x))))] <- TRUE
  x[wrong] <- x[wrong] * 10^sample(c(-1, 1), sum(wrong), replace = TRUE)
  list(x = x, wrong = wrong)
}

# Each makes one case of a survey. A slip may take a cell under its limit, and then counts too,
# unless the true value is under the limit as well, which leaves the table as it should be.
slip_designs <- list(
  "Open" = plant_slips,
  "15% non-detects" = function(x) {
    case <- plant_slips(x)
    case$dl <- censor_at(x, 0.15, total = NA)$dl
    limits <- rep(case$dl, each = nrow(x))
    case$wrong <- case$wrong & pmax(x, case$x) >= limits
    case$x[case$x < limits] <- 0
    case
  },
  "Closed" = function(x) {
    case <- plant_slips(x)
    case$x <- case$x / rowSums(case$x)
    case
  },
  "50 rows" = function(x) plant_slips(x[sample(nrow(x), 50), ])
)

slip_cases <- function(x, design) {
  set.seed(1)
  replicate(if (startsWith(design, "50")) 10 else 1, slip_designs[[design]](x), simplify = FALSE)
}

# The mean, over the wrong cells, of the share of wrong ones among the cells that score as high.
average_precision <- function(score, wrong) {
  score[is.na(score)] <- -Inf
  place <- rank(-score, ties.method = "max")[wrong]
  mean(rank(place, ties.method = "max") / place)
}

# The peers get the logs, with 0.65 of the limit for a non-detect. NULL if they refuse the table.
peer_cells <- function(case, peer) {
  x <- case$x
  x[x == 0] <- 0.65 * rep(case$dl, each = nrow(x))[x == 0]
  logs <- matrix(log(x), nrow(x), dimnames = list(seq_len(nrow(x)), seq_len(ncol(x))))
  score <- flagged <- array(0, dim(x))
  tryCatch(quietly({
    if (peer == "DDC") {
      fit <- cellWise::DDC(logs, list(silent = TRUE))
      score[fit$rowInAnalysis, fit$colInAnalysis] <- abs(fit$stdResid)
      list(score = score, flagged = length(fit$indcells) / length(x))
    } else {
      fit <- cellWise::cellMCD(logs, checkPars = list(silent = TRUE))
      score[] <- abs(fit$Zres)
      list(score = score, flagged = mean(fit$W == 0))
    }
  }), error = function(e) NULL)
}

own_score <- function(case) {
  dl <- if (is.null(case$dl)) 0 else case$dl
  found <- quietly(cell_outliers(case$x, threshold = 0, dl = dl))
  replace(
    array(NA, dim(case$x)), cbind(found$row, as.integer(found$part)), rank(-seq_len(nrow(found)))
  )
}

precisions <- function(x, design) {
  rowMeans(vapply(slip_cases(x, design), function(case) {
    peers <- lapply(c(DDC = "DDC", cellMCD = "cellMCD"), function(peer) {
      if (design == "Open" || peer == "DDC") peer_cells(case, peer)$score
    })
    vapply(c(list(ours = own_score(case)), peers), function(score) {
      if (is.null(score)) NA_real_ else average_precision(score, case$wrong)
    }, 0)
  }, numeric(3)))
}

found <- lapply(stats::setNames(nm = names(slip_designs)), function(design) {
  simplify2array(parallel::mclapply(surveys, precisions, design, mc.cores = 2))
})
table_header(
  "Average precision, 1% of the cells wrong tenfold",
  c("Survey", "DDC", "cellMCD", "Ours", names(slip_designs)[-1])
)
ours <- sapply(found, function(figures) figures["ours", ])
figures <- cbind(t(found$Open[c("DDC", "cellMCD"), ]), ours)
for (name in names(surveys)) table_row(name, sprintf("%.2f", figures[name, ]))
table_row("Mean", sprintf("%.2f", colMeans(figures, na.rm = TRUE)))
targets <- c(0.85, 0.75, 0.75, 0.7)
table_row("Target", "", "", paste0(targets, ", ", sapply(colMeans(ours) >= targets, yes_no)))

set.seed(2)
percent_flagged <- function(x, dl = 0) 100 * nrow(quietly(cell_outliers(x, dl = dl))) / length(x)
clean <- replicate(20, simulate_factors(200, 12) * stats::rlnorm(200, 0, 0.3), simplify = FALSE)
graded <- vapply(surveys, function(x) {
  100 * mean(quietly(coda_outliers(x, method = "mixture"))$grade == "outlier")
}, 0)
# The other rows' replacements, when one cell of the censored part is 1,000 times too high.
moved <- unlist(lapply(surveys, function(x) {
  replicate(10, {
    x <- x[sample(nrow(x), 30), sample(ncol(x), 6)]
    dl <- c(stats::quantile(x[, 1], 0.3, names = FALSE) * 1.0001, numeric(5))
    low <- x[, 1] < dl[1]
    x[low, 1] <- 0
    filled <- function(x) quietly(replace_rounded(x, dl, "em", total = NA))[low, 1]
    spoilt <- replace(x, which(!low)[1], 1000 * x[which(!low)[1]])
    100 * abs(mean(filled(spoilt)) / mean(filled(x)) - 1)
  })
}))
table_header("False alarms and resistance", c("Measure", "Result", "Target", "Met"))
report_at_most("Cells flagged in untouched surveys, %", mean(sapply(surveys, percent_flagged)), 0.7)
censored <- vapply(surveys, function(x) {
  case <- censor_at(x, 0.35, total = NA)
  percent_flagged(case$x, case$dl)
}, 0)
report_at_most("The same with 35% non-detects, worst survey, %", max(censored), 0.7)
report_at_most(
  "Cells flagged in simulated clean tables, %", mean(sapply(clean, percent_flagged)), 0.05
)
report_at_most("Rows graded outliers by `\"mixture\"`, worst survey, %", max(graded), 3)
report_at_most("Move of others' replacements by one cell times 1,000, mean, %", mean(moved), 15)
report_at_most("The same, ninth decile, %", stats::quantile(moved, 0.9), 15)

table_header("Time of `cell_outliers()`")
x <- plant_slips(simulate_factors(2000, 20) * stats::rlnorm(2000))$x
long <- x[rep(1:2000, 4), ] * stats::rlnorm(160000, 0, 0.1)
report_within(
  "2,000 x 20", function() cell_outliers(x), function() peer_cells(list(x = x), "cellMCD"),
  "cellMCD", 0.5
)
report_within(
  "8,000 x 20", function() cell_outliers(long), function() cell_outliers(x), "2,000 rows", 4.5
)
