#' Cells that know what they are
#'
#' A `<coda_part>` is a column in which each cell has a value, a kind and, for
#' a non-detect, a limit. It survives subsetting, sorting, binding and dplyr,
#' and every function of the package reads it.
#'
#' | Kind | Meaning | Text | `as.double()` |
#' |---|---|---|---|
#' | observed | a positive value | `12.5` | the value |
#' | rounded | below a limit | `<0.5`, or `<LOD` with no limit | 0 |
#' | structural | truly absent, never replaced | `SZ` | 0 |
#' | missing | lost at random | `NA` | `NA` |
#' | mnar | missing not at random, but treated as at random | `MNAR` | `NA` |
#'
#' Text columns such as `c("12.5", "<0.5")` need no conversion: the verbs read
#' them as they are. Use `as_part()` to mark structural zeros, to attach limits
#' to zeros, or for decimal commas and negative limits.
#'
#' Multiplying or dividing a part by a positive number converts its units,
#' limits included. Other arithmetic, and summaries such as `mean()`, use
#' `as.double()`. Sorting puts zeros first, in order of their limits.
#'
#' @param x A numeric, character or factor vector, or a `<coda_part>`.
#' @param dl Numeric: one limit, or one per cell, for the rounded zeros that
#'   state none. 0 or `NA` means no limit.
#' @param zeros String: whether a plain 0 is `"rounded"` or `"structural"`.
#' @param negative String: a negative number is an `"error"`, or a `"limit"`,
#'   as in laboratories that write -0.5 for "below 0.5".
#' @param dec String: the decimal mark in text, `"."` or `","`.
#' @returns `as_part()` returns a `<coda_part>`, `part_kind()` a character
#'   vector, and `part_limit()` a numeric one that is `NA` except for rounded
#'   zeros with a limit.
#' @examples
#' copper <- as_part(c("12.5", "<0.5", NA, "9.8"))
#' copper
#' part_kind(copper)
#' part_limit(copper)
#'
#' as_part(c(3, 0, -0.2), dl = 0.5, negative = "limit")
#' as_part(c(3, 0), zeros = "structural")
#' @export
as_part <- function(x, dl = NULL, zeros = c("rounded", "structural"),
                    negative = c("error", "limit"), dec = ".") {
  zeros <- check_choice(zeros, c("rounded", "structural"), "zeros")
  negative <- check_choice(negative, c("error", "limit"), "negative")
  dec <- check_choice(dec, c(".", ","), "dec")
  cells <- settle_negatives(vector_cells(x, dec), negative)
  unlimited <- cells$kind == kind_code("rounded") & is.na(cells$limit)
  if (zeros == "structural") cells$kind[unlimited & !cells$word] <- kind_code("structural")
  if (!is.null(dl)) {
    usable <- (is.numeric(dl) || all(is.na(dl))) && length(dl) %in% c(1, length(x))
    if (!usable || any(dl < 0 | dl == Inf, na.rm = TRUE)) {
      reject_argument("dl", "one positive number, or one per cell", dl)
    }
    dl <- rep_len(as.double(dl), length(x))
    cells$limit[unlimited] <- replace(dl, dl == 0, NA)[unlimited]
  }
  stats::setNames(new_part(cells$value, cells$kind, cells$limit), names(x))
}

#' @rdname as_part
#' @export
part_kind <- function(x) {
  cell_kinds[part_cells(as_part(x))$kind]
}

#' @rdname as_part
#' @export
part_limit <- function(x) {
  part_cells(as_part(x))$limit
}

vector_cells <- function(x, dec) {
  if (length(dim(x)) > 1 || !(holds_cells(x) || is.factor(x))) {
    reject_argument("x", "a numeric or character vector", x)
  }
  if (is_part(x)) {
    return(c(part_cells(x), word = FALSE))
  }
  if (!is.numeric(x)) {
    return(check_cells(parse_cells(as.character(x), dec), as.character(x)))
  }
  if (any(is.infinite(x))) {
    rows <- which(is.infinite(x))
    raise_error("infinite", c(
      "{.arg x} is infinite in {name_rows(rows)}.",
      i = "Correct the values, or set them to {.code NA}."
    ), rows = rows)
  }
  list(value = as.double(x), kind = plain_kinds(x), limit = rep(NA_real_, length(x)), word = FALSE)
}

settle_negatives <- function(cells, negative) {
  rows <- which(cells$value < 0)
  if (length(rows) > 0 && negative == "error") {
    raise_error("negative", c(
      "{.arg x} is negative in {name_rows(rows)}.",
      i = "If -0.5 means below 0.5, use {.code negative = \"limit\"}."
    ), rows = rows)
  }
  cells$limit[rows] <- -cells$value[rows]
  cells$value[rows] <- 0
  cells$kind[rows] <- kind_code("rounded")
  cells
}

is_part <- function(x) inherits(x, "coda_part")

# A cell is one complex number, because only an atomic column survives data.table and all of base
# R. The real part is the value. The imaginary part is the limit if positive, 0 for an observed
# cell, and otherwise minus the code of the kind. A missing cell is NA. Users save these columns,
# so a change of encoding needs a new `format_version` and a migration.
new_part <- function(value = double(), kind = integer(), limit = double()) {
  tag <- -as.double(kind)
  tag[kind == kind_code("observed")] <- 0
  limited <- kind == kind_code("rounded") & !is.na(limit)
  tag[limited] <- limit[limited]
  data <- complex(real = replace(value, kind != kind_code("observed"), 0), imaginary = tag)
  data[kind == kind_code("missing")] <- NA
  vctrs::new_vctr(data, format_version = 1L, class = "coda_part", inherit_base_type = FALSE)
}

part_cells <- function(x) {
  check_format_version(attr(x, "format_version") %||% 1L, "column")
  data <- as.vector(unclass(x))
  tag <- Im(data)
  kind <- as.integer(-pmin(tag, 0))
  kind[tag == 0] <- kind_code("observed")
  kind[tag > 0] <- kind_code("rounded")
  kind[is.na(data)] <- kind_code("missing")
  value <- Re(data)
  value[kind >= kind_code("missing")] <- NA
  list(value = value, kind = kind, limit = replace(tag, is.na(data) | tag <= 0, NA))
}
