# The work of a report. Every result comes from a line of code that is run here and then shown, so
# the two cannot differ. The environment holds:
#
#   values     the variables of that code
#   code       its lines so far, and the `comment` that is to head the next ones
#   given      the user's arguments, and `arguments` the code that stands for each
#   said       the notes so far, which later steps would repeat
#   file       NULL, or the file to read; `name` is what the table is called, or NULL
#   method     the method, which the first section settles along with `counts` and the `table`
#   verdict    whether the choice of the inserted value matters
new_work <- function(x, given, written, method) {
  work <- rlang::new_environment(list(
    values = new.env(parent = topenv()), code = "library(codazero)", given = given, method = method
  ))
  work$arguments <- Map(argument_code, names(given), given, written[names(given)], list(work))
  if (rlang::is_string(x)) {
    work$file <- x
    work$name <- basename(x)
  } else {
    work$values$x <- x
    if (is_short_code(written$x)) work$name <- deparse1(written$x)
    same <- identical(written$x, quote(x))
    work$code <- c(
      work$code, "", "# x is the table that was given",
      if (!same && !is.null(work$name)) code_lines(call("<-", quote(x), written$x))
    )
    if (same) work$name <- NULL
  }
  work
}

# A dot stands for the left side of a pipe, and do.call() puts whole tables into a call.
is_short_code <- function(code) {
  is.language(code) && !"." %in% all.names(code) && length(deparse(code, 100, nlines = 2)) == 1
}

# A short value stands in the code as it is. A long one gets a variable, from the code that the user
# wrote for it if there is any.
argument_code <- function(name, value, written, work) {
  if (length(deparse(value, 100, nlines = 2)) == 1) {
    return(value)
  }
  assign(name, value, work$values)
  source <- if (is_short_code(written)) written else value
  if (!identical(source, as.name(name))) {
    work$code <- c(work$code, code_lines(call("<-", as.name(name), source)))
  }
  as.name(name)
}

code_lines <- function(code) {
  control <- c("keepNA", "niceNames", "showAttributes", "digits17")
  trimws(deparse(code, 75, backtick = TRUE, control = control), "right")
}

# The value of `code`, in which `!!` and `!!!` put values and arguments. It is kept if it runs.
run <- function(work, code) {
  code <- rlang::enexpr(code)
  value <- eval(code, work$values)
  heading <- if (!is.null(work$comment)) c("", paste("#", work$comment))
  work$code <- c(work$code, heading, code_lines(code))
  work$comment <- NULL
  value
}

# The code of those of the user's arguments that have one of the `names`.
given_as <- function(work, names) work$arguments[intersect(names(work$arguments), names)]

# The `blocks`, after notes of the messages and warnings that making them raised. An error becomes a
# note too, unless it is of a `fatal` class.
attempt <- function(work, blocks, fatal = character()) {
  notes <- NULL
  note <- function(kind, condition) {
    lines <- strsplit(cli::ansi_strip(valid_text(conditionMessage(condition))), "\n")[[1]]
    lines <- sub("^\\s*([ix*\u2139\u2716\u2022] )?", "", lines[nzchar(trimws(lines))])
    key <- paste(kind, paste(lines, collapse = " "))
    if (length(lines) > 0 && (kind == "error" || !key %in% work$said)) {
      notes <<- c(notes, note_block(kind, lines))
    }
    work$said <- c(work$said, key)
    NULL
  }
  made <- tryCatch(
    withCallingHandlers(blocks,
      warning = function(condition) {
        note("warning", condition)
        tryInvokeRestart("muffleWarning")
      },
      codazero_message = function(condition) {
        note("message", condition)
        tryInvokeRestart("muffleMessage")
      }
    ),
    error = function(condition) {
      if (inherits(condition, fatal)) stop(condition) else note("error", condition)
    }
  )
  c(notes, made)
}

# The variables of the code that run() evaluates.
utils::globalVariables(c("x", "treated"))
