# Writing a file so that a failure leaves an earlier one whole.

# The ending of a `file` that can be written, which is one of the `formats`.
check_destination <- function(file, formats) {
  format <- if (rlang::is_string(file)) tolower(sub(".*[.]", ".", basename(file)))
  if (!isTRUE(format %in% paste0(".", formats))) {
    reject_argument(
      "file", paste("a path that ends in", paste0(".", formats, collapse = " or ")), file
    )
  }
  why <- if (!dir.exists(dirname(file))) {
    "its folder does not exist"
  } else if (dir.exists(file)) {
    "it is a folder"
  } else if (file.exists(file) && file.access(file, 2) != 0) {
    "it is read-only"
  }
  if (!is.null(why)) reject_destination(file, why)
  substring(format, 2)
}

reject_destination <- function(file, why) {
  raise_error("file", c(
    "Cannot write {.val {file}}: {why}.",
    i = "Close it in other programs, or choose another {.arg file}. An earlier file is unchanged."
  ))
}

# write(path) makes the new file beside the old one, whose place it then takes in one step.
replace_file <- function(file, write) {
  target <- normalizePath(file, mustWork = FALSE)
  draft <- tempfile("codazero", dirname(target), sub(".*[.]", ".", basename(file)))
  on.exit(unlink(draft))
  # A full disk and a locked file are only warnings to R.
  failure <- tryCatch(
    {
      write(draft)
      if (file.exists(target)) Sys.chmod(draft, file.mode(target), use_umask = FALSE)
      file.rename(draft, target)
    },
    warning = identity, error = identity
  )
  if (inherits(failure, "codazero_error")) rlang::cnd_signal(failure)
  if (inherits(failure, "condition")) reject_destination(file, conditionMessage(failure))
}

write_utf8 <- function(lines, path) {
  connection <- file(path, "wb")
  on.exit(close(connection))
  writeLines(enc2utf8(lines), connection, useBytes = TRUE)
}

# Text in UTF-8, with any byte that is no character spelt out.
valid_text <- function(text) iconv(enc2utf8(as.character(text)), "UTF-8", "UTF-8", sub = "byte")
