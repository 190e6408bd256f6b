# The centres and ellipses of the ternary and the coordinate plot.

# The `chosen` parts with a constant in each cell that has limits, and without the rows that hold
# no ratio. Missing values stay, because the projection estimators allow for them.
table_for_moments <- function(bounded, chosen, rows = TRUE) {
  least <- bounded$least
  most <- bounded$most
  values <- ifelse(least == 0, 0.65 * most, constant_between(least, most, 0.65))
  values <- values[rows, chosen, drop = FALSE]
  values <- values[rowSums(values > 0, na.rm = TRUE) > 1, , drop = FALSE]
  matrix_table(values, bounded$table$schema$part_names[chosen])
}

# A named list of the clr `mean` and `var` of the `chosen` parts, one for each ellipse.
ellipse_moments <- function(ellipse, bounded, chosen, robust) {
  table <- bounded$table
  if (is.list(ellipse)) {
    given <- if (is.null(ellipse[["mean"]])) ellipse else list(given = ellipse)
    names(given) <- names(given) %||% seq_along(given)
    return(lapply(given, given_moments, table, chosen))
  }
  if (!check_flag(ellipse, "ellipse")) {
    return(list())
  }
  check_enough_rows(table, 3)
  name <- if (check_flag(robust, "robust")) "robust estimate" else "estimate"
  groups <- table$groups %||% rep(name, nrow(table$cells$value))
  members <- split(seq_along(groups), groups)
  if (length(members) > 1) members[[no_group]] <- NULL
  pieces <- lapply(members, function(rows) table_for_moments(bounded, chosen, rows))
  sizes <- vapply(pieces, function(piece) nrow(piece$cells$value), 0L)
  check_enough_rows(pieces[[which.max(sizes)]], 3)
  if (any(sizes < 3)) {
    raise_message("no_ellipse", c(
      "No ellipse is drawn for {enumerate('group', names(pieces)[sizes < 3])}.",
      i = "An ellipse needs three rows in which two of the parts are known."
    ))
  }
  lapply(pieces[sizes >= 3], estimate_moments, c("mean", "var"), robust, nearest = TRUE)
}

# The user may give the moments of all the parts, or of the `chosen` ones alone.
given_moments <- function(given, table, chosen) {
  if (!is.list(given) || !has_columns(given, c("mean", "var"))) {
    reject_argument("ellipse", "TRUE, FALSE or a list of list(mean = , var = )", given)
  }
  centre <- log_ratio_table(given[["mean"]], NULL, complete = TRUE, name = "mean")
  if (ncol(centre$cells$value) != ncol(table$cells$value)) {
    table <- select_parts(table, chosen)
    chosen <- seq_along(chosen)
  }
  schema <- table$schema
  owners <- c("`x`", "`ellipse`")
  order <- part_order(schema$part_names, length(schema$parts), centre$schema, owners)[chosen]
  root <- covariance_root(given[["var"]], centre)
  list(mean = log(centre$cells$value[1, order]), var = crossprod(root[, order]))
}

# The `paths` and `centres` of the ellipses that hold `level` of each normal distribution, in the
# two coordinates of `axes`. place() turns such coordinates into a data frame of x and y.
ellipse_frames <- function(moments, axes, level, place) {
  if (length(moments) == 0) {
    return(NULL)
  }
  if (check_fraction(level, "level") == 1) reject_argument("level", "under 1", level)
  angles <- seq(0, 2 * pi, length.out = 181)
  circle <- sqrt(stats::qchisq(level, 2)) * cbind(cos(angles), sin(angles))
  trace <- function(offsets) {
    stack_rows(Map(function(one, name) {
      plane <- eigen(t(axes) %*% one$var %*% axes, symmetric = TRUE)
      spread <- offsets %*% (sqrt(pmax(plane$values, 0)) * t(plane$vectors))
      positions <- place(sweep(spread, 2, one$mean %*% axes, "+"))
      cbind(positions, name = factor(name, names(moments)))
    }, moments, names(moments)))
  }
  list(paths = trace(circle), centres = trace(matrix(0, 1, 2)))
}
