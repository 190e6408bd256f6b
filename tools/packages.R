# Installing dependencies and the checkout, with nothing but base R.

if (all(getOption("repos") == "@CRAN@")) {
  options(repos = c(CRAN = "https://cloud.r-project.org"))
}
options(repos = getOption("repos")[getOption("repos") != "@CRAN@"])

# Rscript cannot ask whether to create a personal library, as the console does.
if (file.access(.libPaths()[1], mode = 2) != 0) {
  personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep)[[1]][1]
  dir.create(personal, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(personal, .libPaths()))
}

# fs, which testthat needs, would otherwise look for the system's libuv.
if (!nzchar(Sys.getenv("USE_BUNDLED_LIBUV"))) Sys.setenv(USE_BUNDLED_LIBUV = "1")

cores <- min(4, parallel::detectCores(), na.rm = TRUE)

# The entries of some fields of DESCRIPTION, such as "cli (>= 3.6.0)".
declared <- function(fields) {
  entries <- read.dcf("DESCRIPTION", fields)
  unique(trimws(unlist(strsplit(entries[!is.na(entries)], ","))))
}

package_name <- function(entries) sub("[ (].*", "", entries)

is_installed <- function(entry) {
  name <- package_name(entry)
  minimum <- if (grepl(">=", entry)) gsub(".*>= *|[)]", "", entry) else "0.0"
  nzchar(system.file(package = name)) && utils::packageVersion(name) >= minimum
}

# install.packages() only warns when it fails, so the outcome is checked.
install_missing <- function(entries) {
  lacking <- function() package_name(Filter(Negate(is_installed), entries))
  if (length(lacking()) > 0) utils::install.packages(unique(lacking()), Ncpus = cores)
  if (length(lacking()) > 0) stop("Could not install ", toString(lacking()), call. = FALSE)
}

r_install <- function(folder, library_path, flags = character()) {
  if (!nzchar(Sys.getenv("MAKEFLAGS"))) Sys.setenv(MAKEFLAGS = paste0("-j", cores))
  arguments <- c("CMD", "INSTALL", flags, "-l", shQuote(library_path), shQuote(folder))
  if (system2(file.path(R.home("bin"), "R"), arguments) != 0) {
    stop("Could not install codazero", call. = FALSE)
  }
}

install_checkout <- function(library_path = .libPaths()[1]) {
  r_install(".", library_path, c("--preclean", "--clean"))
}

# The vignettes need the installed package. A copy of the checkout keeps its compiled code for the
# second installation, which R CMD build would compile anew.
install_with_vignettes <- function(library_path = .libPaths()[1]) {
  install_missing(c("knitr", "rmarkdown"))
  copy <- file.path(tempfile(), "codazero")
  dir.create(copy, recursive = TRUE)
  parts <- c("DESCRIPTION", "NAMESPACE", "NEWS.md", "R", "data", "inst", "man", "src", "vignettes")
  file.copy(parts, copy, recursive = TRUE)
  r_install(copy, library_path, "--preclean")
  code <- "invisible(tools::buildVignettes(dir = commandArgs(TRUE), tangle = TRUE))"
  Sys.setenv(R_LIBS = paste(c(library_path, .libPaths()), collapse = .Platform$path.sep))
  if (system2(file.path(R.home("bin"), "Rscript"), shQuote(c("-e", code, copy))) != 0) {
    stop("Installed codazero, but could not build its vignettes", call. = FALSE)
  }
  dir.create(file.path(copy, "inst", "doc"))
  file.copy(Sys.glob(file.path(copy, "vignettes", "*.*")), file.path(copy, "inst", "doc"))
  r_install(copy, library_path)
}
