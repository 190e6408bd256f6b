column_roles <- c("part", "identifier", "group", "covariate", "other")

# What each column of a table is for. decide_schema() makes it, and tables, fits and data frames
# keep it. Its fields:
#
#   names        the columns' names, or NULL
#   role         one of `column_roles` for each column
#   parts        the positions of the parts, and `part_names` their names or NULL
#   unit         each column's unit, "" for none; NULL leaves it to what the names say
#   reason       why the guess left a column of numbers out, and NA for the others; or NULL
#   strangers    the positions of the columns that the guess doubts, named by why
#   basis        what decided: "given", "remembered", "guess", or "all" columns
#   order        NULL, or each part's place in the order in which the user listed them
#   alias        NULL, or the names that the columns had in their file
#   annotations  NULL, or a data frame with a row for each part, such as its taxonomy
new_schema <- function(names, role, unit = NULL, reason = NULL, strangers = NULL, basis = "given",
                       order = NULL, alias = NULL, annotations = NULL,
                       parts = which(role == "part")) {
  sizes <- c(length(names), length(unit), length(reason), length(alias))
  if (anyNA(match(role, column_roles)) || any(sizes != 0 & sizes != length(role))) {
    stop("Internal error: the fields of a schema do not fit each other.")
  }
  list(
    names = names, role = role, parts = parts, part_names = names[parts], unit = unit,
    reason = reason, strangers = strangers, basis = basis, order = order, alias = alias,
    annotations = annotations
  )
}

# The schema of `count` columns that are all parts.
parts_schema <- function(names, count = length(names), unit = NULL) {
  new_schema(names, rep.int("part", count), unit, basis = "all", parts = seq_len(count))
}

# The one function that decides roles. The parts come from the first of these that applies: `parts`,
# the schema that the table `remembered`, a guess.
#
#   columns             a list of columns; or, for a matrix, their number
#   groups, covariates  the names of the columns that serve so, and are no parts
#   units, alias        as in new_schema()
#   strict              should the guess leave out strangers and empty columns, as the reader does?
decide_schema <- function(columns, parts = NULL, remembered = NULL, groups = NULL, units = NULL,
                          strict = FALSE, covariates = NULL, alias = NULL,
                          names = base::names(columns)) {
  asked <- !is.null(c(parts, groups, units, covariates, alias)) || !is.null(remembered) || strict
  plain <- if (!asked) undoubted_schema(columns, names)
  if (!is.null(plain)) {
    return(plain)
  }
  known <- recall_schema(remembered, columns)
  alias <- alias %||% known$alias
  units <- units %||% known$unit
  role <- rep("other", if (is.list(columns)) length(columns) else columns)
  role[which(names %in% covariates)] <- "covariate"
  role[which(names %in% groups)] <- "group"
  listed <- if (!is.null(parts)) select_columns(parts, names, length(role), alias)
  found <- find_parts(columns, role, listed, leaves_out(parts), known, units, strict)
  chosen <- sort(found$parts)
  role[chosen] <- "part"
  if (is.list(columns)) role[identifier_column(columns, role, known)] <- "identifier"
  new_schema(
    names, role, units, found$reason, found$strangers, found$basis,
    order = if (is.unsorted(found$parts)) match(chosen, found$parts),
    alias = alias, annotations = annotations_at(known, chosen), parts = chosen
  )
}

# All are parts in a matrix, and among plain numbers whose names and numbers raise no question. Else
# NULL.
undoubted_schema <- function(columns, names) {
  if (!is.list(columns)) {
    parts_schema(names, columns)
  } else if (length(names) > 0 && all(cpp_are_plain_numbers(columns))) {
    schema <- recalling("schema", names, function(names) {
      if (!any(name_traits(names)$doubtful)) parts_schema(names)
    })
    if (!is.null(schema) && !has_evidence(gather_evidence(columns, seq_along(names)))) schema
  }
}

leaves_out <- function(parts) is.numeric(parts) && length(parts) > 0 && all(parts < 0)

# The `parts`, in the user's order, and their `basis`. Columns that have a `role` are passed over.
# The `listed` columns are the parts, or with `others_out` those among which to look for them.
find_parts <- function(columns, role, listed, others_out, known, units, strict) {
  free <- which(role == "other")
  if (!is.null(listed)) free <- intersect(listed, free)
  if (!is.null(listed) && !others_out) {
    list(parts = free, basis = "given")
  } else if (!is.list(columns)) {
    list(parts = free, basis = "all")
  } else if (!is.null(known)) {
    list(parts = intersect(known$parts, free), basis = "remembered")
  } else {
    guess_parts(columns, setdiff(seq_along(role), free), units, strict)
  }
}

annotations_at <- function(schema, columns) {
  if (!is.null(schema$annotations)) {
    vctrs::vec_slice(schema$annotations, match(columns, schema$parts))
  }
}

# The schema with only the `chosen` of its parts, in that order.
select_schema_parts <- function(schema, chosen, order = NULL) {
  parts <- schema$parts[chosen]
  new_schema(
    schema$names, replace(schema$role, schema$parts[-chosen], "other"), schema$unit,
    basis = schema$basis, order = order, alias = schema$alias,
    annotations = annotations_at(schema, parts), parts = parts
  )
}

# Each part's unit, "" for none.
part_units <- function(schema) {
  if (is.null(schema$part_names)) {
    return(character(length(schema$parts)))
  }
  schema$unit[schema$parts] %||% recalling("units", schema$part_names, name_units)
}

# Positions of the columns that `parts` chooses, in its order: by name, position or TRUE and FALSE.
select_columns <- function(parts, column_names, count, alias = NULL) {
  positions <- seq_len(count)
  if (is.character(parts)) {
    return(match_columns(parts, column_names, alias))
  }
  if (is.numeric(parts)) parts <- bare_doubles(parts)
  by_flag <- is.logical(parts) && length(parts) == count && !anyNA(parts)
  by_position <- is.numeric(parts) && (all(parts %in% positions) || all(-parts %in% positions))
  if (!by_flag && !by_position) {
    reject_argument("parts", paste("names or positions of the", count, "columns"), parts)
  }
  unique(positions[parts])
}

match_columns <- function(wanted, column_names, alias = NULL) {
  wanted <- current_names(wanted, column_names, alias)
  absent <- setdiff(wanted, column_names)
  if (length(absent) > 0) {
    raise_error("names", c(
      "The table has no {enumerate('column', absent)}.",
      i = if (is.null(column_names)) "Its columns have no names." else "Check the spelling."
    ), parts = absent)
  }
  place <- match(column_names, wanted)
  which(!is.na(place))[order(place[!is.na(place)])]
}

# A name that a column had in its file stands for the name that it has now.
current_names <- function(given, column_names, alias) {
  old <- if (!is.null(alias)) which(!given %in% column_names & given %in% alias)
  replace(given, old, column_names[match(given[old], alias)])
}

# What `compute(names)` gives. Names seldom change from call to call, and reading them takes longer
# than treating a small table.
recalling <- function(topic, names, compute) {
  last <- runtime$recalled[[topic]]
  if (is.null(last) || !identical(last$names, names)) {
    # The copy keeps data.table, which renames in place, from changing the key.
    last <- list(names = names[seq_along(names)], value = compute(names))
    runtime$recalled[[topic]] <- last
  }
  last$value
}
