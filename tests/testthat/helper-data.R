# Third-party data live outside the repository: in $CODAZERO_SHARED, or in shared/ beside it.
shared_file <- function(...) {
  folder <- Sys.getenv("CODAZERO_SHARED", test_path("..", "..", "..", "shared"))
  path <- file.path(folder, ...)
  skip_if_not(file.exists(path), paste("shared data not found:", file.path(...)))
  path
}

peer_data <- function(name, package) {
  skip_if_not_installed(package)
  env <- new.env()
  utils::data(list = name, package = package, envir = env)
  env[[name]]
}

close_rows <- function(x, total = 1) total * x / rowSums(x, na.rm = TRUE)

literal_clr <- function(x) log(x) - rowMeans(log(x))

halimba <- function() {
  close_rows(as.matrix(utils::read.csv(shared_file("data", "halimba.csv"))[1:6]))
}

# The 128 zeros of the 2003 paper include two cells that equal the limit.
halimba_censored <- function() {
  x <- as.matrix(utils::read.csv(shared_file("data", "halimba.csv"))[1:6]) / 100
  x[x < 0.01 - 1e-9] <- 0
  x[248, "SiO2"] <- 0
  x[151, "Res"] <- 0
  close_rows(x)
}

random_composition <- function(n, parts, total = 1) {
  x <- matrix(exp(stats::rnorm(n * parts)), n, dimnames = list(NULL, paste0("p", seq_len(parts))))
  close_rows(x, total)
}

# Sets a share of the cells to `hole`, but leaves each row two parts.
punch_holes <- function(x, share, hole = NA) {
  lost <- matrix(stats::runif(length(x)) < share, nrow(x))
  lost[rowSums(!lost) < 2, ] <- FALSE
  x[lost] <- hole
  x
}

random_counts <- function(n, parts, trials = 3 * parts) {
  probabilities <- exp(seq(0, 2.5, length.out = parts))
  x <- t(vapply(
    trials + seq_len(n) %% 17, function(size) stats::rmultinom(1, size, probabilities)[, 1],
    integer(parts)
  ))
  colnames(x) <- paste0("p", seq_len(parts))
  x
}

# Agreement with a figure that is printed to so many decimals.
expect_printed <- function(object, expected, decimals) {
  expect_equal(length(object), length(expected))
  expect_lte(max(abs(as.vector(object) - as.vector(expected))), 0.5001 * 10^-decimals)
}

# Correlated parts: logs with common factors.
factor_composition <- function(n, parts, factors = 2, noise = 0.3) {
  logs <- matrix(stats::rnorm(n * factors), n) %*% matrix(stats::rnorm(factors * parts), factors)
  x <- exp(0.7 * logs + stats::rnorm(n * parts, sd = noise))
  colnames(x) <- paste0("p", seq_len(parts))
  close_rows(x)
}

# Each part but the last is zero under its `share` quantile. The rows are not closed again.
censored_case <- function(truth, share) {
  dl <- apply(truth, 2, stats::quantile, share, names = FALSE)
  dl[length(dl)] <- 0
  list(truth = truth, dl = dl, x = truth * (truth >= rep(dl, each = nrow(truth))))
}

literal_msd <- function(truth, replaced) {
  mean(rowSums((literal_clr(truth) - literal_clr(replaced))^2))
}

# The built data of a plot's layers of one geom, such as "GeomSegment".
built_layers <- function(plot, geom) {
  chosen <- vapply(plot$layers, function(layer) inherits(layer$geom, geom), NA)
  ggplot2::ggplot_build(plot)$data[chosen]
}

expect_draws <- function(plot) {
  withr::local_pdf(NULL)
  expect_no_warning(print(plot))
}

read_text <- function(..., args = list(), bytes = identity, ending = "\n") {
  file <- withr::local_tempfile()
  writeBin(bytes(charToRaw(enc2utf8(paste0(c(...), ending, collapse = "")))), file)
  do.call(read_composition, c(list(file), args))
}

local_two_workers <- function(frame = parent.frame()) {
  skip_on_cran()
  skip_if_not_installed("future")
  previous <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(previous), frame)
}

# For a test that fits by groups, and is not about the warning that goes with it.
by_groups <- function(code) suppressWarnings(code, classes = "codazero_warning_fitted_groups")

# The value of `code`, which must give the package's warning of that `class`.
warned <- function(code, class) {
  expect_warning(value <- code, class = paste0("codazero_warning_", class))
  value
}

# Simulated soils.
soils <- function(n) {
  data.frame(
    Cu = stats::rlnorm(n, 3, 0.4), Zn = stats::rlnorm(n, 4, 0.4), Ni = stats::rlnorm(n, 2, 0.4),
    Cd = stats::rlnorm(n, -1, 0.6)
  )
}

reported <- function(values, dl) {
  ifelse(values < dl, paste0("<", dl), as.character(signif(values, 3)))
}

# Simulated spending. Half of the households buy no wine.
budgets <- function() {
  amounts <- function(typical) stats::rlnorm(60, typical, 0.3)
  data.frame(
    food = amounts(5), rent = amounts(6), travel = amounts(4), wine = amounts(3) * (1:60 %in% 27:58)
  )
}

read_layout <- function(.name, ...) {
  suppressMessages(read_composition(test_path("inputs", "layouts", .name), ...))
}
