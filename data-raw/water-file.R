# Writes inst/extdata/simulated-water.csv: simulated analyses of wells, one row for each result.
set.seed(1)
typical <- c(Calcium = 45, Magnesium = 12, Sodium = 9, Iron = 40, Manganese = 12, pH = 7.2)
limits <- c(0.5, 0.2, 0.5, 20, 5, NA)
units <- c("mg/L", "mg/L", "mg/L", "ug/L", "ug/L", "std units")
wells <- 6
result <- signif(typical * exp(rnorm(6 * wells, sd = c(0.3, 0.3, 0.5, 1, 1, 0.04))), 2)
below <- !is.na(limits) & result < limits
write.csv(
  data.frame(
    well = rep(paste0("W", seq_len(wells)), each = 6), analyte = names(typical),
    result = replace(result, below, NA), unit = units, qualifier = ifelse(below, "U", ""),
    limit = limits
  ),
  "inst/extdata/simulated-water.csv", row.names = FALSE, quote = FALSE, na = ""
)
