# The pieces of a document. They hold plain text and no markup: R/report-html.R and
# R/report-markdown.R escape all of it. Each constructor returns a list of blocks, to be joined by
# c(), and none where there is nothing to show.

new_block <- function(type, ...) list(list(type = type, ...))

text_block <- function(...) {
  text <- paste0(...)
  if (length(text) > 0) new_block("text", text = valid_text(text))
}

list_block <- function(items) if (length(items) > 0) new_block("list", text = valid_text(items))

code_block <- function(lines) new_block("code", text = valid_text(lines))

# `kind` is "message", "warning" or "error". The first of the `lines` says what, the others how.
note_block <- function(kind, lines) new_block("note", kind = kind, text = valid_text(lines))

note_titles <- c(message = "Note", warning = "Warning", error = "Not made")

# The first `most` rows of a data frame, or of a list of columns. Numbers stand to the right.
table_block <- function(columns, most, noun = "row", right = NULL) {
  columns <- Filter(Negate(is.list), Filter(Negate(is.null), as.list(columns)))
  rows <- max(0, lengths(columns))
  if (rows == 0) {
    return(NULL)
  }
  shown <- lapply(columns, function(column) table_text(utils::head(column, most)))
  c(
    new_block(
      "table",
      names = valid_text(names(columns)), cells = unname(shown),
      right = rep_len(right %||% vapply(columns, is.numeric, NA), length(columns))
    ),
    if (rows > most) {
      text_block("The table leaves out ", quantity(rows - most, paste("more", noun)), ".")
    }
  )
}

# Whole numbers keep all their digits, and other numbers three.
table_text <- function(column) {
  text <- if (is_plain_number(column)) {
    ordinary <- column == 0 | (abs(column) >= 1e-4 & abs(column) < 1e12)
    ifelse(
      ordinary, formatC(column, 3, width = 1, format = "fg", big.mark = ","),
      sprintf("%.2e", column)
    )
  } else {
    valid_text(column)
  }
  replace(as.character(text), is.na(column), "")
}

plot_inches <- 6.5

# The plot is drawn at once, so that what it raises belongs to its section. `alt` describes it.
plot_block <- function(plot, alt, height = 4.2) {
  force(plot)
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  draw_png(plot, file, height)
  new_block("plot", png = readBin(file, "raw", file.size(file)), text = alt)
}

draw_png <- function(plot, file, height) {
  previous <- grDevices::dev.cur()
  grDevices::png(file, plot_inches, height, "in", res = 192)
  on.exit({
    grDevices::dev.off()
    if (previous > 1) grDevices::dev.set(previous)
  })
  print(plot)
}
