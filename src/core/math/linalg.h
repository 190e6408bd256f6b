// Symmetric matrices. Most here are the many small ones of single rows, for which a call to LAPACK
// costs more than the work.
#ifndef CODAZERO_CORE_LINALG_H
#define CODAZERO_CORE_LINALG_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/kernels/vectors.h"

namespace codazero {

// The inverse, and the lower Cholesky factor, in place. Both return false unless the matrix is
// positive definite, and are safe on any thread. Up to a few dozen rows they are 4 to 19 times as
// fast as arma::inv_sympd() and arma::chol() on the reference BLAS.
bool invert_small(arma::mat& matrix);
bool cholesky_lower(arma::mat& matrix);

// The inverse in place, by LAPACK. False unless the matrix is positive definite.
bool invert_large(arma::mat& matrix);

// scatter += weight * x * x.t(), in the upper triangle alone: twice as fast as that expression.
inline void add_scatter(arma::mat& scatter, const double weight, const arma::vec& x) {
  for (arma::uword j = 0; j < x.n_elem; ++j) {
    add_scaled(weight * x[j], x.memptr(), scatter.colptr(j), j + 1);
  }
}

// H S H for a symmetric S, with H = I - 11'/D: from a covariance of logs to that of the clr.
arma::mat double_centre(arma::mat symmetric);

// Deprecated forms.
bool invert_large(Vector& matrix, std::size_t size);
struct Eigen {
  Vector values;   // largest first
  Vector vectors;  // in columns
};
Eigen symmetric_eigen(const Vector& matrix, std::size_t size);
bool invert_small(double* matrix, std::size_t size);
bool cholesky_lower(double* matrix, std::size_t size);
Vector double_centre(Vector matrix, std::size_t size);

}  // namespace codazero

#endif
