# Simulates data/grains.rda. Run from the package's root.
set.seed(1281)
n <- 1281
classes <- c(
  "gravel", "very_coarse_sand", "coarse_sand", "medium_sand", "fine_sand", "very_fine_sand",
  "silt", "clay"
)
peak <- rnorm(n, 4.8, 1)
width <- exp(rnorm(n, log(0.77), 0.3))
amounts <- dnorm(outer(peak, seq_along(classes), "-") / width) * exp(rnorm(n * 8, sd = 0.3))
rounded <- round(amounts / rowSums(amounts), 3)
grains <- setNames(as.data.frame(rounded / rowSums(rounded)), classes)

save(grains, file = "data/grains.rda", compress = "bzip2", version = 2)
