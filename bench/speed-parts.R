# What a <coda_part> costs beside plain numbers.
source("bench/helpers.R")
set.seed(1)
values <- round(stats::rlnorm(1e5), 2)
plain <- data.frame(group = sample(1000, 1e5, replace = TRUE), Cu = values * (values >= 0.5))
marked <- transform(plain, Cu = as_part(Cu, dl = 0.5))
rows <- sample(1e5)
invisible(quietly(mean(marked$Cu)))

by_group <- function(summary) {
  function(x) dplyr::summarise(dplyr::group_by(x, .data$group), Cu = summary(.data$Cu))
}
uses <- list(
  "`x$Cu[i]`, 100,000 rows" = function(x) x$Cu[rows], "`order()`" = function(x) order(x$Cu),
  "`mean()` in 1,000 groups" = by_group(mean), "`max()` in 1,000 groups" = by_group(max),
  "`rank()`, 1,000 rows" = function(x) rank(x$Cu[1:1000])
)
table_header("A column with non-detects")
for (name in names(uses)) {
  use <- uses[[name]]
  report_within(name, function() use(marked), function() use(plain), "doubles", 3)
}
