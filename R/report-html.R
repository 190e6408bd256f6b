# Blocks (see R/report-blocks.R) as one page that needs no other file, no script and no pandoc.

html_page <- function(report) {
  titles <- escape_html(vapply(report$sections, `[[`, "", "title"))
  ids <- names(report$sections)
  title <- escape_html(report$title)
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    html_tag("title", title),
    "<style>", readLines(system.file("report.css", package = "codazero")), "</style>",
    "</head>", "<body>", "<header>", html_tag("h1", title), html_tag("p", escape_html(report$made)),
    "<nav>", sprintf("<a href=\"#%s\">%s</a>", ids, titles), "</nav>", "</header>", "<main>",
    unlist(Map(function(id, title, section) {
      blocks <- unlist(lapply(section$blocks, html_block))
      c(sprintf("<section id=\"%s\">", id), html_tag("h2", title), blocks, "</section>")
    }, ids, titles, report$sections), use.names = FALSE),
    "</main>", "</body>", "</html>"
  )
}

html_block <- function(block) {
  text <- escape_html(block$text)
  switch(block$type,
    text = html_tag("p", text),
    list = c("<ul>", html_tag("li", text), "</ul>"),
    code = html_tag("pre", html_tag("code", paste(text, collapse = "\n"))),
    note = c(
      sprintf("<div class=\"note %s\">", block$kind),
      html_tag(
        "p", c(paste(html_tag("strong", paste0(note_titles[block$kind], ":")), text[1]), text[-1])
      ),
      "</div>"
    ),
    table = html_table(block),
    plot = sprintf("<img alt=\"%s\" src=\"data:image/png;base64,%s\">", text, base64(block$png))
  )
}

html_table <- function(block) {
  rows <- length(block$cells[[1]])
  class <- ifelse(block$right, " class=\"number\"", "")
  cells <- Map(html_tag, "td", lapply(block$cells, escape_html), class, USE.NAMES = FALSE)
  header <- paste(html_tag("th", escape_html(block$names), class), collapse = "")
  c(
    "<div class=\"table\" tabindex=\"0\"><table>", html_tag("thead", html_tag("tr", header)),
    "<tbody>", html_tag("tr", do.call(paste0, cells)), "</tbody></table></div>",
    if (rows > 12) html_tag("p", paste("Scroll for all", rows, "rows."), " class=\"hint\"")
  )
}

html_tag <- function(tag, content, attributes = "") {
  paste0("<", tag, attributes, ">", content, "</", tag, ">")
}

escape_html <- function(text) {
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;")
  for (sign in names(entities)) text <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  text
}

# RFC 4648: three bytes become four digits of six bits.
base64 <- function(bytes) {
  padding <- -length(bytes) %% 3
  triples <- colSums(matrix(c(as.integer(bytes), integer(padding)), 3) * 256^(2:0))
  digits <- c(LETTERS, letters, 0:9, "+", "/")[1 + rep(triples, each = 4) %/% 64^(3:0) %% 64]
  paste(replace(digits, length(digits) + 1 - seq_len(padding), "="), collapse = "")
}
