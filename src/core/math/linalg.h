// Dense symmetric matrices, column-major. Only linalg.cpp includes Armadillo, which takes long to
// compile.
#ifndef CODAZERO_CORE_LINALG_H
#define CODAZERO_CORE_LINALG_H

#include <cstddef>

#include "core/kernels/vectors.h"

namespace codazero {

// Inverts a positive definite matrix in place. False if it is not one. Main thread only.
bool invert_large(Vector& matrix, std::size_t size);

struct Eigen {
  Vector values;   // largest first
  Vector vectors;  // in columns
};

// Throws std::range_error if the matrix is not finite.
Eigen symmetric_eigen(const Vector& matrix, std::size_t size);

// For the many small matrices of single rows, on any thread, where a call to LAPACK would cost
// more than the work. Both work in place, and return false unless the matrix is positive definite.
bool invert_small(double* matrix, std::size_t size);
bool cholesky_lower(double* matrix, std::size_t size);

// Subtracts the row and column means.
Vector double_centre(Vector matrix, std::size_t size);

}  // namespace codazero

#endif
