# The package's promises, for every method in every container.

promise_table <- function(type, total) {
  if (type == "counts") {
    x <- random_counts(40, 6, trials = 25)
  } else {
    x <- random_composition(40, 6) + 0.02
    x <- if (type == "rounded") x * (x > 0.07) else punch_holes(x, 0.1)
    x <- if (is.na(total)) x * 100 * exp(stats::runif(40)) else close_rows(x, total)
  }
  rownames(x) <- paste0("s", 1:40)
  x
}

# Each way to hold a matrix: `wrap` it, and take the `numbers` out again.
promise_containers <- function() {
  frame <- function(convert) {
    list(
      wrap = function(x) convert(data.frame(label = rownames(x), x, row.names = NULL)),
      numbers = function(x) sapply(as.list(x)[-1], as.double)
    )
  }
  with_cells <- function(x) replace(x, -1, lapply(x[-1], as_part))
  list(
    matrix = list(wrap = identity, numbers = identity),
    data.frame = frame(identity),
    coda_part = frame(with_cells),
    tibble = frame(tibble::as_tibble),
    data.table = frame(data.table::as.data.table),
    grouped = frame(function(x) dplyr::group_by(cbind(x[-1], label = 1)[c(7, 1:6)], label)),
    aplus = list(
      wrap = function(x) structure(replace(x + 0, is.na(x), NaN), class = "aplus"),
      numbers = function(x) array(unclass(x), dim(x))
    ),
    otu_table = list(
      wrap = function(x) phyloseq::otu_table(t(x), TRUE),
      numbers = function(x) t(methods::as(x, "matrix"))
    ),
    experiment = list(
      wrap = function(x) SummarizedExperiment::SummarizedExperiment(list(t(x))),
      numbers = function(x) t(SummarizedExperiment::assay(x, "replaced"))
    ),
    sparse = list(
      wrap = function(x) Matrix::Matrix(x, sparse = TRUE), numbers = identity, class = "matrix"
    ),
    delayed = list(wrap = DelayedArray::DelayedArray, numbers = as.matrix)
  )
}

# Calls check(treat, x, case) for every method, on closed and on open data.
for_every_method <- function(check) {
  withr::local_seed(1)
  for (type in c("rounded", "counts", "missing")) {
    for (total in if (type == "counts") NA else c(100, NA)) {
      x <- promise_table(type, total)
      for (method in names(method_table(type))) {
        treat <- switch(type,
          rounded = function(x, scale = 1) replace_rounded(x, 7 * scale, method),
          counts = function(x, scale = 1) replace_counts(x, method, output = "counts"),
          missing = function(x, scale = 1) replace_missing(x, method)
        )
        check(treat, x, list(type = type, method = method, label = paste(type, method, total)))
      }
    }
  }
}

test_that("what goes in comes out, and the input is untouched", {
  packages <- c("dplyr", "data.table", "phyloseq", "SummarizedExperiment", "DelayedArray")
  for (package in packages) skip_if_not_installed(package)
  shape <- function(x) {
    if (isS4(x)) {
      return(dimnames(x))
    }
    attributes(x)[setdiff(sort(names(attributes(x))), ".internal.selfref")]
  }
  for_every_method(function(treat, x, case) {
    expected <- unname(treat(x))
    for (container in promise_containers()) {
      input <- container$wrap(x)
      before <- serialize(input, NULL)
      result <- treat(input)
      expect_identical(serialize(input, NULL), before, info = case$label)
      expect_identical(class(result)[1], container$class %||% class(input)[1], info = case$label)
      expect_identical(shape(result), shape(if (is.null(container$class)) input else x))
      expect_equal(unname(container$numbers(result)), expected, tolerance = 1e-14)
      emptied <- container$wrap(replace(x, row(x) == 3, 0))
      if (!endsWith(case$label, "NA") || case$type == "counts") {
        expect_error(treat(emptied), class = "codazero_error_empty_row")
      }
    }
  })
})

test_that("values are positive, ratios are kept, and whole rows are untouched", {
  for_every_method(function(treat, x, case) {
    result <- treat(x)
    hole <- is.na(x) | x == 0
    expect_true(any(hole) && all(is.finite(result) & result > 0), info = case$label)
    whole <- rowSums(hole) == 0
    expect_identical(result[whole, ], x[whole, ] + 0, info = case$label)
    expect_identical(treat(x[whole, ]), x[whole, ], info = case$label)
    expect_identical(treat(x[0, ]), x[0, ], info = case$label)
    if (case$method != "additive") {
      factors <- replace(result / x, hole, NA)
      spread <- apply(factors, 1, function(row) diff(range(row, na.rm = TRUE)))
      expect_lt(max(spread), 1e-12, label = case$label)
    }
  })
})

test_that("order changes nothing, and scale carries through", {
  for_every_method(function(treat, x, case) {
    result <- treat(x)
    rows <- sample(40)
    parts <- sample(6)
    expect_equal(treat(x[rows, parts]), result[rows, parts], info = case$label)
    expect_identical(withr::with_options(list(codazero.threads = 1), treat(x)), result)
    for (scale in if (case$type != "counts") c(1e-300, 0.01, 37, 1e300)) {
      expect_equal(treat(x * scale, scale) / scale, result, info = case$label)
    }
  })
})

test_that("what cannot be done is a classed error", {
  for_every_method(function(treat, x, case) {
    expect_error(treat(replace(x, 3, -1)), "s3", class = "codazero_error_negative")
    expect_error(treat(replace(x, 3, Inf)), "s3", class = "codazero_error_infinite")
  })
})

test_that("a row with nothing measured does not stop the table, or change the other rows", {
  for_every_method(function(treat, x, case) {
    expected <- treat(x[-3, ])
    x[3, ] <- NA
    expect_warning(result <- treat(x), "s3", class = "codazero_warning_empty_row")
    expect_equal(result[-3, ], expected, info = case$label)
    expect_identical(unname(result[3, ]), rep(NA_real_, 6))
    x[3, ] <- 0
    if (case$type == "counts" || !endsWith(case$label, "NA")) {
      expect_error(treat(x), "s3", class = "codazero_error_empty_row")
    } else {
      expect_equal(unname(treat(x)[3, ]), rep(if (case$type == "rounded") 0.65 * 7 else 0, 6))
    }
  })
})
