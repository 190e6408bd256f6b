library(testthat)
library(codazero)

test_check("codazero")
