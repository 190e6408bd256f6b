# The units that a table remembers: how they follow its numbers, and that they agree.

# A part that two tables share must have one unit in both.
check_same_units <- function(first, second) {
  at <- match(first$part_names, second$part_names)
  units <- cbind(part_units(first)[seq_along(at)], part_units(second)[at])
  if (identical(units[, 1], units[, 2])) {
    return(invisible())
  }
  sizes <- matrix(unit_size(units), ncol = 2)
  differ <- which(sizes[, 1] != sizes[, 2])
  if (length(differ) > 0) {
    raise_error("units", c(
      "The units of {enumerate('part', first$part_names[differ])} differ between the tables:
       {units[differ[1], 1]} and {units[differ[1], 2]}.",
      i = "Read both with the same {.arg units}."
    ), parts = first$part_names[differ])
  }
}

warn_mixed_units <- function(table) {
  # Thousands of parts are taxa or genes, whose names would take long to read.
  if (length(table$schema$parts) <= 500) {
    check_summable(raise_warning, table, "Convert them to one unit, and rename them to say so.")
  }
}

# `result` is `x` with some columns changed. It gets the schema of `x`, with the units that its
# numbers now have.
follow_conversions <- function(result, x) {
  result <- keep_schema(result, x)
  schema <- remembered_schema(x)
  if (is.null(schema) || !is.data.frame(result) || nrow(result) != nrow(x)) {
    return(result)
  }
  units <- schema$unit %||% recalling("names' units", schema$names, name_units)
  shared <- which(nzchar(units) & schema$names %in% intersect(names(x), names(result)))
  if (length(shared) == 0) {
    return(result)
  }
  rows <- unique(round(seq(1, nrow(x), length.out = min(nrow(x), 200))))
  numbers <- function(frame) numbers_at(.subset(frame, schema$names[shared]), rows)
  ratios <- numbers(result) / numbers(x)
  ratios[ratios == Inf] <- NA
  changed <- which(colMeans(abs(ratios - 1) > 0.05, na.rm = TRUE) > 0.5)
  if (length(changed) > 0) {
    for (k in changed) units[shared[k]] <- converted_unit(units[shared[k]], ratios[, k])
    attr(result, "coda_schema")$unit <- units
  }
  result
}

# The unit of numbers that have been multiplied by `factors`, or "". Ten and a hundred are as often
# dilutions as conversions.
converted_unit <- function(unit, factors) {
  factors <- factors[!is.na(factors)]
  size <- unit_size(unit) / factors[1]
  fits <- known_units$basis == unit_basis(unit) & abs(known_units$size / size - 1) < 1e-9
  converts <- all(abs(factors / factors[1] - 1) < 1e-9) && abs(log10(abs(factors[1]))) > 2.5
  if (isTRUE(converts) && any(fits, na.rm = TRUE)) known_units$unit[which(fits)[1]] else ""
}

# A data.table is changed in place, where no method sees it. So its schema has the `span` of each
# column's numbers, and a unit holds only while they stay in that.
with_span <- function(schema, table) {
  if (any(nzchar(schema$unit))) {
    schema$span <- vapply(schema$names, function(name) positive_span(table[[name]]), numeric(2))
  }
  schema
}

positive_span <- function(column) {
  numbers <- if (is.numeric(column)) as.double(column)
  if (any(numbers > 0, na.rm = TRUE)) range(numbers[which(numbers > 0)]) else c(NA_real_, NA_real_)
}

units_within_span <- function(units, span, columns) {
  largest <- vapply(columns, positive_span, numeric(2))[2, ]
  span <- matrix(span, 2)
  replace(units, which(largest < span[1, ] / 2 | largest > 5 * span[2, ]), "")
}
