# How a <coda_part> is subset, changed and combined. Cells move as the numbers that store them.

# nolint start: object_name_linter. It does not know the generics of vctrs, or operators.

#' @exportS3Method vctrs::vec_proxy
vec_proxy.coda_part <- function(x, ...) current_part(x)

#' @exportS3Method vctrs::vec_restore
vec_restore.coda_part <- function(x, to, ...) cpp_rewrap_part(x, current_part(to), TRUE)

#' @export
`[.coda_part` <- function(x, ...) {
  if (!is.double(x)) x <- current_part(x)
  cpp_rewrap_part(.subset(x, ...), x, FALSE)
}

#' @export
`[[.coda_part` <- function(x, ...) {
  x <- current_part(x)
  cpp_rewrap_part(.subset2(x, ...), x, TRUE)
}

assign_cells <- function(assign) {
  function(x, ..., value) {
    x <- current_part(x)
    value <- vctrs::vec_cast(value, x)
    codes <- assign(unclass(x), ..., value = as.vector(unclass(value)))
    attr(codes, "odd_cells") <- attr(value, "odd_cells")
    `class<-`(codes, class(x))
  }
}

#' @export
`[<-.coda_part` <- assign_cells(`[<-`)

#' @export
`[[<-.coda_part` <- assign_cells(`[[<-`)

#' @export
`length<-.coda_part` <- function(x, value) x[seq_len(value)]

#' @export
rep.coda_part <- function(x, ...) x[rep(seq_along(x), ...)]

#' @export
c.coda_part <- function(..., recursive = FALSE, use.names = TRUE) {
  joined <- vctrs::vec_c(..., .name_spec = function(outer, inner) paste0(outer, inner))
  if (use.names) joined else unname(joined)
}

#' @export
unique.coda_part <- function(x, ...) unname(x[!duplicated(xtfrm(x), ...)])

#' @export
as.list.coda_part <- function(x, ...) stats::setNames(vctrs::vec_chop(unname(x)), names(x))

# Numbers and text join a part as parts. The common type lists the odd cells of both sides.
common_part <- function(x, y, ...) {
  if (is_usual_part(x) && is_usual_part(y)) {
    return(x)
  }
  odd_cells <- function(side) {
    side <- if (is_part(side)) current_part(side) else new_part()
    cpp_rewrap_part(as.double(attr(side, "odd_cells")[1, ]), side, TRUE)
  }
  new_part(part_cells(odd_cells(y)), like = odd_cells(x))[0]
}

is_usual_part <- function(x) {
  is.double(x) && inherits(x, "coda_part") && is.null(attr(x, "odd_cells"))
}

cast_to_part <- function(x, to, ...) {
  if (is_usual_part(x) && is_usual_part(to)) {
    return(x)
  }
  new_part(part_cells(if (is_part(x)) x else as_part(x)), names(x), like = current_part(to))
}

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_part.coda_part <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_part.double <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.double.coda_part <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_part.integer <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.integer.coda_part <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_part.integer64 <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.integer64.coda_part <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.coda_part.character <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.character.coda_part <- common_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.coda_part <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.double <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.integer <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.integer64 <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.character <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.double.coda_part <- function(x, to, ..., x_arg = "", to_arg = "") {
  cells <- part_cells(x)
  lossy <- cells$kind != plain_kinds(cells$value) | !is.na(cells$upper)
  vctrs::maybe_lossy_cast(
    lower_bounds(cells), x, to, lossy,
    x_arg = x_arg, to_arg = to_arg, details = "A number cannot hold a cell's limit or kind."
  )
}

#' @exportS3Method vctrs::vec_cast
vec_cast.character.coda_part <- function(x, to, ...) as.character(x)
# nolint end
