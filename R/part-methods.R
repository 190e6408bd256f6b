# How a <coda_part> prints, combines, sorts and computes.

# nolint start: object_name_linter. It does not know the generics of vctrs, or operators.

part_text <- function(x, write_number) {
  cells <- part_cells(x)
  text <- c(NA, "<LOD", "SZ", NA, "MNAR")[cells$kind]
  observed <- cells$kind == kind_code("observed")
  text[observed] <- write_number(cells$value[observed])
  limited <- !is.na(cells$limit)
  text[limited] <- paste0("<", write_number(cells$limit[limited]))
  text
}

# The shortest text that reads back as the same double, since write.csv() saves this.
exact_text <- function(numbers) {
  text <- sprintf("%.15g", numbers)
  inexact <- as.double(text) != numbers
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

#' @export
format.coda_part <- function(x, ..., digits = NULL) {
  digits <- as.integer(digits %||% getOption("digits"))
  text <- part_text(x, function(numbers) sprintf("%.*g", digits, numbers))
  stats::setNames(replace(text, is.na(text), "NA"), names(x))
}

#' @export
as.character.coda_part <- function(x, ...) part_text(x, exact_text)

#' @export
as.double.coda_part <- function(x, ...) part_cells(x)$value

#' @export
is.na.coda_part <- function(x) is.na(as.double(x))

#' @export
anyNA.coda_part <- function(x, recursive = FALSE) anyNA(as.double(x))

#' @export
summary.coda_part <- function(object, ...) {
  counts <- c(table(factor(part_kind(object), cell_kinds)))
  counts[counts > 0]
}

#' @export
xtfrm.coda_part <- function(x) {
  vctrs::vec_rank(vctrs::vec_proxy_compare(x), ties = "dense", incomplete = "na")
}

#' @exportS3Method vctrs::vec_ptype_abbr
vec_ptype_abbr.coda_part <- function(x, ...) "part"

#' @exportS3Method vctrs::vec_proxy_compare
vec_proxy_compare.coda_part <- function(x, ...) {
  cells <- part_cells(x)
  limit <- replace(cells$limit, is.na(cells$limit) & !is.na(cells$value), 0)
  vctrs::new_data_frame(list(value = cells$value, limit = limit))
}

#' @exportS3Method vctrs::vec_proxy_order
vec_proxy_order.coda_part <- function(x, ...) {
  # The kind keeps different cells apart when dplyr groups by sorting.
  proxy <- vctrs::vec_proxy_compare(x)
  proxy$kind <- replace(part_cells(x)$kind, is.na(proxy$value), NA)
  proxy
}

# Against numbers a part compares by its value, so that `x == 0` finds every zero.
compare_part <- function(operator) {
  function(e1, e2) {
    if (is.numeric(e1) || is.numeric(e2)) operator(as.double(e1), as.double(e2)) else NextMethod()
  }
}

#' @export
`==.coda_part` <- compare_part(`==`)

#' @export
`!=.coda_part` <- compare_part(`!=`)

#' @export
`<.coda_part` <- compare_part(`<`)

#' @export
`<=.coda_part` <- compare_part(`<=`)

#' @export
`>.coda_part` <- compare_part(`>`)

#' @export
`>=.coda_part` <- compare_part(`>=`)

#' @exportS3Method vctrs::vec_math
vec_math.coda_part <- function(.fn, .x, ...) vctrs::vec_math_base(.fn, as.double(.x), ...)

#' @exportS3Method vctrs::vec_arith
vec_arith.coda_part <- function(op, x, y, ...) {
  operator <- match.fun(op)
  if (inherits(y, "MISSING")) {
    return(operator(as.double(x)))
  }
  if (!op %in% c("*", "/") || !is.numeric(y) || !all(is.finite(y) & y > 0)) {
    return(operator(as.double(x), as.double(y)))
  }
  cells <- part_cells(vctrs::vec_recycle(x, vctrs::vec_size_common(x, y)))
  new_part(operator(cells$value, y), cells$kind, operator(cells$limit, y))
}

#' @importFrom vctrs vec_arith.numeric
#' @method vec_arith.numeric coda_part
#' @export
vec_arith.numeric.coda_part <- function(op, x, y, ...) {
  if (op == "*") y * x else match.fun(op)(x, as.double(y))
}

# Numbers and text join a part as parts.
common_part <- function(x, y, ...) new_part()
cast_to_part <- function(x, to, ...) as_part(x)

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
vec_ptype2.coda_part.character <- common_part

#' @exportS3Method vctrs::vec_ptype2
vec_ptype2.character.coda_part <- common_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.coda_part <- function(x, to, ...) x

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.double <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.integer <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.coda_part.character <- cast_to_part

#' @exportS3Method vctrs::vec_cast
vec_cast.double.coda_part <- function(x, to, ...) as.double(x)

#' @exportS3Method vctrs::vec_cast
vec_cast.character.coda_part <- function(x, to, ...) as.character(x)
# nolint end
