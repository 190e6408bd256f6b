# Columns that say something about another column: its flags, limits, errors, units or the
# instrument's signal.

companion_kinds <- c("flags", "limits", "errors", "units", "intensities")

# For each name: the position of the column that it is a companion `of`, or NA, and its `kind`,
# which is one of `companion_kinds`.
companion_columns <- function(names, stems = name_stems(names)) {
  found <- list(of = rep(NA_integer_, length(names)), kind = rep(NA_character_, length(names)))
  words <- vapply(companion_kinds, function(kind) words_of(paste(kind, "of a part")), "")
  marked <- function(word) {
    # read.csv() turns "Cu +/-" into "Cu....".
    paste0(
      "(?:[ _.,([-]+|(?<=[a-z0-9])(?=[A-Z])|(?=[+\u00b1]))(?i:", word, ")[]). _]*$",
      "|^(?i:", word, ")[ _.-]+", if (grepl("sigma", word, fixed = TRUE)) "|[.]{4}$"
    )
  }
  open <- which(validEnc(stems))
  open <- open[grepl(marked(paste(words, collapse = "|")), stems[open], perl = TRUE)]
  if (length(open) == 0) {
    return(found)
  }
  keys <- companion_key(replace(stems, !validEnc(stems), ""))
  for (kind in names(words)) {
    hit <- open[grepl(marked(words[[kind]]), stems[open], perl = TRUE)]
    bases <- name_stems(sub(marked(words[[kind]]), "", stems[hit], perl = TRUE))
    of <- match(companion_key(bases), keys, incomparables = "")
    kept <- !is.na(of) & of != hit
    found$of[hit[kept]] <- of[kept]
    found$kind[hit[kept]] <- kind
  }
  found
}

# "Cu Error" belongs to "Cu Concentration" as it does to "Cu".
companion_key <- function(stems) {
  bare <- sub("(?i)[ _.]+(?:conc(?:entration)?|result|value|val|va|mean)$", "", stems, perl = TRUE)
  gsub("([A-Z]+)", "\\L\\1", gsub("[][ _.,()-]", "", bare, perl = TRUE), perl = TRUE)
}
