runtime <- new.env(parent = emptyenv())

remember_process <- function() {
  # The package may be loaded for the first time inside a fork.
  is_child <- if (isNamespaceLoaded("parallel")) get0("isChild", asNamespace("parallel"))
  runtime$main_process <- if (is.function(is_child) && is_child()) -1L else Sys.getpid()
}

# OpenMP's thread pool does not survive a fork, so a forked process must stay on one thread.
threads <- function() {
  wanted <- .Options[["codazero.threads"]]
  wanted <- if (is.null(wanted)) default_threads() else check_count(
    wanted, "options(codazero.threads)"
  )
  if (Sys.getpid() == runtime$main_process) as.integer(min(wanted, 256L)) else 1L
}

default_threads <- function() {
  stated <- Sys.getenv("OMP_NUM_THREADS", names = FALSE)
  if (stated == "") 2L else max(1L, strtoi(sub(",.*", "", stated), 10L), na.rm = TRUE)
}

# For one pass over some values. A few thousand take less time than asking for threads.
pass_threads <- function(values) if (length(values) < 5000) 1L else threads()
