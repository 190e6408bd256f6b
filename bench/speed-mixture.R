# The time of method "mixture".
source("bench/helpers.R")
source("bench/tables.R")
source("tools/packages.R")
install_missing("mvoutlier")
set.seed(1)
table_header("The mixture")

moss <- survey_tables()[["Kola moss"]][, 1:28]
cases <- list(
  "Kola moss, 598 x 28" = censor_at(moss / rowSums(moss), 0.15),
  "simulated, 600 x 28" = censor_at(simulate_factors(600, 28), 0.15)
)
for (name in names(cases)) {
  case <- cases[[name]]
  report_within(
    paste0("`\"mixture\"`, ", name), function() replace_rounded(case$x, case$dl, "mixture"),
    function() quietly(zCompositions::lrEM(case$x, label = 0, dl = case$dl, z.warning = 1)),
    "`lrEM()`", 0.1
  )
}

kinds <- do.call(rbind, replicate(4, simulate_factors(1500, 28, spread = 0.5), simplify = FALSE))
case <- censor_at(kinds[sample(6000), ], 0.15)
tenth <- case$x[1:600, ]
report_within(
  "`\"mixture\"`, 6,000 x 28", function() replace_rounded(case$x, case$dl, "mixture"),
  function() replace_rounded(tenth, case$dl, "mixture"), "a tenth of the rows", 12
)
