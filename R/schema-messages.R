# The one message about a guess, and the warning about its doubts.
announce_schema <- function(schema) {
  lines <- describe_left_out(schema)
  if (length(lines) > 0) {
    raise_message("parts", as_bullets(lines), parts = schema$names[!is.na(schema$reason)])
  }
  warn_doubted_columns(schema)
}

# Plain text as a cli template.
as_bullets <- function(lines) {
  printable <- gsub("\033", "?", lines, fixed = TRUE)
  replace(lines, TRUE, gsub("([{}])", "\\1\\1", printable))
}

describe_left_out <- function(schema) {
  reasons <- unique(schema$reason[!is.na(schema$reason)])
  lines <- vapply(reasons, USE.NAMES = FALSE, function(reason) {
    names <- schema$names[which(schema$reason == reason)]
    most <- if (reason %in% c(companion_kinds, "empty")) 8 else 60
    label <- switch(reason, strangers = "unlike the other parts", empty = "without values", reason)
    paste0(sub("^s? ", "", enumerate("", names, most)), " (", label, ")")
  }, "")
  if (length(lines) > 0) {
    c(
      "These columns are not taken as parts, and stay as they are:", rlang::set_names(lines, "*"),
      i = "Use `set_parts()` or `parts` to choose the parts."
    )
  }
}

warn_doubted_columns <- function(schema) {
  doubted <- schema$strangers
  if (length(doubted) == 0) {
    return(invisible())
  }
  kept <- doubted %in% schema$parts
  quoted <- function(chosen) deparse1(schema$names[doubted[chosen]])
  kinds <- paste0(names(doubted), ifelse(kept, ", but taken for a part", ", and so left out"))
  lines <- vapply(
    split(schema$names[doubted], kinds), function(names) enumerate("column", names), ""
  )
  raise_warning("strangers", as_bullets(c(
    "It is not certain which columns are parts.",
    rlang::set_names(paste0(sub("^c", "C", lines), ": ", names(lines), "."), "*"),
    i = if (any(kept)) paste0("To leave out: `x <- set_parts(x, -", quoted(kept), ")`"),
    i = if (!all(kept)) paste0(
      "To take in: `x <- set_parts(x, part_names(x), ", quoted(!kept), ")`"
    ),
    i = "`set_parts()` or `parts` settles it either way."
  )), parts = schema$names[doubted])
}

# A plain data frame keeps the numbers of non-detects and their flags apart.
warn_unused_flags <- function(columns, schema) {
  if (is.null(schema$names)) {
    return(invisible())
  }
  traits <- name_traits(schema$names)
  flags <- which(traits$reason == "flags")
  of <- traits$companion_of[flags]
  unused <- vapply(seq_along(flags), function(k) {
    flagged <- which(flag_kinds(columns[[flags[k]]]) %in% kind_code(c("rounded", "above")))
    schema$role[of[k]] == "part" && any(numbers_at(columns[of[k]], flagged) > 0, na.rm = TRUE)
  }, NA)
  if (any(unused)) {
    names <- schema$names[c(of[unused][1], flags[unused][1])]
    raise_warning("flags", c(
      "The flags in {enumerate('column', schema$names[flags[unused]])} are not used, so limits count
       as measured values.",
      i = "Join them to their part first, as in {.code as_part({names[1]}, flag = {names[2]})}."
    ), parts = schema$names[of[unused]])
  }
}

warn_added_parts <- function(x, schema) {
  known <- recall_schema(remembered_schema(x), unclass(x))
  added <- which(known$reason %in% "added" & schema$role == "other")
  added <- schema$names[added[vapply(.subset(x, added), is_part, NA)]]
  if (length(added) > 0) {
    raise_warning("unused_part", c(
      "The table's parts do not include {enumerate('column', added)}, with non-detects or limits.",
      i = "A column that is added later is no part. Choose the parts anew with {.fn set_parts}."
    ), parts = added)
  }
}

# One column beside a closed table may be a label, or a part in another unit.
warn_lone_outsider <- function(schema) {
  outside <- schema$names[schema$reason %in% "outside the sum of the parts"]
  if (length(outside) == 1 && !"totals" %in% schema$reason) {
    raise_warning("stray_column", c(
      "The rows have a fixed sum without {enumerate('column', outside)}, so it is left out.",
      i = "{.arg parts} or {.fn set_parts} settles it either way."
    ), parts = outside)
  }
}
