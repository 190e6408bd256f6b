# Runs the benchmarks, or those named as arguments, each in a new process, and puts their tables
# into bench/README.md. Run from the package's root.
source("tools/packages.R")
install_missing(declared(c("Imports", "LinkingTo", "Suggests")))
library_path <- tempfile("library")
dir.create(library_path)
install_checkout(library_path)
Sys.setenv(R_LIBS = paste(c(library_path, .libPaths()), collapse = .Platform$path.sep))

# See details_header().
without_details <- function(lines) {
  table <- cumsum(startsWith(lines, "### "))
  lines[!table %in% table[startsWith(lines, "### Details: ")]]
}

readme <- readLines("bench/README.md")
scripts <- commandArgs(trailingOnly = TRUE)
if (length(scripts) == 0) {
  scripts <- gsub("<!-- | -->", "", grep("^<!-- [^/]", readme, value = TRUE))
}
for (script in scripts) {
  output <- system2(
    file.path(R.home("bin"), "Rscript"), paste0("bench/", script, ".R"), stdout = TRUE
  )
  if (!is.null(attr(output, "status"))) stop("bench/", script, ".R failed", call. = FALSE)
  writeLines(output)
  # A script that installs a package prints its log too.
  tables <- without_details(grep("^([|]|### |$)", trimws(output, "right"), value = TRUE))
  readme <- readLines("bench/README.md")
  marks <- match(paste0("<!-- ", c("", "/"), script, " -->"), readme)
  updated <- c(readme[seq_len(marks[1])], tables, "", readme[marks[2]:length(readme)])
  writeLines(updated, "bench/README.md")
}
