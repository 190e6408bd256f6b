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
  about <- list(
    raise = raise, class = class, message = message, envir = .envir,
    rows = if (is.null(table$rows)) unname(rows) else table$rows[rows],
    row_names = table$row_names, parts = part_labels(table)[parts]
  )
  if (is.null(table$pool) || identical(raise, raise_error)) {
    return(raise_described(about))
  }
  # Only what the template mentions is kept: the caller's frame may hold a large table.
  words <- unlist(strsplit(message, "[^A-Za-z0-9_]+"))
  needed <- setdiff(intersect(words, ls(.envir)), c("table", "rows", "parts"))
  about$envir <- list2env(mget(needed, .envir), parent = topenv())
  add_to_pool(table$pool, about)
}

add_to_pool <- function(pool, about) {
  earlier <- pool[[about$class]]
  about$rows <- sort(union(earlier$rows, about$rows))
  about$parts <- union(earlier$parts, about$parts)
  assign(about$class, about, envir = pool)
}

# A table with a `pool` collects its warnings and messages, so that many groups raise each once.
new_pool <- function() new.env(parent = emptyenv())

raise_pooled <- function(pool) {
  for (class in ls(pool)) raise_described(pool[[class]])
}

raise_described <- function(about) {
  words <- list(
    rows = name_rows(about$rows, about$row_names),
    parts = enumerate("part", about$parts)
  )
  about$raise(
    about$class, about$message,
    rows = about$rows, parts = about$parts,
    .envir = list2env(words, parent = about$envir)
  )
}

name_rows <- function(rows, row_names = NULL) {
  labels <- row_names[rows] %||% rows
  enumerate("row", ifelse(is.na(labels) | labels == "", rows, labels))
}

# Names where parts have them, positions otherwise.
part_labels <- function(table) {
  labels <- table$names %||% character(ncol(table$values))
  unnamed <- is.na(labels) | !nzchar(labels)
  labels[unnamed] <- (table$columns %||% seq_along(labels))[unnamed]
  labels
}

# "row 3", "rows 3 and 7", "rows 1, 2, 3, 4, 5 and 20 more".
enumerate <- function(noun, items, most = 5) {
  count <- length(items)
  if (count > most + 1) items <- c(items[seq_len(most)], paste(count - most, "more"))
  last <- length(items)
  if (last > 1) items <- paste(paste(items[-last], collapse = ", "), "and", items[last])
  paste0(noun, if (count != 1) "s", " ", items)
}
