pinned <- readRDS(test_path("fixtures", "pinned.rds"))
pins <- pin_calls()

for (kind in c("rounded", "counts", "missing", "closed")) {
  test_that(paste("results on clean input are those of release 0.1.0:", kind), {
    for (name in grep(paste0("^", kind), names(pinned$results), value = TRUE)) {
      result <- suppressWarnings(
        with_seed_one(pins[[name]]$call(pinned$tables)), "codazero_warning_fitted_groups"
      )
      expected <- pinned$results[[name]]
      expect_identical(attributes(result), attributes(expected), info = name)
      expect_identical(is.na(result), is.na(expected), info = name)
      # Amounts are compared cell by cell as ratios, so that the small inserted ones count in full.
      scale <- if (all(expected >= 0, na.rm = TRUE)) pmax(expected, 1e-300) else 1
      error <- max(abs(result - expected) / scale, na.rm = TRUE)
      expect_lte(error, pins[[name]]$tolerance, label = name)
    }
  })
}
