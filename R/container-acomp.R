# The classes of the compositions package: plain numbers, with codes for holes. A zero is 0 or
# minus its limit, a structural zero -Inf, a value missing at random NaN, and an MNAR one NA.
read_acomp <- function(x, parts, exclude) {
  table <- read_inner(bare_numbers(x), parts)
  codes <- table$values
  table$values[which(codes < 0)] <- 0
  table$values[is.nan(codes)] <- NA
  limited <- is.finite(codes) & codes < 0
  if (any(limited)) table$limits <- unname(ifelse(limited, -codes, NA_real_))
  structural <- codes %in% -Inf
  mnar <- is.na(codes) & !is.nan(codes)
  if (any(structural | mnar)) {
    table$kinds <- table_kinds(table)
    table$kinds[structural] <- kind_code("structural")
    table$kinds[mnar] <- kind_code("mnar")
  }
  table
}

bare_numbers <- function(x) {
  attributes(x) <- attributes(x)[intersect(names(attributes(x)), c("dim", "dimnames", "names"))]
  x
}

write_acomp <- function(x, table, values) {
  if (is.null(values)) {
    return(x)
  }
  if (isTRUE(table$log_ratios)) {
    return(write_inner(table, values))
  }
  zero <- which(values == 0)
  lost <- which(is.na(values))
  if (!is.null(table$limits)) {
    values[zero] <- ifelse(is.na(table$limits[zero]), 0, -table$limits[zero])
  }
  values[lost] <- NaN
  values[zero[table$kinds[zero] == kind_code("structural")]] <- -Inf
  values[lost[table$kinds[lost] == kind_code("mnar")]] <- NA
  result <- write_inner(table, values)
  attributes(result) <- attributes(x)
  result
}

acomp_container <- list(
  accepts = function(x) inherits(x, c("acomp", "aplus", "rcomp", "rplus", "ccomp")),
  read = read_acomp,
  write = write_acomp,
  column_names = function(x) if (is.matrix(x)) colnames(x) else attr(x, "names"),
  variable = function(x, name) NULL
)
