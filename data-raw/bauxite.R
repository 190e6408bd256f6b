# Simulates data/bauxite.rda from the centre and Table 2 of the 2003 paper. Run from the root.
set.seed(332)
n <- 332
centre <- c(
  Al2O3 = 0.5644, SiO2 = 0.0246, Fe2O3 = 0.2421, TiO2 = 0.0282, H2O = 0.1242, Res = 0.0166
)
sds <- matrix(0, 6, 6)
sds[lower.tri(sds)] <- c(
  0.8946, 0.1288, 0.1793, 0.0885, 0.6105, 0.9095, 0.9703, 0.8515, 0.9321,
  0.1915, 0.1519, 0.6194, 0.2214, 0.6603, 0.5566
)
basis <- qr.Q(qr(contr.helmert(6)))
covariance <- -t(basis) %*% (sds + t(sds))^2 %*% basis / 2

# Whitening the draws gives the sample exactly these moments.
draws <- scale(matrix(rnorm(n * 5), n), scale = FALSE)
coordinates <- draws %*% solve(chol(cov(draws))) %*% chol(covariance)
amounts <- sweep(exp(coordinates %*% t(basis)), 2, centre, "*")
bauxite <- setNames(as.data.frame(amounts / rowSums(amounts)), names(centre))

save(bauxite, file = "data/bauxite.rda", compress = "bzip2", version = 2)
