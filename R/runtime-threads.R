runtime <- new.env(parent = emptyenv())

remember_process <- function() {
  # The package may be loaded for the first time inside a fork.
  is_child <- if (isNamespaceLoaded("parallel")) get0("isChild", asNamespace("parallel"))
  runtime$main_process <- if (is.function(is_child) && is_child()) -1L else Sys.getpid()
}

# OpenMP's thread pool does not survive a fork, so a forked process must stay on one thread.
threads <- function() {
  wanted <- .Options[["codazero.threads"]]
  wanted <- if (is.null(wanted)) 2L else min(check_count(wanted, "options(codazero.threads)"), 256L)
  if (Sys.getpid() == runtime$main_process) as.integer(wanted) else 1L
}

# For one pass over some values. A few thousand take less time than asking for threads.
pass_threads <- function(values) if (length(values) < 5000) 1L else threads()
