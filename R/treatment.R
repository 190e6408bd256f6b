# What differs between rounded zeros, counts and missing values, so that the engine need not know
# which it treats. Its fields:
#
#   noun                        what it replaces, for people
#   cap                         what holds its inserted values down, for people
#   functions                   the exported `replace` function and the maker of its `request`
#   arguments                   the grids that predict() always takes
#   holes(options)              the kinds of cell that it fills: "zeros", "missing" or both
#   source(x)                   the user's object, as it is to be read
#   check(table, options)       a table in memory as it is to be treated, or an error
#   learn(job, whole)           a model of the rows' scale, to which the method adds `params`;
#                               `whole` is the model of the whole table if these rows are a group
#   setting(job, model, training)  what the method is told beside the table (see method.R)
#   plan(table, proposal, setting, holes)  how the rows are filled and adjusted (see new_plan());
#                               NULL if they stay. `proposal` is NULL if nothing is to be filled
#   plan_empty(job, model)      the same for rows in which nothing is observed
#   advise(table)               says what the user should know before trusting the result
#   guessed(job, model)         the parts whose limits were guessed
#   limits(fit)                 each part's limit for summary(), or NULL
#   restore(table, values, options)  the user's object with the treated values
new_treatment <- function(noun, cap, functions, holes, setting, plan, plan_empty,
                          arguments = character(), source = identity,
                          check = function(table, options) table,
                          learn = function(job, whole) list(), advise = function(table) NULL,
                          guessed = function(job, model) NULL, limits = function(fit) NULL,
                          restore = function(table, values, options) restore_table(table, values)) {
  treatment <- as.list(environment())
  steps <- setdiff(names(treatment), c("noun", "cap", "functions", "arguments"))
  stopifnot(vapply(c(treatment[steps], functions), is.function, NA))
  treatment
}

# Each is built only once.
find_treatment <- function(type) {
  built <- runtime$treatments[[type]]
  if (is.null(built)) {
    built <- runtime$treatments[[type]] <- switch(type,
      rounded = rounded_treatment(),
      counts = counts_treatment(),
      missing = missing_treatment()
    )
  }
  built
}

# The kinds of cell that a fit fills.
fit_holes <- function(fit) find_treatment(fit$type)$holes(fit$options)

# A fit's options, with what every treatment tells the method about the rows at hand.
plain_setting <- function(job, training) {
  setting <- job$fit$options
  setting$given <- job$given
  setting$training <- training
  setting
}
