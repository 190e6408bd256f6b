# Whether coda_test() keeps its level on real tables, what power it has, and how right
# coda_summary() is.
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing("mvoutlier")
runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 400)[1])
shared <- function(name) {
  file.path(Sys.getenv("CODAZERO_SHARED", "../shared"), "real", paste0("gingival-", name, ".tsv"))
}
gingival <- read_composition(
  shared("counts"), samples = shared("samples"), annotations = shared("taxonomy"), quiet = TRUE
)
reads <- as.matrix(gingival[part_names(gingival)])
surveys <- survey_tables()

# Some rows and eight parts of one of the surveys.
soil <- function(rows = 60) {
  x <- surveys[[sample(length(surveys), 1)]]
  x <- x[sample(nrow(x), rows), sample(ncol(x), 8)]
  `colnames<-`(x, paste0("p", 1:8))
}
two <- rep(1:2, each = 30)
# The first three parts get limits, which are `factors` of their quantile at `share`.
censored <- function(x, share, factors = 1) {
  x <- as.data.frame(x)
  x[1:3] <- lapply(x[1:3], function(values) {
    dl <- stats::quantile(values, share, names = FALSE) * rep_len(factors, length(values))
    as_part(values * (values >= dl), dl = dl)
  })
  x
}
test <- function(...) quietly(coda_test(..., permutations = 199))
repeated <- function(run) {
  do.call(rbind, parallel::mclapply(seq_len(runs), function(i) {
    set.seed(i)
    run()
  }, mc.cores = 2))
}
thinned <- function(x, shares) array(stats::rbinom(length(x), x, shares), dim(x), dimnames(x))

null_cases <- list(
  "Two laboratories' limits" = function() {
    test(censored(soil(), 0.5, rep(c(0.2, 1), each = 30)), two)
  },
  "One group diluted threefold" = function() test(censored(soil() / c(1, 3)[two], 0.3), two),
  "Five samples of each of 12 subjects" = function() {
    subject <- rep(1:12, each = 5)
    x <- soil(12)[subject, ] * stats::rlnorm(480, 0, 0.2)
    test(censored(x, 0.2), two, subjects = subject)
  },
  "Pairs" = function() {
    x <- soil(30)[c(1:30, 1:30), ] * stats::rlnorm(480, 0, 0.2)
    test(censored(x, 0.2), two, subjects = c(1:30, 1:30))
  },
  "A confounder" = function() {
    depth <- stats::rnorm(60, two)
    x <- soil() * exp(outer(depth, c(0.7, -0.5, numeric(6))))
    test(censored(x, 0.3), two, covariates = data.frame(depth))
  },
  "A trend" = function() test(censored(soil(), 0.3), stats::rnorm(60)),
  "Gingival counts, 12 shallow and 48 deep" = function() {
    groups <- rep(1:2, c(12, 48))
    test(thinned(reads[sample(76, 60), ], c(0.1, 1)[groups]), groups, counts = TRUE)
  },
  "Gingival counts, confounded with the site" = function() {
    above <- gingival$site == "supragingival_plaque"
    groups <- stats::runif(76) < ifelse(above, 0.75, 0.25)
    test(reads, groups, covariates = data.frame(above), counts = TRUE)
  }
)
percent <- function(shares) sprintf("%.1f%%", 100 * shares)
table_header(
  paste("No difference, in", runs, "runs"),
  c("Case", "Rejected at 5%", "Any q under 0.05", "At most 7.5%", "Intervals cover")
)
for (name in names(null_cases)) {
  rates <- colMeans(repeated(function() {
    found <- null_cases[[name]]()
    parts <- found$parts[!is.na(found$parts$lower), ]
    c(found$p.value <= 0.05, any(parts$q_value < 0.05), mean(parts$lower < 0 & parts$upper > 0))
  }))
  table_row(name, percent(rates[1:2]), yes_no(all(rates[1:2] <= 0.075)), percent(rates[3]))
}

halved <- colMeans(repeated(function() {
  x <- soil()
  x[two == 2, 1] <- x[two == 2, 1] / 2
  found <- test(censored(x, 0.3), two)
  own <- found$parts[found$parts$part == "p1", ]
  c(test(x, two)$p.value <= 0.05, found$p.value <= 0.05, own$lower < -log(2) & own$upper > -log(2))
}))
table_header("Real differences", c("Measure", "Result", "Target", "Met"))
table_row(
  "One part halved, three 30% censored: power, and that of the uncensored table",
  paste(percent(halved[2:1]), collapse = " of "),
  "80% of it", yes_no(halved[2] >= 0.8 * halved[1])
)
table_row(
  "Its interval covers", percent(halved[3]), "92% to 98%", yes_no(abs(halved[3] - 0.95) <= 0.03)
)

blooming <- colMeans(repeated(function() {
  x <- reads[sample(76, 60), ]
  bloom <- sample(order(-colSums(x))[1:20], 3)
  x[two == 1, bloom] <- thinned(x[two == 1, bloom], 0.1)
  parts <- test(x, two, counts = TRUE)$parts
  found <- parts$part[which(parts$q_value <= 0.05)]
  sum(!found %in% colnames(x)[bloom]) / max(1, length(found))
}))
table_row(
  "Three common gingival taxa change tenfold: false findings at q = 0.05", percent(blooming),
  "at most 7.5%", yes_no(blooming <= 0.075)
)

# Aerobes belong above the gum, and anaerobes below.
oxygen <- part_annotations(gingival)$taxon_annotation
expected <- stats::setNames(c(aerobic = 1, anaerobic = -1)[oxygen], colnames(reads))
directions <- function(taxa, effects, q) {
  agree <- (sign(effects) * expected[taxa])[which(q <= 0.1)]
  c(sum(agree == 1, na.rm = TRUE), sum(agree == -1, na.rm = TRUE))
}
table_header("Gingival taxa at q = 0.1", c("Method", "Right direction", "Wrong direction"))
ours <- vapply(1:20, function(seed) {
  set.seed(seed)
  parts <- quietly(coda_test(gingival, "site"))$parts
  directions(parts$part, parts$estimate, parts$q_value)
}, numeric(2))
table_row("`coda_test()`, mean of 20 seeds", rowMeans(ours))
clr <- quietly(replace_counts(reads, output = "clr"))
figures <- sapply(
  summary(stats::lm(clr ~ gingival$site)), function(fit) stats::coef(fit)[2, c(1, 4)]
)
table_row(
  "Linear model on the clr after GBM",
  directions(colnames(reads), figures[1, ], stats::p.adjust(figures[2, ], "BH"))
)
if (requireNamespace("MicrobiomeStat", quietly = TRUE)) {
  linda <- quietly(
    MicrobiomeStat::linda(t(reads), data.frame(site = gingival$site), formula = "~ site")
  )
  linda <- linda$output[[1]]
  table_row("LinDA", directions(row.names(linda), linda$log2FoldChange, linda$padj))
}

errors <- unlist(lapply(surveys, function(x) {
  case <- censor_at(x, 0.3, total = NA)
  100 * abs(coda_summary(case$x, dl = case$dl)$mean / colMeans(x) - 1)
}))
table_header("`coda_summary()` at 30% censoring", c("Measure", "Result", "Target", "Met"))
report_at_most("Error of the mean, average of the surveys' parts, %", mean(errors), 5)
report_at_most("The same, worst part, %", max(errors), 5)

set.seed(1)
x <- simulate_counts(250, 200)
groups <- rep(1:2, 125)
table_header("Time of `coda_test()`")
report_within(
  "250 x 200 counts, 999 permutations", function() quietly(coda_test(x, groups)),
  function() vegan::adonis2(stats::dist(log(x + 0.5) - rowMeans(log(x + 0.5))) ~ groups),
  "adonis2", 0.5
)
