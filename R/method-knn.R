# Missing parts from the nearest rows. The fit holds the training table, which is the model.
knn_method <- function() {
  replacement_method(
    options = list(k = 5), check = check_model_options,
    learn = function(table, setting) list(donors = unname(table$cells$value + 0)),
    propose = function(params, table, setting) {
      work <- as.double(sum(table$stats$row_missing > 0)) * length(params$donors)
      check_work(work, table, "knn", "lowrank", most = 1e11)
      values <- cpp_fill_from_neighbours(
        table$cells$value, params$donors, min(setting$k, nrow(params$donors)),
        progress_reporter("Neighbours"), threads()
      )
      unlinked <- is.na(table$cells$value) & values == 0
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
