# A data frame that has forgotten its parts, to compare with one that is typed in.
forget_parts <- function(x) {
  attr(x, "coda_schema") <- NULL
  class(x) <- setdiff(class(x), "coda_frame")
  x
}

read_lab <- function(.name, ...) {
  suppressMessages(read_composition(test_path("inputs", "lab", paste0(.name, ".csv")), ...))
}

# The lines are unnamed, and the reader's arguments named.
read_lines <- function(...) {
  given <- list(...)
  named <- nzchar(rlang::names2(given))
  read_text(unlist(given[!named]), args = given[named])
}

read_quietly <- function(...) suppressMessages(read_lines(...))

# Each cell as it prints, such as "<0.5".
shown <- function(column) as.character(as_part(column))

# The value of `code`, which prints the reading and raises nothing else.
expect_only_reading <- function(code) {
  expect_silent(suppressMessages(code, classes = "codazero_message_reading"))
}

doubting <- function(code) suppressWarnings(code, classes = "codazero_warning_strangers")

expect_few_parts <- function(code) {
  expect_warning(suppressMessages(code), class = "codazero_warning_few_parts")
}
