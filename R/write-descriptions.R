# What write_composition() adds to a file so that it reads back the same. R/read-described.R undoes
# it.

# "[part, ppm]", "[text]".
describe_column <- function(role, unit = "") {
  sprintf("[%s%s]", role, ifelse(nzchar(unit), paste0(", ", unit), ""))
}

description_pattern <- "^\\[(part|number|text|row names)(?:, (.+))?\\]$"

# The last sheet of a workbook has a row for each column: its name, and its description.
description_sheet <- "columns"

# An apostrophe keeps a spreadsheet from taking text for a formula, and the reader from trimming its
# spaces or taking it for missing. Text that looks guarded already is guarded once more.
guarded_start <- "(*UCP)^(?='*(?:[-=+@\\s]|$))"
guarded_end <- "(*UCP)(\\s'*)"

# Without `formulas`, only for the reader's sake: text in a workbook is marked as text.
guard_text <- function(text, formulas) {
  start <- grepl(guarded_start, text, perl = TRUE) & (formulas | !grepl("^[-=+@]", text))
  text[start] <- paste0("'", text[start])
  sub(paste0(guarded_end, "\\z"), "\\1'", text, perl = TRUE)
}

unguard_text <- function(text) {
  text <- sub(paste0(guarded_end, "'\\z"), "\\1", text, perl = TRUE)
  start <- startsWith(text, "'") & grepl(guarded_start, text, perl = TRUE)
  replace(text, start, substring(text[start], 2))
}
