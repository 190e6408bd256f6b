# What the name of a column says about it.

non_part_reasons <- c(
  "coordinates", "depths", "dates", "totals", "weights", "ages", "measurements", "identifiers"
)

non_part_pattern <- function(reason) {
  listed <- function(kind) words_of(paste(reason, kind))
  qualifier <- words_of("qualifier")
  # The last branch jumps to the end of a word, since no match begins inside one.
  paste0(
    "(?:^|_)", listed("anywhere"), "(?:_|$)|^(?:", qualifier, "_)*", listed("alone"), "(?:_(?:",
    qualifier, "|", listed("alone"), "))*$|", listed("pattern"), "|[^_]++(*SKIP)(*FAIL)"
  )
}

# Remainders, and amounts that are usual beside any family of parts.
is_usual_amount <- function(words) has_word(words, "usual amount", "(?:^|_)", "[0-9]*(?:_|$)")

element_symbols <- strsplit(paste(
  "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br",
  "Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho",
  "Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po Rn Ra Th Pa U Pu"
), " ")[[1]]

two_letter_elements <- element_symbols[nchar(element_symbols) == 2]

chemical_patterns <- function() {
  element <- any_of_words(element_symbols)
  long <- any_of_words(two_letter_elements)
  species <- any_of_words(
    paste0(element, "[0-9]?O[0-9]?(?:t|tot|total|p|m|x)?"),
    paste0(long, "(?:t|tot|[0-9]{2,3}|2|3)?"),
    paste0("X?[0-9]{1,3}", element),
    strsplit("HCO3 NH[34] OH CaCO3 CH4 H2S? [ON]2 H[23]?PO4 NaCl [CN]org", " ")[[1]]
  )
  words <- words_of("chemical")
  isotope <- paste0("X?(?:[0-9]{1,3}", element, "|", element, "[0-9]{1,3})")
  edge <- "(?![A-Za-z0-9\u00c0-\u024f])"
  c(
    # A lone letter is taken for an element only in capitals.
    family = paste0(
      "^(?i:", species, ")", edge, "|(?<![A-Za-z0-9])(?:", element, "|", species, "|(?i:", words,
      "))", edge
    ),
    ratio = paste0(
      "^(?i:", isotope, "[/_.]", isotope, ")", edge, "|^", element, " ?/ ?", element, edge,
      "|^Mg ?#"
    )
  )
}

# Any Latin name might be one, which is enough to be no stranger among taxa.
latin_pattern <-
  "^[[(X.]*[A-Z][a-z]+(?:[ _.][a-z]+|(?:[aiox]|ae|[aeiouy]s|um|er|on|ns)(?![a-z]))|[0-9]"

# For each name: the `reason` for which it is no part or NA, its `unit` and `words`, the column that
# it is a `companion_of`, whether it is a `usual` amount, `summing`, `chemical`, a `taxon` or
# `latin`, and whether it is `doubtful`, so that some rule of the guess could apply to it.
name_traits <- function(names) recalling("traits", names, read_names)

read_names <- function(names) {
  names <- iconv(enc2utf8(replace(names, is.na(names), "")), "UTF-8", "UTF-8", sub = "?")
  split <- split_names(names)
  words <- name_words(split$stem)
  # No pattern tells long numbers apart, so names that differ only in them are read once.
  shapes <- gsub("[0-9]{4,}$", "0000", names, perl = TRUE)
  shapes[nchar(names) >= 32] <- names[nchar(names) >= 32]
  first <- which(!duplicated(shapes))
  alike <- match(shapes, shapes[first])
  has <- function(pattern, text) grepl(pattern, text[first], perl = TRUE)[alike]
  taxon <- has_word(names[first], "taxon", "", "")[alike]
  chemistry <- recalling("chemistry", "", function(none) chemical_patterns())
  reason <- rep(NA_character_, length(names))
  reason[looks_like_label(names)] <- "identifiers"
  for (kind in rev(non_part_reasons)) reason[!taxon & has(non_part_pattern(kind), words)] <- kind
  # NO is nitric oxide, and "no" is an answer where there is a "yes".
  answer <- endsWith(words, "no") & any(endsWith(words, "yes"))
  is_no <- has("^NO$|[a-z].*NO$", split$stem) | answer
  reason[is_no | (reason %in% "identifiers" & has("['\"}]$", names))] <- NA
  ratio <- has(chemistry[["ratio"]], names) & !has("^[A-Z][0-9][_.]", names)
  reason[ratio] <- "measurements"
  # A portable X-ray analyser writes its resolution beside its energy scale.
  reason[words == "res" & any(words == "escale")] <- "measurements"
  companions <- companion_columns(names, split$stem)
  reason[!is.na(companions$of)] <- companions$kind[!is.na(companions$of)]
  # Where ca and mg are written so, k is potassium.
  lettered <- words %in% tolower(element_symbols) & nchar(words) == 1 &
    sum(split$stem %in% tolower(two_letter_elements)) > 1
  # And where they are Ca and Mg, SM is no samarium.
  capitals <- split$stem %in% toupper(two_letter_elements)
  capitals <- capitals & sum(capitals) < 3 &
    sum(split$stem %in% two_letter_elements) > 2 * sum(capitals)
  traits <- list(
    reason = reason, unit = split$unit, words = words, companion_of = companions$of,
    taxon = taxon, latin = has(latin_pattern, names),
    usual = is.na(reason) & is_usual_amount(words[first])[alike],
    summing = has("(^|_)(total|tot|sum)(_|$)", words),
    chemical = is.na(reason) & (has(chemistry[["family"]], split$stem) | lettered) & !capitals
  )
  members <- traits$chemical | traits$taxon | nzchar(traits$unit)
  traits$doubtful <- !is.na(reason) | traits$summing | (any(members) & !members) |
    words %in% c("x", "x_m", "east", "", "1", "v1")
  traits
}

# Whether each name is that of a column of labels, which the reader keeps as text.
looks_like_label <- function(names) {
  ending <- paste0(words_of("label ending"), "s?[^a-z0-9]*$")
  # Cleaning thousands of names is slow, and most tables of that width have no such name.
  found <- grepl(ending, names, ignore.case = TRUE, perl = TRUE, useBytes = TRUE)
  spelt <- clean_text(gsub("([a-z])([A-Z])", "\\1_\\2", names[found], useBytes = TRUE))
  # NO is nitric oxide, and SILVA has genera such as "Ruminococcus torques group".
  genus <- has_word(spelt, "taxon", "", "") | grepl("(?:um|us|a)]?[ _.].*[ _.]group$", spelt)
  replace(found, found, grepl(paste0("(?<![a-z])", ending), spelt, perl = TRUE) & !genus) &
    names != "NO"
}
