# Like lapply(tasks, fun, ...), for slow and independent tasks. They run on the user's future plan
# if there is one. Each task has its own random stream, seeded by one draw from the user's, so the
# result does not depend on the workers. `fun` should be a function of the package, not a closure,
# or its environment is sent to every worker.
map_tasks <- function(tasks, fun, ..., label = "Working") {
  report <- progress_reporter(label)
  streams <- task_streams(length(tasks))
  jobs <- Map(list, task = tasks, stream = streams)
  arguments <- list(...)
  workers <- if (isNamespaceLoaded("future")) future::nbrOfWorkers() else 1
  if (workers < 2) {
    return(run_jobs(jobs, fun, arguments, report))
  }
  # Several batches a worker even out the load and move the progress bar.
  batch_of <- seq_along(jobs) %% min(length(jobs), 4 * min(workers, 250))
  batches <- split(jobs, batch_of)
  # A worker is an R session of its own, with its own options.
  wanted <- getOption("codazero.threads")
  futures <- lapply(seq_along(batches), function(i) {
    report((i - 1) / length(batches))
    globals <- list(
      run_jobs = run_jobs, jobs = batches[[i]], fun = fun, arguments = arguments, wanted = wanted
    )
    # The jobs set their own seeds, so future's check for unseeded draws is off.
    with_random_state(future::future(
      rlang::with_options(run_jobs(jobs, fun, arguments), codazero.threads = wanted),
      globals = globals, packages = "codazero", seed = NULL
    ))
  })
  results <- vector("list", length(jobs))
  split(results, batch_of) <- with_random_state(lapply(futures, future::value))
  stats::setNames(results, names(jobs))
}

run_jobs <- function(jobs, fun, arguments, report = identity) {
  results <- lapply(seq_along(jobs), function(i) {
    report((i - 1) / length(jobs))
    with_random_state(
      do.call(fun, c(list(jobs[[i]]$task), arguments), quote = TRUE),
      jobs[[i]]$stream
    )
  })
  stats::setNames(results, names(jobs))
}

draw_seed <- function() sample.int(.Machine$integer.max, 1)

task_streams <- function(n) {
  seed <- draw_seed()
  stream <- with_seed(seed, globalenv()$.Random.seed, kind = "L'Ecuyer-CMRG")
  lapply(seq_len(n), function(i) stream <<- parallel::nextRNGStream(stream))
}

# Evaluates `code` from a fixed seed, whatever generator the user has chosen.
with_seed <- function(seed, code, kind = "Mersenne-Twister") {
  with_random_state({
    set.seed(seed, kind = kind, normal.kind = "Inversion", sample.kind = "Rejection")
    code
  })
}

# Evaluates `code`, from `state` if given, and leaves the user's random stream as it was.
with_random_state <- function(code, state = NULL) {
  global <- globalenv()
  saved <- global$.Random.seed
  kinds <- if (is.null(saved)) RNGkind()
  on.exit({
    if (is.null(saved)) {
      # Without a saved state only RNGkind() brings the generator back; it warns of "Rounding".
      suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
      rm(".Random.seed", envir = global)
    } else {
      global$.Random.seed <- saved
    }
  })
  if (!is.null(state)) global$.Random.seed <- state
  code
}
