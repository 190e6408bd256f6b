# Every replacement method, by the kind of cell that it fills. Entries are functions that return a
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
      mixture = mixture_method,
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
      mixture = mixture_method,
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

# A method proposes values for the unknown cells of a table (see new_table()), and nothing else.
#
#   learn(table, setting)            plain R parameters. `converged` and `iterations` among them
#                                    go to summary(), and converged = FALSE raises a warning.
#   propose(params, table, setting)  a proposal()
#   draw(params, table, setting)     NULL, or a proposal() drawn at random, parameters included
#   redraw(params, table, setting)   NULL, or random latent logs for all the cells of counts
#   merge(a, b)                      NULL, or the parameters of two blocks of rows together. Then
#                                    learn() must do without the grids of `setting`
#   migrate(params)                  the parameters of a fit in format 1, in the current format
#   joint                            whether it uses other parts to fill a cell
#   sparse                           does learn() take a sparse matrix as the table's values?
#   options                          the method's own options, with their defaults
#   check(options)                   validates them before any work, and returns them
#   uses                             which of `delta`, `value`, `prior`, `strength` and `covariates`
#                                    it takes
#
# `setting` holds the options, the user's frac and missing, or adjust, frac, threshold and output,
# and for the rows at hand:
#
#   training  are they the rows that the parameters come from?
#   given     the grids `delta`, `value`, `prior` and `strength`, as far as they were given
#   total     except for counts: the rows' total, or NA if they are open
#   dl        except for counts: the grid of the zeros' upper bounds, Inf above a limit
#   lower     NULL, or the lower bounds of the cells that have one, and NA elsewhere
#   reserved  NULL, or for each row the sum of the lower bounds of the cells that are not filled
#   room      NULL, or for each row what `max_total` leaves for the sum of its unknown cells
#   remainder NULL, or the `value` that the total leaves for the unknown cells of each closed row
#             with a lost value (NA for other rows), and its `sd`. Measured cells there do not move
#
# The engine holds every proposal inside these bounds, and shows no method a row in which nothing is
# observed.
replacement_method <- function(learn, propose, draw = NULL, redraw = NULL, merge = NULL,
                               migrate = identity, sparse = FALSE, options = list(),
                               check = identity, uses = character(), joint = TRUE) {
  method <- as.list(environment())
  steps <- Filter(
    Negate(is.null), method[setdiff(names(method), c("sparse", "options", "uses", "joint"))]
  )
  stopifnot(vapply(steps, is.function, NA), is.list(options), is.character(uses))
  method
}

# A model serves both replace_rounded(), whose setting has `missing`, and replace_missing().
fills_zeros <- function(setting) !is.null(setting[["missing"]])

fills_missing <- function(setting) (setting[["missing"]] %||% "replace") == "replace"

# `zeros` and `missing` are each a filling(), or NULL to leave those holes. Values are in the
# units of the result, and proportions for counts. `rule` says how a closed row makes room:
#
#   "multiplicative"  the values go in as they are, and the observed parts shrink in proportion
#   "additive"        likewise, but the observed parts give up equal amounts
#   "simple"          the values go in beside the observed parts, and the row is closed
#   "relative"        as "simple", but a rounded zero ends up under its limit, in open rows too
#   "conditioned"     as "relative", from a model that has allowed for `setting$remainder`
proposal <- function(zeros = NULL, missing = NULL, rule = "multiplicative") {
  list(zeros = zeros, missing = missing, rule = rule)
}

# The grid `value` times the per-row `factor`. A result above the grid `cap` becomes
# `cap_fraction` times the cap. What the grids hold for other cells than holes is ignored.
filling <- function(value, factor = NULL, cap = NULL, cap_fraction = 1) {
  list(value = value, factor = factor, cap = cap, cap_fraction = cap_fraction)
}
