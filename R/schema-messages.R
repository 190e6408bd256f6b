# The one message about a guess. `notes` are further bullets, with their braces doubled.
announce_schema <- function(schema, notes = NULL) {
  if (is.null(schema$reason) && is.null(notes)) {
    return(invisible())
  }
  reasons <- unique(schema$reason[!is.na(schema$reason)])
  lists <- vapply(reasons, function(reason) {
    sub("^s? ", "", enumerate("", schema$names[which(schema$reason == reason)], most = 8))
  }, "")
  labels <- c(strangers = "unlike the other parts", empty = "without values")[reasons]
  labels[is.na(labels)] <- reasons[is.na(labels)]
  lines <- sprintf("{lists[%d]} ({labels[%1$d]})", seq_along(reasons))
  if (length(reasons) + length(notes) > 0) {
    raise_message("parts", c(
      if (length(reasons) > 0) "These columns are not taken as parts, and stay as they are:",
      rlang::set_names(lines, rep("*", length(lines))), notes,
      i = if (length(reasons) > 0) "Use {.fn set_parts} or {.arg parts} to choose the parts."
    ), parts = schema$names[!is.na(schema$reason)])
  }
  if (length(schema$strangers) > 0) {
    strangers <- schema$names[schema$strangers]
    raise_warning("strangers", c(
      "The parts include {enumerate('column', strangers)}, named unlike the other parts.",
      i = "Use {.fn set_parts} or {.arg parts} to say which columns are parts."
    ), parts = strangers)
  }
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
