# The multiplicative rule for a data frame of plain numbers, as in a bootstrap loop, where the
# engine's generality would be most of the time. It calls the engine's kernels, and gives NULL for
# anything that needs a message or another step.
replace_plain_frame <- function(x, dl, frac) {
  values <- if (is_plain_call(x, dl)) cpp_bind_columns(x, .row_names_info(x, 2L))
  if (is.null(values)) {
    return(NULL)
  }
  threads <- threads()
  stats <- cpp_scan(values, threads)
  sums <- stats$row_sum
  dim(dl) <- c(1L, length(dl))
  zeros <- filling(frac * dl)
  inserted <- cpp_inserted_mass(values, zeros, NULL, threads)
  mass <- inserted$mass
  usable <- inserted$filled > 0 & inserted$filled == sum(stats$part_zeros) &
    sum(stats$part_missing, stats$part_negative) == 0 & all(sums > 0 & sums + mass < Inf)
  if (!usable || length(cpp_closing_suspects(values, sums, stats$row_missing)) > 0) {
    return(NULL)
  }
  total <- common_total(sums, sums + cpp_inserted_mass(values, filling(dl), NULL, threads)$mass)
  scale <- if (!is.na(total)) replace((total - mass) / sums, mass == 0, 1)
  if (any(scale <= 0)) {
    return(NULL)
  }
  values <- cpp_fill_holes(values, zeros, NULL, scale, NULL, NULL, FALSE, TRUE, threads)
  columns <- cpp_split_columns(values)
  attributes(columns) <- attributes(x)
  # attributes() spells out automatic row names.
  `attr<-`(columns, "row.names", .row_names_info(x, 0L))
}

is_plain_call <- function(x, dl) {
  plain <- identical(oldClass(x), "data.frame") && is.double(dl) && length(x) > 1
  named <- attributes(dl)
  plain && (is.null(named) || identical(named, list(names = names(x)))) &&
    any(length(dl) == c(1, length(x))) && all(is.finite(dl) & dl >= 0)
}
