# How a <coda_part> prints, sorts and computes.

# nolint start: object_name_linter. It does not know the generics of vctrs, or operators.

#' @export
format.coda_part <- function(x, ..., digits = NULL) {
  text <- cpp_part_text(current_part(x), max(1L, as.integer(digits %||% getOption("digits"))))
  replace(text, is.na(text), "NA")
}

#' @export
print.coda_part <- function(x, ...) {
  cat("<coda_part[", length(x), "]>\n", sep = "")
  if (length(x) > 0) print(format(x, ...), quote = FALSE)
  invisible(x)
}

#' @exportS3Method vctrs::vec_ptype_abbr
vec_ptype_abbr.coda_part <- function(x, ...) "part"

#' @exportS3Method pillar::pillar_shaft
pillar_shaft.coda_part <- function(x, ...) {
  pillar::new_pillar_shaft_simple(format(x), align = "right")
}

#' @export
as.character.coda_part <- function(x, ...) as.vector(cpp_part_text(current_part(x), 0L))

#' @export
as.double.coda_part <- function(x, ...) as.vector(part_numbers(x))

#' @export
as.logical.coda_part <- function(x, ...) as.logical(part_numbers(x))

#' @export
as.matrix.coda_part <- function(x, ...) as.matrix(part_numbers(x), ...)

#' @export
diff.coda_part <- function(x, ...) diff(part_numbers(x), ...)

#' @importFrom graphics barplot
#' @export
barplot.coda_part <- function(height, ...) barplot(part_numbers(height), ...)

# What match() compares.
#' @rawNamespace if (getRversion() >= "4.2.0") S3method(mtfrm, coda_part)
mtfrm.coda_part <- function(x) as.double(x)

#' @export
xtfrm.coda_part <- function(x) cpp_part_keys(current_part(x))

sorting_keys <- function(x, ...) xtfrm.coda_part(x)

#' @exportS3Method vctrs::vec_proxy_equal
vec_proxy_equal.coda_part <- sorting_keys

#' @exportS3Method vctrs::vec_proxy_compare
vec_proxy_compare.coda_part <- sorting_keys

#' @export
is.na.coda_part <- function(x) is.na(unname(xtfrm.coda_part(x)))

#' @export
anyNA.coda_part <- function(x, recursive = FALSE) anyNA(xtfrm.coda_part(x))

#' @export
summary.coda_part <- function(object, ...) {
  counts <- c(table(factor(part_kind(object), cell_kinds)))
  counts[counts > 0]
}

# The numbers for a summary, which says once in a session how it counts non-detects.
summed_numbers <- function(x) {
  if (is.null(runtime$told_of_zeros) && "rounded" %in% part_kind(x)) {
    runtime$told_of_zeros <- TRUE
    raise_message("counted_as_zero", c(
      "Non-detects count as 0 in {.fn mean}, {.fn median} and {.fn quantile}, which is too low.",
      i = "{.fn coda_summary} allows for them. This message is shown once in a session."
    ))
  }
  part_numbers(x)
}

#' @export
mean.coda_part <- function(x, ...) mean.default(summed_numbers(x), ...)

#' @importFrom stats median
#' @export
median.coda_part <- function(x, na.rm = FALSE, ...) {
  stats::median(as.vector(summed_numbers(x)), na.rm = na.rm, ...)
}

#' @importFrom stats quantile
#' @export
quantile.coda_part <- function(x, ...) stats::quantile(as.vector(summed_numbers(x)), ...)

# The extremes of parts are cells, and all other results numbers.
#' @export
Summary.coda_part <- function(x, ..., na.rm = FALSE, finite = FALSE) {
  na.rm <- na.rm || finite
  extreme <- .Generic == "min" || .Generic == "max" || .Generic == "range"
  if (...length() > 0) {
    if (extreme && !any(vapply(list(...), is_plain_number, NA))) {
      x <- vctrs::vec_c(x, !!!unname(list(...)))
    } else {
      return(baseenv()[[.Generic]](unlist(lapply(list(x, ...), as.double)), na.rm = na.rm))
    }
  }
  x <- current_part(x)
  if (extreme) {
    cpp_part_extremes(x, .Generic != "max", .Generic != "min", na.rm)
  } else {
    baseenv()[[.Generic]](cpp_part_numbers(x), na.rm = na.rm)
  }
}

#' @method all.equal coda_part
#' @export
all.equal.coda_part <- function(target, current, ...) {
  if (!is_part(current)) {
    return(paste("target is coda_part, current is", class(current)[1]))
  }
  content <- function(x) list(kind = part_kind(x), bounds = part_bounds(x))
  all.equal(content(target), content(current), ...)
}

#' @export
Math.coda_part <- function(x, ...) {
  compute <- baseenv()[[.Generic]]
  if (!.Generic %in% c("round", "signif")) {
    return(compute(part_numbers(x), ...))
  }
  cells <- part_cells(x)
  rounded <- compute(cells$value, ...)
  # A value that is rounded away lies under half of the last digit.
  lost <- which(rounded == 0 & cells$value > 0)
  cells$upper[lost] <- rep_len(0.5 / 10^(c(...) %||% 0), length(x))[lost]
  cells$value <- rounded
  with_attributes_of(new_part(cells, names(x)), x)
}

#' @export
Ops.coda_part <- function(e1, e2) {
  operator <- baseenv()[[.Generic]]
  if (missing(e2)) {
    return(operator(part_numbers(e1)))
  }
  # Against numbers a part compares by its value, so that `x == 0` finds every zero.
  if (any(.Generic == c("==", "!=", "<", "<=", ">", ">=")) && is_cells(e1) && is_cells(e2)) {
    operator(cell_keys(e1), cell_keys(e2))
  } else if (.Generic %in% c("*", "/") && converts(e2, e1)) {
    convert_part(e1, operator, e2)
  } else if (.Generic == "*" && converts(e1, e2)) {
    convert_part(e2, operator, e1)
  } else {
    operator(as_numbers(e1), as_numbers(e2))
  }
}
# nolint end

as_numbers <- function(x) if (is_part(x)) part_numbers(x) else x

is_cells <- function(x) inherits(x, "coda_part") || is.character(x)

cell_keys <- function(x) cpp_part_keys(if (is.character(x)) as_part(x) else current_part(x))

converts <- function(factors, part) {
  is_plain_number(factors) && is.null(c(dim(factors), dim(part))) &&
    !any(factors <= 0 | factors == Inf, na.rm = TRUE)
}

convert_part <- function(x, operator, factors) {
  x <- vctrs::vec_recycle(x, vctrs::vec_size_common(x, factors))
  cells <- part_cells(x)
  fields <- c("value", "lower", "upper")
  cells[fields] <- lapply(cells[fields], operator, bare_doubles(factors))
  # A missing factor, such as one sample's dry weight, costs that cell and not the others' limits.
  cells$kind[rep_len(is.na(factors), length(x))] <- kind_code("missing")
  with_attributes_of(new_part(reject_infinite_cells(cells), names(x)), x)
}
