# Data frames, tibbles and data.tables. They are handled as plain lists, so that no class's own
# `[` is involved.
read_frame <- function(x, roles) {
  columns <- unclass(x)
  schema <- frame_schema(x, roles)
  if (!is.null(schema$reason)) announce_schema(schema)
  others <- length(schema$parts) < length(columns)
  if (others && schema$basis == "guess") warn_lone_outsider(schema)
  if (others && schema$basis != "remembered") warn_unused_flags(columns, schema)
  if (others && schema$basis == "remembered") warn_added_parts(x, schema)
  if (others) columns <- columns[schema$parts]
  list(
    cells = bind_cells(columns, .row_names_info(x, 2L), schema_labels(schema)),
    schema = schema, row_names = sample_names(x, schema)
  )
}

frame_schema <- function(x, roles) {
  # The variables that identify the rows of a rowwise tibble are no parts, and no groups to fit by.
  held <- if (inherits(x, "rowwise_df")) names(attr(x, "groups"))
  decide_schema(
    unclass(x), roles$parts, remembered_schema(x), c(roles$groups, held),
    covariates = roles$covariates
  )
}

sample_names <- function(x, schema) {
  own <- .row_names_info(x, 0L)
  if (is.character(own)) {
    return(own)
  }
  column <- schema$role == "identifier"
  if (!any(column)) {
    return(NULL)
  }
  labels <- plain_variable(.subset2(x, which.max(column)))
  # as.character() would write 100000 as 1e+05.
  if (is.double(labels) && !is.object(labels)) sprintf("%.15g", labels) else as.character(labels)
}

write_frame <- function(x, table, cells, log_ratios) {
  columns <- unclass(x)
  parts <- table$schema$parts
  if (is.null(cells)) {
    changed <- !vapply(columns[parts], is_plain_number, NA)
    written <- if (any(changed)) split_cells(table$cells)[changed]
    parts <- parts[changed]
  } else {
    written <- split_cells(cells)
  }
  dressed <- which(lengths(lapply(columns[parts], attributes)) > 0)
  written[dressed] <- Map(with_attributes_of, written[dressed], columns[parts[dressed]])
  columns[parts] <- written
  attr(columns, "class") <- attr(x, "class")
  if (!is.null(cells)) columns <- follow_conversions(columns, x)
  finish_frame(columns, x, table)
}

# `x` may be a data frame inside an S4 class, such as phyloseq's sample_data.
finish_frame <- function(columns, x, table) {
  if (isS4(x)) {
    asS4(columns, complete = FALSE)
  } else if (inherits(x, "data.table")) {
    detach_data_table(columns, table$schema$part_names)
  } else {
    columns
  }
}

reshape_frame <- function(x, table, values) {
  added <- split_cells(new_cells(values))
  names(added) <- colnames(values) %||% paste0("V", seq_along(added))
  order <- spliced_order(length(x), table$schema$parts, length(added))
  columns <- c(unclass(x), added)[order]
  role <- c(table$schema$role, rep("part", length(added)))[order]
  rebuild_frame(x, table, columns, new_schema(names(columns), role))
}

# `x` with other `columns`. If it remembered a schema, it now remembers this one.
rebuild_frame <- function(x, table, columns, schema) {
  kept <- attributes(x)
  kept$names <- names(columns)
  kept$row.names <- .row_names_info(x, 0L)
  attributes(columns) <- kept
  if (!is.null(remembered_schema(x))) columns <- remember_schema(columns, schema)
  finish_frame(columns, x, table)
}

# A data.table is modified by reference, so it must share no column with the input, and a key on
# a changed column would give wrong joins.
detach_data_table <- function(x, changed) {
  check_installed("data.table", "for a data.table")
  x <- data.table::copy(x)
  if (any(data.table::key(x) %in% changed)) data.table::setattr(x, "sorted", NULL)
  data.table::setattr(x, "index", NULL)
  x
}

frame_container <- list(
  accepts = is.data.frame,
  read = read_frame,
  write = write_frame,
  reshape = reshape_frame,
  copies = TRUE,
  column_names = names,
  grouping = function(x) if (inherits(x, "grouped_df")) setdiff(names(attr(x, "groups")), ".rows"),
  variable = function(x, name) .subset2(x, name)
)
