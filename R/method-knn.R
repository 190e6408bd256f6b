# Missing parts from the nearest rows. The fit holds the training table, which is the model.
knn_method <- function() {
  replacement_method(
    options = list(k = 5), check = check_model_options,
    learn = function(table, options) list(donors = unname(table$values + 0)),
    propose = function(params, table, options) {
      work <- as.double(sum(table$stats$row_missing > 0)) * length(params$donors)
      check_work(work, table, "knn", "lowrank", most = 1e11)
      values <- cpp_fill_from_neighbours(
        table$values, params$donors, min(options$k, nrow(params$donors)),
        progress_reporter("Neighbours"), threads()
      )
      unlinked <- is.na(table$values) & values == 0
      if (any(unlinked)) {
        raise_at_cells("undetermined", c(
          "Cannot complete {rows}: no row has {parts} together with one of their observed parts.",
          i = "Use {.code method = \"multiplicative\"} with a {.arg value}, or change {.arg parts}."
        ), table, unlinked)
      }
      proposal(missing = filling(values), rule = "relative")
    }
  )
}
