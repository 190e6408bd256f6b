# Gives the missing parts the log-ratios to the observed ones that the projection mean has.
projection_method <- function() {
  replacement_method(
    learn = function(table, setting) solve_projection_mean(table),
    propose = function(params, table, setting) {
      check_linked(params$block, table)
      # Measured from the middle of their range, distant parts neither overflow nor vanish.
      clr <- params$clr - mean(range(params$clr))
      level <- exp(cpp_row_levels(table$cells$value, clr, threads()))
      proposal(missing = filling(part_grid(exp(clr)), level), rule = "relative")
    }
  )
}

# A row can be completed only if all its parts lie in one block of linked parts.
check_linked <- function(block, table) {
  if (all(block == block[1])) {
    return(invisible())
  }
  missing <- is.na(table$cells$value)
  needed <- missing | table$cells$value > 0
  blocks_needed <- colSums(rowsum(t(needed) + 0, block) > 0)
  rows <- which(blocks_needed > 1 & table$stats$row_missing > 0)
  if (length(rows) > 0) {
    apart <- which(outside_main_block(block) & colSums(needed[rows, , drop = FALSE]) > 0)
    raise_about(raise_error, "undetermined", c(
      "Cannot complete {rows}: no row links {parts} to the other parts.",
      i = "Use {.code method = \"multiplicative\"} with a {.arg value}, or change {.arg parts}."
    ), table, rows = rows, parts = apart)
  }
}
