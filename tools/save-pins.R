# Saves what the installed package gives for each call of tests/testthat/helper-pins.R. The file
# pins the results of release 0.1.0, so run this only with that release installed.
library(codazero)
stopifnot(utils::packageVersion("codazero") == "0.1.0")
source("tests/testthat/helper-data.R")
source("tests/testthat/helper-pins.R")
# That release always did what `remainder = FALSE` does.
replace_missing <- function(..., remainder) codazero::replace_missing(...)
fit_missing <- function(..., remainder) codazero::fit_missing(...)
tables <- with_seed_one(pin_tables())
results <- lapply(pin_calls(), function(pin) with_seed_one(pin$call(tables)))
saveRDS(
  list(tables = tables, results = results), "tests/testthat/fixtures/pinned.rds",
  version = 2, compress = "xz"
)
