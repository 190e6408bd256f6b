#' Turn a list of results into a table of parts
#'
#' Databases and agencies deliver one row for each sample and analyte. This
#' makes one row for each sample, with a column for each analyte, and keeps every
#' non-detect with its limit. [read_composition()] does the same for a file whose
#' columns have the usual names.
#'
#' * The number beside a flag such as `<`, `U` or `Not Detected` is its limit.
#'   Without a number, `limit` gives it. An estimate (`J`, `E`) is a value, and a
#'   rejected result (`R`) is missing. In a column whose name says `detect` or
#'   `censored`, yes and no are understood too.
#' * An analyte that a sample lacks is missing, or `fill`.
#' * Results that are different quantities never share a column. If `x` has a
#'   column for the fraction, dissolved and total iron become `Iron, Dissolved`
#'   and `Iron, Total`; so it is with nitrate as N and as NO3, and with units that
#'   cannot be converted to each other.
#' * Analytes that are not amounts, such as pH, get a column but are not parts: see
#'   [set_parts()].
#' * The mean of repeated results is that of their bounds, so that 3 and `<2` give
#'   `[1.5, 2.5]`.
#'
#' @param x A data frame with a row for each result.
#' @param id The names of the columns that together identify a sample, as strings
#'   or bare names. Columns that are not named in any argument are left out.
#' @param part The name of the column of analytes; several names are joined.
#' @param value The name of the column of results: numbers, text such as
#'   `"<0.5"`, or a [`<coda_part>`][as_part].
#' @param ... Must be empty.
#' @param flag `NULL`, or the names of the columns of qualifiers.
#' @param limit `NULL`, or the names of the columns of detection limits, of which
#'   the first that is filled counts. A name that says `LOQ` or `quantitation` is
#'   that of a limit of quantification.
#' @param unit `NULL`, or the name of the column of units. A second name is that of
#'   the limits' units, which is otherwise found by its name.
#' @param units `NULL`; a string such as `"mg/L"` to convert the parts to; or
#'   `"keep"` to leave different parts in different units.
#' @param duplicates String: two results for one sample and analyte are an
#'   `"error"`, or give the `"first"` or their `"mean"`.
#' @param fill `NULL`, or a number for what a sample does not list: 0 for counts.
#' @returns A data frame, or a tibble if `x` is one, that remembers its parts. Samples
#'   and analytes are in the order in which they first appear.
#' @examples
#' results <- data.frame(
#'   well = rep(c("W1", "W2"), each = 3), analyte = c("Ca", "Mg", "Fe"),
#'   result = c(41, 12, 20, 58, 9, 130), unit = c("mg/L", "mg/L", "ug/L"),
#'   qualifier = c("", "", "U", "", "", "")
#' )
#' pivot_parts(results, well, analyte, result, flag = qualifier, unit = unit, units = "mg/L")
#' @export
pivot_parts <- function(x, id, part, value, ..., flag = NULL, limit = NULL, unit = NULL,
                        units = NULL, duplicates = c("error", "first", "mean"), fill = NULL) {
  check_no_dots(...)
  if (!is.null(fill) && !(is_number(fill) && fill >= 0)) reject_argument("fill", "a number", fill)
  if (!is.data.frame(x)) reject_argument("x", "a data frame", x)
  settings <- list(
    units = check_units(units), negative = "error", above = "keep", words = no_words,
    duplicates = check_choice(duplicates, c("error", "first", "mean"), "duplicates"),
    advice = pivot_advice, log = new_log(), fill = fill
  )
  given <- list(
    id = rlang::enquo(id), part = rlang::enquo(part), value = rlang::enquo(value),
    flag = rlang::enquo(flag), limit = rlang::enquo(limit), unit = rlang::enquo(unit)
  )
  if (is_pivoted(x, given)) {
    parts <- if (!is.null(fill)) part_names(x)
    x[parts] <- lapply(x[parts], function(column) replace(column, is.na(column), fill))
    return(x)
  }
  roles <- with_implied_roles(Map(named_columns, given, names(given), list(x)), x, settings)
  columns <- unclass(x)
  keys <- vctrs::new_data_frame(columns[roles$id], n = nrow(x))
  sample <- vctrs::vec_group_id(keys)
  front <- as.list(vctrs::vec_slice(keys, which(!duplicated(sample))))
  frame <- pooling_faults({
    results <- frame_results(columns, roles)
    build_frame(pivot_results(results, roles, sample, front, settings), settings)
  })
  announce_reading(frame, settings, whole = FALSE)
  if (inherits(x, "tbl_df")) class(frame) <- append(class(frame), c("tbl_df", "tbl"), 1)
  frame
}

# Whether read_composition() has already made `x` wide, by the columns that are `given`.
is_pivoted <- function(x, given) {
  listed <- remembered_schema(x)[["listed"]]
  asked <- lapply(
    given[c("part", "value")], function(name) gsub("[\"`]", "", rlang::as_label(name))
  )
  identical(unlist(asked, use.names = FALSE), listed) && !any(listed %in% names(x))
}

pivot_advice <- list(
  unreadable = c(
    "{cell} is not a number, nor a known spelling of a non-detect or a missing value.",
    i = "Correct it or set it to NA. For decimal commas, convert the column by
         {.code as_part(dec = \",\")}."
  ),
  negative = c(
    "{cell} is negative.",
    i = "If -0.5 means below 0.5, write {.val <0.5}. If it is a code for missing, set it to NA.",
    i = "If the analyte is not a part, leave its rows out."
  ),
  sentinel = c("{cell} looks like a code for a missing value.", i = "If it is one, set it to NA."),
  flag = "Recode them: {.val <} is below a limit, {.val >} above one, {.val R} a rejected result.",
  keys = "If another column tells them apart, add it to {.arg id} or {.arg part}."
)

# The positions of the columns that an argument names.
named_columns <- function(quosure, argument, x) {
  needed <- argument %in% c("id", "part", "value")
  names <- if (!rlang::quo_is_missing(quosure)) {
    mask <- stats::setNames(as.list(names(x)), names(x))[nzchar(names(x))]
    tryCatch(
      rlang::eval_tidy(quosure, mask[!duplicated(names(mask))]),
      error = function(condition) rlang::as_label(quosure)
    )
  }
  most <- switch(argument, value = 1, unit = 2, Inf)
  if (!(is.null(names) || is.character(names)) || length(names) < needed || length(names) > most) {
    reject_argument(argument, if (most == 1) "the name of a column" else "names of columns", names)
  }
  positions <- match_columns(as.character(names), names(x))
  if (!all(vapply(unclass(x)[positions], function(v) is.atomic(v) && is.null(dim(v)), NA))) {
    reject_argument(argument, "the name of a column that is a plain vector", names)
  }
  positions
}

# Ignoring these columns would give wrong numbers, so they count without being named.
with_implied_roles <- function(roles, x, settings) {
  names <- names(x)
  found <- lapply(find_roles(names), setdiff, unlist(roles))
  roles$qualifier <- found$qualifier
  roles$limit_unit <- roles$unit[-1]
  roles$unit <- utils::head(roles$unit, 1)
  if (length(roles$limit) > 0 && length(roles$unit) > 0 && length(roles$limit_unit) == 0) {
    roles$limit_unit <- utils::head(found$limit_unit, 1)
    if (length(roles$limit_unit) > 0) {
      add_note(settings, "The limits are in the units of column ", names[roles$limit_unit], ".")
    }
  }
  flagging <- function(j) is.character(x[[j]]) && holds_flags(stats::na.omit(x[[j]]), names[j])
  ignored <- if (length(roles$unit) == 0) found$unit
  if (length(roles$flag) == 0) {
    ignored <- c(union(found$flag, Filter(flagging, setdiff(seq_along(x), unlist(roles)))), ignored)
  }
  if (length(ignored) > 0) {
    add_note(
      settings, "No use is made of ", enumerate("column", names[ignored]),
      ". See `flag` and `unit`."
    )
  }
  roles
}

# The `results` of R/pivot-results.R, from a data frame.
frame_results <- function(columns, roles) {
  text <- function(j) {
    text <- trimws(as.character(columns[[j]]))
    replace(text, is.na(text), "")
  }
  value <- columns[[roles$value]]
  numbers <- is.numeric(value) || is_part(value)
  cells <- if (numbers) cells_of_column(value) else parse_cells(text(roles$value))
  unreadable <- is.na(cells$kind) | is.infinite(cells$value)
  cells$kind[unreadable] <- kind_code("missing")
  cells$value[unreadable] <- NA
  new_results(
    names = names(columns), text = text, place = "row", places = seq_along(value),
    keys = names(columns)[roles$id],
    cells = cells[c("value", "kind", "lower", "upper")], unreadable = unreadable,
    marked = cells$word %||% is_part(value), cell_units = cells$unit,
    quantified = !is_plain_number(value) & grepl(
      "(?i)^[^0-9]*q|^tr", text(roles$value), perl = TRUE
    ),
    numbers = function(j) {
      stated_numbers(new_part(vector_cells(columns[[j]], ".", names(columns)[j])))
    }
  )
}
