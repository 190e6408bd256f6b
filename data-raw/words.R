# Puts data-raw/words.tsv into R/sysdata.rda. Run it from the package's root after changing a word.
#
# The table has the words by which names of columns and labels of rows are known. A word is plain
# text or a regular expression, and case does not matter. In lists that end in "row", "corner" or
# "note", and those of results and peaks, names are compared without spaces and punctuation; in
# the others their words are joined by "_". The lists of what is no part end in:
#
#   anywhere  for a word that counts anywhere in a name, as "depth" does
#   alone     for one that counts only alone or with a qualifier, as "weight" does
#   pattern   for a regular expression on the whole name
#
# The lines of a list that begins with "result" are in order of preference.
words <- utils::read.delim("data-raw/words.tsv", quote = "", encoding = "UTF-8")
load("R/sysdata.rda")
word_lists <- split(words$word, words$list)
save(distance_quantiles, word_lists, file = "R/sysdata.rda", compress = "bzip2", version = 2)
