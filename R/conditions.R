# `message` is a cli template written by us. Text from the user reaches it only as the value of
# an expression in braces, which cli does not interpret.
raise_error <- function(class, message, ..., .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = c(paste0("codazero_error_", class), "codazero_error"),
    call = user_call(), .envir = .envir
  )
}

raise_warning <- function(class, message, ..., .envir = parent.frame()) {
  cli::cli_warn(
    message, ...,
    class = c(paste0("codazero_warning_", class), "codazero_warning"), .envir = .envir
  )
}

raise_message <- function(class, message, ..., .envir = parent.frame()) {
  cli::cli_inform(
    message, ...,
    class = c(paste0("codazero_message_", class), "codazero_message"), .envir = .envir
  )
}

# The outermost call into the package on the chain of callers.
user_call <- function() {
  parents <- sys.parents()
  namespace <- environment(user_call)
  frame <- sys.nframe()
  call <- NULL
  while (frame > 0) {
    if (identical(environment(sys.function(frame)), namespace)) call <- sys.call(frame)
    frame <- if (parents[frame] < frame) parents[frame] else 0
  }
  call
}

# Raises a condition about some rows or parts of a table. The template may use {rows} and {parts},
# which read "rows 2 and 5" and "part Cu", and the caller's other variables.
raise_about <- function(raise, class, message, table, rows = NULL, parts = NULL,
                        .envir = parent.frame()) {
  labels <- part_labels(table)
  # A lineage or a sequence would drown the message. The condition's field has the whole names.
  shown <- if (any(nchar(labels[parts], "bytes") > 60)) short_labels(labels) else labels
  about <- list(
    raise = raise, class = class, message = message, envir = .envir,
    rows = if (is.null(table$row_numbers)) unname(rows) else table$row_numbers[rows],
    row_names = table$row_names, parts = labels[parts], shown = shown[parts]
  )
  if (is.null(runtime$pool) || identical(raise, raise_error)) {
    return(raise_described(about))
  }
  about$envir <- mentioned_variables(message, .envir)
  add_to_pool(about)
}

# Only what a template's braces mention is kept: the caller's frame may hold a large table.
mentioned_variables <- function(message, envir) {
  code <- unlist(regmatches(message, gregexpr("[{][^.?{}][^{}]*[}]", message)))
  words <- setdiff(unlist(strsplit(code, "[^A-Za-z0-9_]+")), c("rows", "parts"))
  kept <- new.env(parent = topenv())
  while (!identical(envir, topenv(envir))) {
    list2env(mget(setdiff(intersect(words, ls(envir)), ls(kept)), envir), kept)
    envir <- parent.env(envir)
  }
  kept
}

add_to_pool <- function(about) {
  key <- about$class[1]
  earlier <- runtime$pool[[key]]
  about$rows <- sort(union(earlier$rows, about$rows))
  new <- !about$parts %in% earlier$parts
  about$parts <- c(earlier$parts, about$parts[new])
  about$shown <- c(earlier$shown, about$shown[new])
  runtime$pool[[key]] <- about
}

# The `value` of `code`, and the warnings and messages of raise_about(), `pooled` by class.
collecting <- function(code) {
  outer <- runtime$pool
  runtime$pool <- list()
  on.exit(runtime$pool <- outer)
  list(value = code, pooled = runtime$pool)
}

quietly <- function(code) collecting(code)$value

# Evaluates `code` so that its many groups, blocks or draws raise each condition once, at the end.
pooling <- function(code) {
  if (!is.null(runtime$pool)) {
    return(code)
  }
  done <- collecting(code)
  # Empty rows are set aside first, whichever block holds them.
  for (about in done$pooled[order(names(done$pooled) != "empty_row")]) raise_described(about)
  done$value
}

raise_described <- function(about) {
  words <- list(
    rows = name_rows(about$rows, about$row_names), parts = enumerate("part", about$shown)
  )
  about$raise(
    about$class, about$message,
    rows = about$rows, parts = about$parts,
    .envir = list2env(words, parent = about$envir)
  )
}
