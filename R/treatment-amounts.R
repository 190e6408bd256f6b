# Rounded zeros and missing values: amounts in closed or open rows.

rounded_treatment <- function() {
  new_treatment(
    noun = "rounded zeros", cap = "the limit", arguments = "dl",
    functions = list(replace = replace_rounded, request = rounded_request),
    holes = function(options) if (options$missing == "replace") c("zeros", "missing") else "zeros",
    check = function(table, options) {
      if (options$missing == "rounded") with_missing_as_zeros(table) else table
    },
    learn = function(job, whole) {
      model <- learn_scale(job, whole)
      note_lone_missing(job)
      if (is.null(job$given[["dl"]])) model$limits <- settle_guess(job, model$limits, model$total)
      model
    },
    setting = rounded_setting, plan = plan_amounts,
    plan_empty = function(job, model) {
      check_empty_amounts(job, model)
      if (!is.na(model$total) || total_holes(job$table, "zeros") == 0) {
        return(NULL)
      }
      if (limits_by_row(job, model$limits)) check_own_limits(job)
      setting <- rounded_setting(job, model, FALSE)
      zeros <- constant_for_zeros(job$table, setting)
      plan_amounts(job$table, proposal(zeros), setting, "zeros")
    },
    guessed = function(job, model) guessed_limits(job, model$limits), limits = summary_limits
  )
}

missing_treatment <- function() {
  new_treatment(
    noun = "missing values", cap = "the limit",
    functions = list(replace = replace_missing, request = missing_request),
    holes = function(options) "missing", learn = learn_scale, plan = plan_amounts,
    setting = function(job, model, training) {
      setting <- amounts_setting(job, model, training)
      # The cells with a lower bound stay, and take at least that much of the room.
      if (!is.null(setting$lower)) {
        setting$reserved <- rowSums(setting$lower, na.rm = TRUE)
        if (!is.null(setting$room)) setting$room <- setting$room - setting$reserved
      }
      setting$lower <- NULL
      setting
    },
    plan_empty = check_empty_amounts
  )
}

# A row that is wholly missing was not analysed, and stays so.
with_missing_as_zeros <- function(table) {
  cells <- table$cells
  unseen <- which(is.na(cells$value) & table$stats$row_missing < ncol(cells$value))
  if (length(unseen) == 0) {
    return(table)
  }
  cells$value[unseen] <- 0
  if (!is.null(cells$kind)) cells$kind[unseen] <- kind_code("rounded")
  revise_table(table, cells = cells)
}

# Limits without a zero to apply to are probably meant for the missing cells.
note_lone_missing <- function(job) {
  stats <- job$table$stats
  limited <- !is.null(job$given[["dl"]]) || !is.null(job$given[["delta"]])
  if (sum(stats$part_zeros) == 0 && (limited || job$fit$options$missing == "keep")) {
    lost <- which(stats$part_missing > nrow(job$table$cells$value) - count_measured_rows(job$table))
    if (length(lost) > 0 && is.null(job$table$groups)) {
      raise_about(raise_message, "lone_missing", c(
        "{.arg x} has no zeros or non-detects, but it has {.code NA} in {parts}.",
        i = "If {.code NA} means not detected, say {.code missing = \"rounded\"}."
      ), job$table, parts = lost)
    }
  }
}

# What a table of amounts shows of its scale. A small group may not show a total that the `whole`
# table does.
#
#   limits     see learn_limits()
#   total      NA for open rows
#   precision  see learn_precision(); NULL unless lost values take the remainder
#   bound      of open rows: see learn_bound()
#   largest    NULL, or where open rows have no bound, the largest sum of measured parts
#   typical    the mean of each part's measured values
learn_scale <- function(job, whole = NULL) {
  table <- job$table
  stated <- job$fit$options$total
  limits <- learn_limits(job)
  total <- settle_total(job, stated, limits)
  if (is.na(total) && is.null(stated)) total <- whole$total %||% total
  model <- list(limits = limits, total = total, bound = if (is.na(total)) learn_bound(job))
  model$typical <- table$stats$part_sum / count_values(table)
  if (is.na(total)) {
    if (is.null(stated)) note_short_rows(table)
    model$largest <- learn_largest(job, model$bound)
  } else if (takes_remainder(job)) {
    model$precision <- learn_precision(table, total) %||% whole$precision %||% exact_total(total)
  }
  model
}

amounts_setting <- function(job, model, training) {
  table <- job$table
  setting <- plain_setting(job, training)
  setting$own_totals <- identical(setting$total, "row")
  setting$total <- model$total
  setting$remainder <- find_remainders(table, model)
  setting$largest <- model$largest
  if (!training) setting$typical <- model$typical
  setting$dl <- limit_grid(job, model$limits)
  lower <- table$cells$lower
  if (!is.null(lower) && !is.null(lower_bounded_mask(table))) setting$lower <- lower
  if (!is.null(model$bound)) {
    setting$bound <- bound_for_rows(model$bound, table)
    setting$room <- room_under(model$bound$total, table)
    setting$least <- part_grid((setting$frac %||% 0.65) * model$limits$value)
  }
  if (!training) settle_total(job, model$total, model$limits)
  setting
}

rounded_setting <- function(job, model, training) {
  if (!is.null(job$table$cells$kind)) check_lower_bounds(job$table)
  setting <- amounts_setting(job, model, training)
  setting$limits_by_row <- limits_by_row(job, model$limits)
  if (!is.null(job$table$cells$upper)) note_overruled_limits(job)
  all_given <- is.numeric(job$given[["dl"]]) && !anyNA(setting$dl)
  if (all_given) {
    return(setting)
  }
  check_limits(job, setting$dl, model$limits)
  if (!is.na(model$total) && setting$limits_by_row) {
    setting$dl <- with_sparse_rows_lowered(job, model$limits, setting)
  }
  setting
}

# Among closed rows, a row of zeros contradicts the total.
check_empty_amounts <- function(job, model) {
  missing <- job$table$stats$row_missing
  if (!is.na(model$total)) reject_empty_rows(job$table, which(missing == 0))
  unfilled <- "missing" %in% fit_holes(job$fit) || !is.na(model$total)
  warn_rows_kept(job$table, if (unfilled) which(missing > 0) else lost_rows(job$table))
  NULL
}

# A row in which nothing is observed has no smallest value, so its zeros must state their limits.
check_own_limits <- function(job) {
  table <- job$table
  unstated <- is.na(expand_grid(stated_limits(job) %||% matrix(NA_real_), table))
  reject_empty_rows(table, which(rowSums(unstated & hole_mask(table, "zeros")) > 0))
}

# The setting of a whole table by itself, for the functions that need its limits and total.
scale_setting <- function(job) {
  treatment <- find_treatment(job$fit$type)
  treatment$setting(job, treatment$learn(job, NULL), TRUE)
}
