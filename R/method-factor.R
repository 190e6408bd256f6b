# The two methods built on the factor model: for amounts, and for counts.
factor_options <- list(rank = NULL, tol = 3e-3, max_iter = 1000)

lowrank_method <- function() {
  log_ratio_method(
    options = factor_options,
    fit = function(input, table, setting) {
      setting <- with_rank(setting, table, "lowrank", "multiplicative")
      cpp_fit_lowrank(input, setting, progress_reporter("Fitting"), threads())
    },
    complete = function(input, params, table, setting) {
      cpp_complete_lowrank(input, params, progress_reporter("Replacing"), threads())
    }
  )
}

logistic_normal_method <- function() {
  replacement_method(
    options = factor_options, check = check_model_options,
    learn = function(table, setting) {
      setting <- with_rank(setting, table, "logistic_normal", "gbm")
      report <- progress_reporter("Fitting")
      params <- guarding_numerics(
        cpp_fit_logistic_normal(sampled_counts(table), setting, report, threads())
      )
      c(params, list(gbm = learn_counts(table, setting)))
    },
    propose = function(params, table, setting) {
      report <- progress_reporter("Replacing")
      logs <- guarding_numerics(cpp_count_logs(sampled_counts(table), params, report, threads()))
      # Real log-abundances are skewed to the right, and a wide normal puts their zeros far too
      # low. That error grows with the variance, and GBM's is about one unit of log.
      doubt <- logs$variance^2 / (1 + logs$variance^2)
      propose_latent((1 - doubt) * logs$mean + doubt * gbm_logs(params$gbm, table, setting), table)
    },
    draw = function(params, table, setting) propose_latent(draw_count_logs(params, table), table),
    redraw = function(params, table, setting) draw_count_logs(params, table)
  )
}

draw_count_logs <- function(params, table) {
  report <- progress_reporter("Drawing")
  guarding_numerics(
    cpp_draw_count_logs(sampled_counts(table), params, draw_seed(), report, threads())
  )
}

# A structural zero was never sampled.
sampled_counts <- function(table) {
  structural <- structural_mask(table)
  if (is.null(structural)) table$cells$value else replace(table$cells$value, structural, NA)
}

# The logs of the counts that GBM would insert, as for new rows.
gbm_logs <- function(params, table, setting) {
  setting$training <- FALSE
  zeros <- dirichlet_method("gbm")$propose(params, table, setting)$zeros
  log(fill_table(table, list(zeros = zeros, hole_scale = table$stats$row_sum)))
}

propose_latent <- function(logs, table) {
  proposal(zeros = filling(exp(pmax(logs, -600)), 1 / table$stats$row_sum), rule = "simple")
}

with_rank <- function(setting, table, method, instead) {
  size <- dim(table$cells$value)
  setting$rank <- min(setting$rank %||% min(10, size[2] %/% 2), size)
  check_work(prod(size) * (setting$rank + 2)^2, table, method, instead, most = 3e10)
  setting
}
