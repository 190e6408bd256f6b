# The words by which names and labels are known. data-raw/words.tsv lists them.

# A pattern for any of the words. Grouping them by their first letter makes it twice as fast.
any_of_words <- function(...) {
  words <- c(character(), ...)
  plain <- grepl("^[A-Za-z](?![?*+{])[^|]*$", words, perl = TRUE)
  rests <- split(substring(words[plain], 2), substr(words[plain], 1, 1))
  groups <- sprintf("%s(?:%s)", names(rests), vapply(rests, paste, "", collapse = "|"))
  paste0("(?:", paste(c(groups, words[!plain], "(?!)"), collapse = "|"), ")")
}

words_of <- function(lists) {
  recalling(paste(lists, collapse = ", "), lists, function(lists) {
    any_of_words(unlist(word_lists[lists]))
  })
}

# Whether each text has a word of the `lists`, between the patterns `before` and `after`.
has_word <- function(text, lists, before = "^", after = "$") {
  grepl(paste0("(?i)", before, words_of(lists), after), text, perl = TRUE)
}

# Lower-case words joined by "_", as in "drill_depth_min".
name_words <- function(names) {
  # pH, mS and kJ are single words.
  spelt <- gsub("([a-z])(?<!\\b[pumdk]|_[pumdk])([A-Z])", "\\1_\\2", names, perl = TRUE)
  spelt <- chartr("\u00e9\u00e8\u00c9\u00f6\u00e4\u00f3", "eeeoao", spelt)
  spelt <- gsub("([A-Z]+)", "\\L\\1", spelt, perl = TRUE)
  gsub("^_|_$", "", gsub("[^a-z0-9]+", "_", spelt, perl = TRUE), perl = TRUE)
}
