# Every replacement method, by the kind of hole. Entries are functions that return a
# replacement_method(), so that only those in use are built.
method_table <- function(type) {
  switch(type,
    rounded = list(
      multiplicative = function() constant_method("multiplicative"),
      simple = function() constant_method("simple"),
      additive = function() constant_method("additive", aitchison_value = TRUE),
      fry = function() constant_method("multiplicative", aitchison_value = TRUE),
      lognormal = lognormal_method,
      km = kaplan_meier_method,
      em = em_method,
      regression = regression_method,
      lowrank = lowrank_method
    ),
    counts = list(
      gbm = function() dirichlet_method("gbm"),
      sq = function() dirichlet_method("sq"),
      laplace = function() dirichlet_method("laplace"),
      jeffreys = function() dirichlet_method("jeffreys"),
      perks = function() dirichlet_method("perks"),
      czm = czm_method,
      logistic_normal = logistic_normal_method
    ),
    missing = list(
      multiplicative = missing_constant_method,
      projection = projection_method,
      em = em_method,
      knn = knn_method,
      lowrank = lowrank_method
    )
  )
}

# Each method is built only once.
find_method <- function(type, name) {
  built <- if (is.character(name) && length(name) == 1) runtime$methods[[type]][[name]]
  if (is.null(built)) {
    methods <- method_table(type)
    name <- check_choice(name, names(methods), "method")
    built <- runtime$methods[[type]][[name]] <- methods[[name]]()
  }
  built
}

# A method proposes values for the holes of a table (see as_table()), and nothing else.
#
#   learn(table, options)            plain R parameters. `converged` and `iterations` among them
#                                    go to summary(), and converged = FALSE raises a warning.
#   propose(params, table, options)  a proposal(), for the training rows (`table$training`) or new
#   draw(params, table, options)     NULL, or a proposal() drawn at random, parameters included
#   redraw(params, table)            NULL, or random latent logs for all the cells of counts
#   merge(a, b)                      NULL, or the parameters of two blocks of rows together, which
#                                    lets the method treat tables that are larger than memory
#   options                          the method's own options, with their defaults
#   check(options)                   validates them before any work, and returns them
#   uses                             which of the verb's `delta`, `value`, `prior` and `strength`
#                                    it takes; they arrive as grids in `table$given`
#
# `options` also holds the verb's settings: frac and missing, or adjust, frac, threshold and
# output. Except for counts, the table has its `total` (NA if open) and the grid `dl`.
replacement_method <- function(learn, propose, draw = NULL, redraw = NULL, merge = NULL,
                               options = list(), check = identity, uses = character()) {
  list(
    learn = learn, propose = propose, draw = draw, redraw = redraw, merge = merge,
    options = options, check = check, uses = uses
  )
}

# `zeros` and `missing` are each a filling(), or NULL to leave those holes. Values are in the
# units of the result, and proportions for counts. `rule` says how a closed row makes room:
#
#   "multiplicative"  the values go in as they are, and the observed parts shrink in proportion
#   "additive"        likewise, but the observed parts give up equal amounts
#   "simple"          the values go in beside the observed parts, and the row is closed
#   "relative"        as "simple", but a rounded zero ends up under its limit, in open rows too
proposal <- function(zeros = NULL, missing = NULL, rule = "multiplicative") {
  list(zeros = zeros, missing = missing, rule = rule)
}

# The grid `value` times the per-row `factor`. A result above the grid `cap` becomes
# `cap_fraction` times the cap. What the grids hold for other cells than holes is ignored.
filling <- function(value, factor = NULL, cap = NULL, cap_fraction = 1) {
  list(value = value, factor = factor, cap = cap, cap_fraction = cap_fraction)
}
