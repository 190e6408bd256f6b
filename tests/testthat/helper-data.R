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
