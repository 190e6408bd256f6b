#' Columns with non-detects and other limits
#'
#' A `<coda_part>` is a column of numbers in which each cell is a value, lies within
#' limits, or is missing. It survives subsetting, sorting, binding and dplyr,
#' and every function of the package reads it. A non-detect is also called a
#' rounded zero: the part is there, but below the limit.
#'
#' | Kind | Meaning | Text | `as.double()` |
#' |---|---|---|---|
#' | observed | a positive value | `12.5` | the value |
#' | rounded | below a limit | `<0.5`, or `<LOD` with no limit | 0 |
#' | above | above a limit | `>100`, or `>ULOQ` with no limit | 100, or `NA` |
#' | between | between two limits | `[0.5, 2]` | 0.5 |
#' | structural | truly absent, never replaced | `SZ` | 0 |
#' | missing | lost at random | `NA` | `NA` |
#' | mnar | missing not at random, but treated as at random | `MNAR` | `NA` |
#'
#' LOD is the limit of detection, LOQ the limit of quantification and ULOQ its
#' upper limit. Laboratories also write ND (not detected), BDL (below the
#' detection limit) and U (undetected).
#'
#' Text columns such as `c("12.5", "<0.5")` need no conversion: the package's
#' functions read them as they are. Use `as_part()` to mark structural zeros,
#' to join a column with its flags or limits, or for decimal commas and
#' negative limits.
#'
#' @section What a cell may say:
#' Case and spaces do not matter.
#'
#' | Kind | Examples |
#' |---|---|
#' | observed | `12.5`, `1.2e-3`, `1 234.5`, `1.2 J`, `E 1.2`, `(1.2)`, `1.2*`, `1.2 +/- 0.1` |
#' | rounded | `0`, `<0.5`, `<= 0.5`, `0.5 U`, `ND (0.5)`, `n.d.`, `BDL`, `<LOQ`, `trace` |
#' | above | `>100`, `>ULOQ`, `over range` |
#' | missing | nothing, `NA`, `n.a.`, `-`, `not analysed`, `I.S.` (insufficient sample) |
#'
#' `1,234` has a thousands separator only if another cell shows that the
#' decimal mark is the point. A unit after the numbers, as in `5 mg/kg`, is
#' dropped if every number has the same one.
#'
#' @section Flags:
#' | Flag | The number beside it is |
#' |---|---|
#' | `<`, `U`, `UJ`, `ND`, `BDL`, `Not Detected` and the like | a limit that the cell is below |
#' | `>`, `Present Above Quantification Limit` | a limit that the cell is above |
#' | none, `=`, `J` or `E` (estimated), `B` (also in the blank), `D` (diluted) | the value |
#' | `R` (rejected), `Not Reported` | dropped: the cell is missing |
#'
#' Any other flag is an error.
#'
#' @section Computing with a part:
#' Multiplying or dividing a part by a positive number converts its units,
#' limits included. `round()` and `signif()` change only the values. Other arithmetic,
#' `log()`, comparisons with numbers, and summaries such as `mean()` use
#' `as.double()`, which is each cell's lower bound. That makes a mean too low:
#' [coda_summary()] allows for non-detects. Sorting puts zeros first, in order of
#' their limits.
#'
#' A few calls differ from those on plain numbers, because they tell cells apart:
#'
#' * `summary()` counts the kinds of cell.
#' * Between parts, `==` and `>` go by the limits too, so that `<5` is above `<2`. Ranks
#'   (`rank()`, `min_rank()`, Spearman's correlation, `kruskal.test()`, `qqnorm()`) therefore do not
#'   tie such cells. For a rank test give `as.double(x)`, on which `rank()` is also far faster.
#' * `stack()` passes over any column with a class, and dplyr before 1.1 wants both results of
#'   `if_else()` and `case_when()` to be parts.
#' * `write.csv()` does not quote a cell such as `[0.5, 2]`. [read_composition()]
#'   reads such a file, but for other programs use [write_composition()].
#'
#' @section When a part loses its class:
#' Each cell is stored as one number, so code that ignores classes (`ifelse()`,
#' `unlist()`, `data.matrix()`, data.table, an R without this package) still sums and
#' sorts it rightly. A non-detect `<5` is stored as about 5e-200, a structural zero as
#' 1e-270, and `>100` as 100.00000001. **Such a number is not quite 0, and its
#' logarithm is finite.** So give other packages `as.double()` of a column, or
#' `as.matrix()` of a table from [read_composition()] or [set_parts()]: these have
#' true zeros, and no limits.
#'
#' This package's functions read the stored numbers back, with these losses:
#'
#' * A non-detect or a structural zero becomes a tiny value, or 0, if it is rounded, or stands among
#'   other values under 1e-100.
#' * A cell above or between limits becomes its lower bound after arithmetic or `fwrite()`, and if
#'   its bounds have over five digits (three, between limits). So it does in a matrix or among
#'   computed values, unless there are non-detects too.
#' * `MNAR` and `>ULOQ` become missing in a file.
#'
#' Limits are kept to 14 significant digits.
#'
#' @param x A numeric, character or factor vector, or a `<coda_part>`.
#' @param dl Numeric: one limit, or one per cell, for the rounded zeros that
#'   state none. 0 or `NA` means no limit.
#' @param zeros String: whether a plain 0 is `"rounded"` or `"structural"`.
#' @param negative String: a negative number is an `"error"`; or a `"limit"`,
#'   as in laboratories that write -0.5 for "below 0.5"; or an instrument's noise
#'   around `"zero"`, and so a non-detect with no limit. A code for a missing
#'   value, such as -9999, is always an error.
#' @param dec String: the decimal mark in text, `"."` or `","`.
#' @param flag Character or factor: the laboratory's qualifier of each cell.
#' @param lower,upper Numeric: one bound, or one per cell, for the cells that
#'   have no value; `NA` means none. With `upper` alone such a cell is a
#'   non-detect, with `lower` alone it lies above a limit, and with both between
#'   two limits. A limit that the cell states itself takes precedence. With
#'   `flag`, a missing cell that has no flag stays missing.
#' @returns `as_part()` returns a `<coda_part>`, `part_kind()` a character
#'   vector, and `part_limit()` a numeric one that is `NA` except for rounded
#'   zeros with a limit.
#'
#'   `part_bounds()` returns a matrix with columns `lower` and `upper`. Both are
#'   the value of an observed cell. A rounded cell starts at 0 and one above a
#'   limit ends at `Inf`; a bound that is not known is `NA`.
#' @examples
#' copper <- as_part(c("12.5", "<0.5", NA, ">100"))
#' copper
#' part_kind(copper)
#' part_limit(copper)
#' part_bounds(copper)
#'
#' as_part(c(3, 0, -0.2), dl = 0.5, negative = "limit")
#' as_part(c(3, 0), zeros = "structural")
#'
#' as_part(c(0.5, 1.2, 100), flag = c("U", "J", ">"))
#' as_part(c("3.1", "trace"), lower = 0.5, upper = 2)
#' @export
as_part <- function(x, dl = NULL, zeros = c("rounded", "structural"),
                    negative = c("error", "limit", "zero"), dec = ".", flag = NULL,
                    lower = NULL, upper = NULL) {
  zeros <- check_choice(zeros, c("rounded", "structural"), "zeros")
  # A wrapper may have copied the default from when there were two choices.
  if (identical(negative, c("error", "limit"))) negative <- "error"
  negative <- check_choice(negative, c("error", "limit", "zero"), "negative")
  dec <- check_choice(dec, c(".", ","), "dec")
  if (length(dim(x)) > 1 || !may_be_part(x)) {
    reject_argument("x", "a numeric or character vector", x)
  }
  if (!is.null(flag) && !(is.atomic(flag) && length(flag) %in% c(1, length(x)))) {
    reject_argument("flag", "one string, or one per cell", flag)
  }
  dl <- check_cell_limits(dl, x, "dl", finite = TRUE)
  lower <- check_cell_limits(lower, x, "lower", finite = TRUE)
  upper <- check_cell_limits(upper, x, "upper", finite = FALSE)
  cells <- check_one_unit(vector_cells(x, dec), x)
  if (negative == "limit") cells <- negatives_as_limits(cells)
  if (zeros == "structural") cells <- zeros_as_structural(cells)
  if (negative == "zero") cells <- negatives_as_zeros(cells)
  cells <- reject_impossible(apply_flags(cells, flag, lower, upper))
  if (!is.null(dl)) {
    unlimited <- cells$kind == kind_code("rounded") & is.na(cells$upper)
    cells$upper[unlimited] <- dl[unlimited]
  }
  with_attributes_of(new_part(cells, names(x)), x)
}

#' @rdname as_part
#' @export
part_kind <- function(x) {
  cell_kinds[part_cells(as_part(x))$kind]
}

#' @rdname as_part
#' @export
part_limit <- function(x) {
  cells <- part_cells(as_part(x))
  replace(cells$upper, cells$kind != kind_code("rounded"), NA)
}

#' @rdname as_part
#' @export
part_bounds <- function(x) {
  cells <- part_cells(as_part(x))
  exact <- cells$kind %in% kind_code(c("observed", "structural"))
  upper <- replace(cells$upper, exact, cells$value[exact])
  upper[cells$kind == kind_code("above")] <- Inf
  bounds <- cbind(lower = lower_bounds(cells), upper = upper)
  rownames(bounds) <- names(x)
  bounds
}

lower_bounds <- function(cells) {
  raised <- which(cells$kind >= kind_code("above"))
  replace(cells$value, raised, cells$lower[raised])
}

# The cells of anything that may_be_part(), with all four fields.
vector_cells <- function(x, dec = ".", column = NULL) {
  if (is_part(x) || is.complex(x)) {
    part_cells(x, column)
  } else if (is.numeric(x)) {
    cells_of_column(bare_doubles(x))
  } else {
    read_text_cells(as.character(x), dec, column)
  }
}

check_cell_limits <- function(limits, x, name, finite) {
  if (is.null(limits)) {
    return(NULL)
  }
  usable <- is.numeric(limits) || (is.logical(limits) && all(is.na(limits)))
  if (!usable || !length(limits) %in% c(1, length(x)) ||
        any(limits < 0 | (finite & limits == Inf), na.rm = TRUE)) {
    reject_argument(name, "one positive number, or one per cell", limits)
  }
  rep_len(bare_doubles(limits), length(x))
}

check_one_unit <- function(cells, x) {
  stated <- nzchar(cells$unit)
  if (!any(stated)) {
    return(cells)
  }
  units <- word_key(clean_text(cells$unit))
  rows <- which((stated | cells$value != 0) & units != units[stated][1])
  if (length(rows) > 0) {
    raise_error("units", c(
      "{.arg x} is in {.val {cells$unit[stated][1]}}, but not in {name_rows(rows)}, such as
       {.val {as.character(x)[rows[1]]}}.",
      i = "Write all its numbers in one unit."
    ), rows = rows)
  }
  cells
}

negatives_as_limits <- function(cells) {
  rows <- which(cells$value < 0 & is.finite(cells$value))
  reject_sentinels(cells$value, rows)
  cells$upper[rows] <- -cells$value[rows]
  cells$value[rows] <- 0
  cells$kind[rows] <- kind_code("rounded")
  cells
}

negatives_as_zeros <- function(cells) {
  rows <- which(cells$value < 0 & is.finite(cells$value))
  reject_sentinels(cells$value, rows)
  cells$value[rows] <- 0
  cells$kind[rows] <- kind_code("rounded")
  cells
}

# A code such as -9999 is above every measured value, which a limit seldom is.
reject_sentinels <- function(values, rows) {
  largest <- max(0, values, na.rm = TRUE)
  coded <- is_sentinel(values[rows], if (largest > 0) largest else Inf)
  rows <- rows[coded & -values[rows] > largest]
  if (length(rows) > 0) {
    code <- plain_numbers(-values[rows[1]])
    raise_error("negative", c(
      "-{code} in {name_rows(rows)} looks like a code for a missing value, and not a limit.",
      i = "If it is one, set it to {.code NA}. If it is a limit, write {.val {paste0('<', code)}}."
    ), rows = rows)
  }
}

zeros_as_structural <- function(cells) {
  plain <- cells$kind == kind_code("rounded") & is.na(cells$upper) & !(cells$word %||% FALSE)
  cells$kind[plain] <- kind_code("structural")
  cells
}

reject_infinite_cells <- function(cells) {
  rows <- which(is.infinite(cells$value))
  if (length(rows) > 0) {
    raise_error("infinite", c(
      "{.arg x} is infinite in {name_rows(rows)}.",
      i = "Correct the values, or set them to {.code NA}."
    ), rows = rows)
  }
  cells
}

reject_impossible <- function(cells) {
  rows <- which(reject_infinite_cells(cells)$value < 0)
  if (length(rows) > 0) {
    raise_error("negative", c(
      "{.arg x} is negative in {name_rows(rows)}.",
      i = "If -0.5 means below 0.5, use {.code negative = \"limit\"}.",
      i = "If it is an instrument's noise around 0, use {.code negative = \"zero\"}."
    ), rows = rows)
  }
  cells
}
