# Feeds random cells and damaged files to the installed package, from the root of the checkout:
#   Rscript tools/fuzz.R [rounds] [first seed]
# Each round has its own seed, so a failure is repeated by one round from that seed.
arguments <- as.integer(commandArgs(trailingOnly = TRUE))
rounds <- if (length(arguments) > 0) arguments[1] else 20
first_seed <- if (length(arguments) > 1) arguments[2] else 1

fuzz <- new.env(parent = asNamespace("codazero"))
sys.source("tests/testthat/helper-fuzz.R", fuzz)
files <- fuzz$fuzzable_files("tests/testthat/inputs")

failed <- 0
for (seed in first_seed + seq_len(rounds) - 1) {
  set.seed(seed)
  failures <- c(
    fuzz$fuzz_spellings(2000), fuzz$fuzz_gibberish(20000), fuzz$fuzz_tables(10),
    fuzz$fuzz_files(100, files)
  )
  cat(sprintf("Seed %d: %s\n", seed, encodeString(failures)), sep = "")
  failed <- failed + (length(failures) > 0)
}
cat(sprintf("Fuzzing: %d passed, %d failed\n", rounds - failed, failed))
quit(status = as.integer(failed > 0))
