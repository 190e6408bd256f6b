# All of a file's faults come in one error, so that one more call is enough.

# A function that finds fault with some cells of a column, if there are any. Its message says
# {cell}, and may use the `spellings` of all such cells and the values in `...`. `text()` and
# `places()` give each cell's.
cell_rejecter <- function(name, text, places, place = "line") {
  function(rows, class, message, ...) {
    rows <- which(rows)
    if (length(rows) == 0) {
      return(invisible())
    }
    cell <- paste0(
      encodeString(strtrim(text()[rows[1]], 60), quote = "\""), " in ", place, " ",
      places()[rows[1]], ", column ", name, ","
    )
    add_fault(list(
      class = class, message = message, values = list(cell = cell, ...), texts = text()[rows],
      rows = places()[rows], parts = name
    ))
  }
}

add_fault <- function(fault) {
  if (is.null(runtime$faults)) raise_faults(list(fault))
  runtime$faults <- c(runtime$faults, list(fault))
}

# An error in `code` is a fault, after which the reader can go on.
deferring <- function(code) tryCatch(code, codazero_error = add_fault)

# The value of `code`, or one error with every fault that it met.
pooling_faults <- function(code) {
  outer <- runtime$faults
  runtime$faults <- list()
  on.exit(runtime$faults <- outer)
  # What follows from a faulty cell is no news.
  value <- withCallingHandlers(
    deferring(code),
    error = function(condition) {
      if (!inherits(condition, "codazero_error") && length(runtime$faults) > 0) {
        raise_faults(runtime$faults)
      }
    },
    warning = function(condition) if (length(runtime$faults) > 0) tryInvokeRestart("muffleWarning")
  )
  if (length(runtime$faults) > 0) raise_faults(runtime$faults)
  value
}

raise_faults <- function(faults) {
  kinds <- vapply(faults, function(fault) fault$message[[1]], "")
  errors <- lapply(split(faults, match(kinds, kinds)), function(alike) {
    if (inherits(alike[[1]], "error")) alike[[1]] else rlang::catch_cnd(raise_cell_faults(alike))
  })
  if (length(errors) == 1) rlang::cnd_signal(errors[[1]])
  field <- function(get) unique(unlist(lapply(errors, get), use.names = FALSE))
  texts <- paste0(seq_along(errors), ". ", vapply(errors, conditionMessage, ""))
  rlang::abort(
    paste(c(paste("The table has", length(errors), "faults."), texts), collapse = "\n"),
    class = c(field(function(error) class(error)[1]), "codazero_error"), call = user_call(),
    rows = field(function(error) error$rows), parts = field(function(error) error$parts),
    use_cli_format = FALSE
  )
}

raise_cell_faults <- function(faults) {
  field <- function(name) unlist(lapply(faults, `[[`, name))
  first <- faults[[1]]
  parts <- unique(field("parts"))
  spellings <- strtrim(utils::head(unique(field("texts")), 20), 60)
  values <- c(first$values, list(
    spellings = deparse1(spellings), more = quantity(length(field("rows")) - 1, "more cell"),
    columns = if (length(parts) > 1) paste0(", in ", enumerate("column", parts, most = 12)) else ""
  ))
  more <- if (length(field("rows")) > 1) c(i = "The same goes for {more}{columns}.")
  raise_error(
    first$class, c(first$message[1], more, first$message[-1]),
    rows = unique(field("rows")), parts = parts, .envir = list2env(values, parent = topenv())
  )
}
