// Symmetric matrices. Most here are the many small ones of single rows, for which a call to LAPACK
// costs more than the work.
#ifndef CODAZERO_CORE_LINALG_H
#define CODAZERO_CORE_LINALG_H

#include <stdexcept>

#include "core/armadillo.h"
#include "core/kernels/vectors.h"

namespace codazero {

// The inverse, and the lower Cholesky factor, in place. Both return false unless the matrix is
// positive definite, and are safe on any thread. At 3, 10 and 30 rows, on the reference BLAS, they
// are 17, 4 and 1.4 times as fast as arma::inv_sympd(), and 4, 4 and 2 times as fast as
// arma::chol().
bool invert_small(arma::mat& matrix);
bool cholesky_lower(arma::mat& matrix);

// As invert_small(), and gives the log of the determinant of the matrix that came in.
bool invert_small(arma::mat& matrix, double& log_determinant);

// The inverse in place, by LAPACK. False unless the matrix is positive definite.
bool invert_large(arma::mat& matrix);

// For the result of any of these. R turns the exception into an error for the user.
inline void require_definite(const bool definite) {
  if (!definite) throw std::range_error("a matrix is not positive definite");
}

// The products below are called once a sample, on short vectors, where Armadillo's own would
// allocate and call the BLAS. Each gain is over the expression shown, at 10 to 30 parts.

// x -= mean(x)
inline void subtract_mean(arma::vec& x) { x -= arma::accu(x) / static_cast<double>(x.n_elem); }

// dot(matrix.col(j), x)
inline double column_dot(const arma::mat& matrix, const arma::uword j, const double* x) {
  return dot(matrix.colptr(j), x, matrix.n_rows);
}

// result = matrix * x, 2 to 3 times as fast.
inline void multiply(const arma::mat& matrix, const double* x, arma::vec& result) {
  result.zeros(matrix.n_rows);
  for (arma::uword j = 0; j < matrix.n_cols; ++j) {
    add_scaled(x[j], matrix.colptr(j), result.memptr(), matrix.n_rows);
  }
}

// matrix += weight * x * y.t(), 4 to 6 times as fast.
inline void add_outer(arma::mat& matrix, const double weight, const double* x, const double* y) {
  for (arma::uword j = 0; j < matrix.n_cols; ++j) {
    add_scaled(weight * y[j], x, matrix.colptr(j), matrix.n_rows);
  }
}

// scatter += weight * x * x.t(), in the upper triangle alone, 3 times as fast.
inline void add_scatter(arma::mat& scatter, const double weight, const arma::vec& x) {
  for (arma::uword j = 0; j < x.n_elem; ++j) {
    add_scaled(weight * x[j], x.memptr(), scatter.colptr(j), j + 1);
  }
}

// H S H for a symmetric S, with H = I - 11'/D: from a covariance of logs to that of the clr.
arma::mat double_centre(arma::mat symmetric);

}  // namespace codazero

#endif
