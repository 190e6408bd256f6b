# The model-based methods.
source("bench/helpers.R")
source("bench/tables.R")
set.seed(1)
table_header("Model-based methods")

case <- censor_at(simulate_factors(1000, 15), 0.15)
report_faster(
  "`\"em\"`, 1,000 x 15", function() replace_rounded(case$x, case$dl, "em"),
  function() quietly(zCompositions::lrEM(case$x, label = 0, dl = case$dl)), "`lrEM()`", 50
)
for (size in list(c(1000, 15), c(50, 200))) {
  case <- censor_at(simulate_factors(size[1], size[2]), 0.15)
  report_faster(
    paste0("`\"lowrank\"`, ", format_figure(size[1]), " x ", size[2]),
    function() replace_rounded(case$x, case$dl, "lowrank"),
    function() quietly(zCompositions::lrSVD(case$x, label = 0, dl = case$dl)), "`lrSVD()`", 30
  )
}

case <- censor_at(simulate_factors(1e5, 30), 0.15)
tenth <- case$x[1:1e4, ]
report_within(
  "`\"em\"`, 100,000 x 30", function() replace_rounded(case$x, case$dl, "em"),
  function() replace_rounded(tenth, case$dl, "em"), "a tenth of the rows", 12
)
