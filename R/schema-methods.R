# How a <coda_frame> keeps its schema through base R and dplyr.

# nolint start: object_name_linter, object_length_linter. It does not know these generics.

# For S4 methods that take a data frame, such as phyloseq's.
methods::setOldClass(c("coda_frame", "data.frame"))
methods::setAs(
  "coda_frame", "data.frame", function(from) forget_schema(from),
  replace = function(from, value) keep_schema(value, from)
)

keep_schema <- function(result, x) {
  schema <- remembered_schema(x)
  if (!is.data.frame(result) || is.null(schema)) {
    return(result)
  }
  attr(result, "coda_schema") <- schema
  if (!inherits(result, "data.table")) class(result) <- union("coda_frame", class(result))
  result
}

forget_schema <- function(x) {
  if (inherits(x, "coda_frame")) {
    attr(x, "coda_schema") <- NULL
    class(x) <- setdiff(class(x), "coda_frame")
  }
  x
}

# A table made of several has the parts of each.
join_schemas <- function(result, tables) {
  schemas <- Filter(Negate(is.null), lapply(tables, remembered_schema))
  if (!is.data.frame(result) || length(schemas) == 0) {
    return(result)
  }
  known <- lapply(schemas, recall_schema, as.list(result))
  joined <- known[[1]]
  for (k in seq_along(known)[-1]) {
    other <- known[[k]]
    check_same_units(joined, other)
    added <- setdiff(other$parts, joined$parts)
    parts <- c(joined$parts, added)
    notes <- vctrs::vec_rbind(joined$annotations, annotations_at(other, added))
    unit <- joined$unit %||% name_units(names(result))
    joined <- new_schema(
      names(result), replace(joined$role, added, "part"),
      replace(unit, added, part_units(other)[match(added, other$parts)]), joined$reason,
      alias = joined$alias,
      annotations = if (nrow(notes) == length(parts)) vctrs::vec_slice(notes, order(parts))
    )
  }
  remember_schema(result, joined)
}

#' @export
`[.coda_frame` <- function(x, ...) keep_schema(NextMethod(), x)

#' @export
`[<-.coda_frame` <- function(x, ..., value) follow_conversions(NextMethod(), x)

#' @export
`[[<-.coda_frame` <- function(x, ..., value) follow_conversions(NextMethod(), x)

#' @export
`$<-.coda_frame` <- function(x, name, value) follow_conversions(NextMethod(), x)

#' @export
`names<-.coda_frame` <- function(x, value) {
  result <- NextMethod()
  schema <- recall_schema(remembered_schema(x), unclass(x))
  # Base R takes the names away for a moment while it selects and binds.
  if (is.null(schema) || is.null(names(x)) || is.null(value)) {
    return(keep_schema(result, x))
  }
  renamed <- which(names(result) != schema$names)
  stated <- name_units(names(result)[renamed])
  if (!is.null(schema$unit)) schema$unit[renamed[nzchar(stated)]] <- stated[nzchar(stated)]
  remember_schema(result, new_schema(
    names(result), schema$role, schema$unit, schema$reason,
    alias = schema$alias, annotations = schema$annotations
  ))
}

#' @export
as.data.frame.coda_frame <- function(x, ...) as.data.frame(forget_schema(x), ...)

# Other packages take logs of this, so its zeros must be true ones.
#' @export
as.matrix.coda_frame <- function(x, ...) {
  x <- forget_schema(x)
  limited <- vapply(x, is_part, NA)
  if (all(limited | vapply(x, is.numeric, NA))) x[limited] <- lapply(x[limited], as.double)
  as.matrix(x, ...)
}

#' @export
transform.coda_frame <- function(`_data`, ...) follow_conversions(NextMethod(), `_data`)

#' @export
merge.coda_frame <- function(x, y, ...) {
  join_schemas(merge(forget_schema(x), forget_schema(y), ...), list(x, y))
}

#' @export
rbind.coda_frame <- function(..., deparse.level = 1) {
  tables <- list(...)
  join_schemas(do.call(rbind, c(lapply(tables, forget_schema), deparse.level = 0)), tables)
}

#' @export
cbind.coda_frame <- function(..., deparse.level = 1) {
  join_schemas(data.frame(..., check.names = FALSE), list(...))
}

#' @exportS3Method tibble::as_tibble
as_tibble.coda_frame <- function(x, ...) keep_schema(tibble::as_tibble(forget_schema(x), ...), x)

#' @exportS3Method data.table::as.data.table
as.data.table.coda_frame <- function(x, ...) {
  table <- data.table::as.data.table(forget_schema(x), ...)
  data.table::setattr(table, "coda_schema", with_span(remembered_schema(x), table))
  table
}

#' @exportS3Method dplyr::dplyr_reconstruct
dplyr_reconstruct.coda_frame <- function(data, template) keep_schema(NextMethod(), template)

#' @exportS3Method dplyr::dplyr_row_slice
dplyr_row_slice.coda_frame <- function(data, i, ...) keep_schema(NextMethod(), data)

#' @exportS3Method dplyr::dplyr_col_modify
dplyr_col_modify.coda_frame <- function(data, cols) follow_conversions(NextMethod(), data)

#' @exportS3Method dplyr::left_join
left_join.coda_frame <- function(x, y, ...) join_schemas(NextMethod(), list(x, y))

#' @exportS3Method dplyr::right_join
right_join.coda_frame <- function(x, y, ...) join_schemas(NextMethod(), list(x, y))

#' @exportS3Method dplyr::inner_join
inner_join.coda_frame <- function(x, y, ...) join_schemas(NextMethod(), list(x, y))

#' @exportS3Method dplyr::full_join
full_join.coda_frame <- function(x, y, ...) join_schemas(NextMethod(), list(x, y))

# dplyr binds rows through these.
#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_frame.coda_frame <- function(x, y, ...) {
  join_schemas(vctrs::vec_ptype2(forget_schema(x), forget_schema(y), ...), list(x, y))
}

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_frame.coda_frame <- function(x, to, ...) {
  keep_schema(vctrs::vec_cast(forget_schema(x), forget_schema(to), ...), to)
}

#' @exportS3Method dplyr::group_by
group_by.coda_frame <- function(.data, ...) keep_schema(NextMethod(), .data)

#' @exportS3Method dplyr::ungroup
ungroup.coda_frame <- function(x, ...) keep_schema(NextMethod(), x)

#' @exportS3Method dplyr::rowwise
rowwise.coda_frame <- function(data, ...) keep_schema(NextMethod(), data)

#' @exportS3Method dplyr::summarise
summarise.coda_frame <- function(.data, ...) keep_schema(NextMethod(), .data)
# nolint end
