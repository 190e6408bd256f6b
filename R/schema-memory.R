#' Say which columns are parts
#'
#' A table often holds identifiers, coordinates, depths and totals beside its
#' parts. `set_parts()` makes a data frame remember which columns are the parts,
#' and `part_names()` tells which columns any function would take. Columns that
#' are not parts always come back exactly as they were.
#'
#' @section How the parts are decided:
#' By the first of these that applies:
#'
#' 1. The function's argument `parts`. Negative positions leave columns out of
#'    what 2 or 3 would give.
#' 2. What the data frame remembers from `set_parts()` or [read_composition()].
#' 3. A guess. Every column of a matrix is a part.
#'
#' @section What a data frame remembers:
#' It gains the class `coda_frame`, and keeps its parts and their units through
#' this package, `[`, [subset()], [transform()], [rbind()], [cbind()], [merge()],
#' renaming, dplyr and [saveRDS()], provided that it is the first argument. A
#' part may be removed. A new column is not a part, and if it has non-detects a
#' warning says so. A part's unit follows a conversion, such as from ppm to percent,
#' and is forgotten after any other change of scale. Log-ratios, closures and models
#' across different units warn. [as.data.frame()] drops the record.
#'
#' A data.table keeps its class, and loses the record when you select or
#' bind its columns. After `setnames()` on a part, call `set_parts()` again.
#'
#' @section The guess:
#' It takes the columns of numbers, and those of text such as `"<0.5"`, and weighs the
#' evidence in this order. One message names what it leaves out.
#'
#' 1. **Sums.** Columns that add up to a constant or to another column, within 2% and
#'    beyond chance, are parts whatever their names. Their total is none, nor is a column
#'    outside the sum, unless it is named like them or has another unit.
#' 2. **The kind of number.** A warning names a column that counts the rows, only rises
#'    as a depth does, has decimals beside counts, exceeds the sum of the others, or
#'    dwarfs them. It is left out only if its name is odd too.
#' 3. **Names.** It leaves out identifiers, coordinates, depths, dates, totals, weights,
#'    ages, isotope ratios, pH and other measurements that are not amounts, and the flag,
#'    limit and error columns of a part. Where most names are of one family (elements,
#'    ions, taxa, or names with a unit), a warning names the others, such as a rock code.
#'    [read_composition()] leaves those out, and a plain data frame keeps them.
#'
#' No name leaves out a column with non-detects, or a remainder or usual amount such as
#' `other`, `LOI` (loss on ignition) or `clay`. The words that it knows are mostly English.
#'
#' @section Sample names:
#' Row names, or else a column that tells the rows apart such as `sample`, label
#' the samples in messages, [coda_dist()], [coda_outliers()] and plots.
#'
#' @param x A data frame. `part_names()` takes any [container][codazero_containers].
#' @param ... The parts, in the language of [tidyselect][tidyselect::language]:
#'   `Cu:Zn`, `ends_with("ppm")` or names as strings. A selection that starts
#'   with `-` or `!` takes columns away from the present parts. With no selection,
#'   the columns that `part_names()` gives now are recorded. `where(is.numeric)`
#'   also takes the columns with limits such as `"<0.5"`.
#' @returns `set_parts()` returns `x` with its parts recorded. `part_names()`
#'   returns a character vector, of positions if the columns have no names.
#' @aliases coda_frame
#' @examples
#' soils <- data.frame(
#'   site = c("a", "b"), depth = c(0, 30), Cu = c("<2", "21"), Zn = c(48, 64), Pb = c(9, 12)
#' )
#' part_names(soils)
#'
#' soils <- set_parts(soils, Cu:Zn)
#' part_names(soils[2, ])
#' replace_rounded(soils)
#' @export
set_parts <- function(x, ...) {
  if (!is.data.frame(x)) reject_argument("x", "a data frame (a matrix takes `parts`)", x)
  selection <- rlang::enquos(...)
  chosen <- with_limited_columns(select_tidily(selection, x), selection, x)
  first <- if (length(selection) > 0) rlang::quo_get_expr(selection[[1]])
  if (is.null(first) || rlang::is_call(first, c("-", "!"), n = 1)) {
    present <- frame_schema(x, list())$parts
    chosen <- if (is.null(first)) present else intersect(present, chosen)
  }
  for (j in chosen) check_part_column(.subset2(x, j), names(x)[j])
  if (inherits(x, "data.table")) x <- data.table::copy(x)
  remember_schema(x, frame_schema(x, list(parts = chosen)))
}

#' @rdname set_parts
#' @export
part_names <- function(x) {
  schema <- if (is.data.frame(x)) {
    frame_schema(x, list(groups = frame_container$grouping(x)))
  } else {
    container_for(x)$read(x, list())$schema
  }
  schema_labels(schema)
}

# `where(is.numeric)` passes over text with non-detects, so that gets a second chance, as numbers.
with_limited_columns <- function(chosen, selection, x) {
  if (!"where" %in% unlist(lapply(selection, all.names))) {
    return(chosen)
  }
  columns <- as.list(x)
  limited <- which(vapply(columns, states_limits, NA))
  columns[limited] <- lapply(columns[limited], function(column) vector_cells(column)$value)
  union(chosen, intersect(limited, select_tidily(selection, x, columns)))
}

select_tidily <- function(selection, x, columns = as.list(x)) {
  # Names from before a conversion of units are offered too, after the real columns.
  alias <- recall_schema(remembered_schema(x), columns)$alias
  renamed <- which(!alias %in% c(names(x), NA))
  choose <- function(columns) {
    tidyselect::eval_select(rlang::expr(c(!!!selection)), columns, allow_rename = FALSE)
  }
  unname(tryCatch(choose(columns), error = function(condition) {
    names(columns)[renamed] <- alias[renamed]
    tryCatch(choose(columns), error = function(again) {
      raise_error("names", "Cannot select the parts.", parent = condition)
    })
  }))
}

remembered_schema <- function(x) attr(x, "coda_schema", exact = TRUE)

# Users save these data frames, so the schema carries the format's version.
remember_schema <- function(frame, schema) {
  schema[c("strangers", "order")] <- list(NULL)
  if (inherits(frame, "data.table")) schema <- with_span(schema, frame)
  attr(frame, "coda_schema") <- c(schema, list(format_version = current_format_version))
  # data.table's own methods must come first, since they look at their caller.
  if (!inherits(frame, c("coda_frame", "data.table"))) class(frame) <- c("coda_frame", class(frame))
  frame
}

# A remembered schema, fitted to the columns that the table has now.
recall_schema <- function(schema, columns) {
  if (is.null(schema)) {
    return(NULL)
  }
  check_format_version(schema$format_version, "data frame")
  names <- names(columns)
  at <- if (identical(names, schema$names)) seq_along(names) else match(names, schema$names)
  # A join marks the first table's column with ".x" if the second has its name too.
  joined <- which(is.na(at))
  joined <- joined[endsWith(names[joined], ".x")]
  at[joined] <- match(sub("[.]x$", "", names[joined]), schema$names)
  role <- replace(schema$role[at], is.na(at), "other")
  # A column that was left out only for being empty may have gained values from other rows.
  waiting <- which(schema$reason[at] %in% "empty")
  role[waiting[!are_empty(columns[waiting])]] <- "part"
  unit <- schema$unit[at]
  if (anyNA(unit)) unit[is.na(at)] <- name_units(names[is.na(at)])
  if (!is.null(schema$span)) unit <- units_within_span(unit, schema$span[, at], columns)
  reason <- replace(schema$reason[at] %||% rep(NA, length(at)), is.na(at), "added")
  new_schema(
    names, role, unit, if (!all(is.na(reason))) reason,
    basis = "remembered", alias = schema$alias[at],
    annotations = annotations_at(schema, at[role == "part"])
  )
}
