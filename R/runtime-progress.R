# A function of the share of work done, for R code and for ConsoleProgress in C++. The bar is
# created on first use, since most calls end sooner, and closes when `frame` exits.
progress_reporter <- function(label, frame = parent.frame()) {
  force(frame)
  bar <- NULL
  function(fraction) {
    if (isTRUE(getOption("knitr.in.progress"))) {
      return(invisible())
    }
    bar <<- bar %||%
      cli::cli_progress_bar(label, total = 1000, current = FALSE, .envir = frame)
    cli::cli_progress_update(id = bar, set = min(999, floor(1000 * fraction)), .envir = frame)
    invisible()
  }
}
