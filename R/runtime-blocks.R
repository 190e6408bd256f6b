# Calls fun(block, ...) on each block of rows of a lazy table, loaded, on the user's BiocParallel
# back end. The results go to consume(result, number) in order, as few at a time as there are
# workers. Warnings and messages join the table's pool.
for_each_block <- function(table, fun, ..., consume, label) {
  pool <- table$pool
  table <- bare_table(table)
  table$pool <- table$stats <- NULL
  rows <- nrow(table$values)
  size <- delayed_block_rows(table$values)
  firsts <- seq.int(1L, rows, size)
  backend <- DelayedArray::getAutoBPPARAM()
  workers <- if (is.null(backend)) 1 else BiocParallel::bpnworkers(backend)
  if (workers > 1 && !BiocParallel::bpisup(backend)) {
    backend <- BiocParallel::bpstart(backend)
    on.exit(BiocParallel::bpstop(backend), add = TRUE)
  }
  report <- progress_reporter(label)
  for (wave in split(seq_along(firsts), (seq_along(firsts) - 1) %/% workers)) {
    report((wave[1] - 1) / length(firsts))
    blocks <- lapply(firsts[wave], function(first) {
      subset_table(table, seq.int(first, min(first + size - 1, rows)))
    })
    done <- if (workers > 1) {
      BiocParallel::bplapply(blocks, run_block, fun, list(...), BPPARAM = backend)
    } else {
      lapply(blocks, run_block, fun, list(...))
    }
    for (i in seq_along(wave)) {
      if (!is.null(done[[i]]$error)) reraise(done[[i]]$error)
      for (about in done[[i]]$pooled) add_to_pool(pool, about)
      consume(done[[i]]$value, wave[i])
    }
    # R would otherwise let many dead blocks pile up before it collects them.
    done <- NULL
    if (size * as.double(ncol(table$values)) > 1e6) gc(full = FALSE)
  }
}

# Errors travel as values, because BiocParallel would wrap them in a class of its own.
run_block <- function(block, fun, arguments) {
  block$pool <- new_pool()
  tryCatch(
    list(
      value = do.call(fun, c(list(load_table(block)), arguments), quote = TRUE),
      pooled = as.list(block$pool)
    ),
    codazero_error = function(condition) list(error = condition)
  )
}

reraise <- function(condition) {
  condition$call <- user_call()
  rlang::cnd_signal(condition)
}
