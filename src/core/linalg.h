// The one way in to Armadillo. RcppArmadillo configures it for R's BLAS and LAPACK. Include this
// from as few sources as possible, and before Rcpp: each takes some ten seconds to compile.
#ifndef CODAZERO_CORE_LINALG_H
#define CODAZERO_CORE_LINALG_H

#include <RcppArmadillo/Lightest>

#endif
