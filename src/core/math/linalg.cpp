#include "core/math/linalg.h"

#include <cmath>
#include <cstddef>
#include <utility>

#include "core/kernels/vectors.h"

namespace codazero {
namespace {

// Gauss-Jordan elimination, which needs no exchange of rows here. Calls visit(pivot).
template <typename Visit>
bool eliminate(arma::mat& matrix, const Visit& visit) {
  const std::size_t size = matrix.n_rows;
  for (std::size_t k = 0; k < size; ++k) {
    double* const pivot_column = matrix.colptr(k);
    if (!(pivot_column[k] > 0)) return false;
    visit(pivot_column[k]);
    const double reciprocal = 1 / pivot_column[k];
    for (std::size_t j = 0; j < size; ++j) {
      if (j == k) continue;
      double* const column = matrix.colptr(j);
      const double factor = -column[k] * reciprocal;
      add_scaled(factor, pivot_column, column, size);
      column[k] = factor;
    }
    for (std::size_t i = 0; i < size; ++i) pivot_column[i] *= reciprocal;
    pivot_column[k] = reciprocal;
  }
  return true;
}

}  // namespace

bool invert_small(arma::mat& matrix) {
  return eliminate(matrix, [](double) {});
}

bool invert_with_determinant(arma::mat& matrix, double& log_determinant) {
  // Logs are slow, so the pivots are multiplied for as long as that is safe.
  double product = 1;
  log_determinant = 0;
  const bool definite = eliminate(matrix, [&](const double pivot) {
    if (product < 1e-100 || product > 1e100)
      log_determinant += std::log(std::exchange(product, 1.0));
    product *= pivot;
  });
  log_determinant += std::log(product);
  return definite;
}

bool invert_large(arma::mat& matrix) {
  const arma::mat symmetric = arma::symmatl(matrix);
  return symmetric.is_finite() && arma::inv_sympd(matrix, symmetric);
}

bool cholesky_lower(arma::mat& matrix) {
  const std::size_t size = matrix.n_rows;
  for (std::size_t j = 0; j < size; ++j) {
    double* const column = matrix.colptr(j);
    for (std::size_t k = 0; k < j; ++k) {
      add_scaled(-matrix.at(j, k), matrix.colptr(k) + j, column + j, size - j);
    }
    if (!(column[j] > 0)) return false;
    const double root = std::sqrt(column[j]);
    for (std::size_t i = 0; i < size; ++i) column[i] = i < j ? 0 : column[i] / root;
  }
  return true;
}

Eigensystem::Eigensystem(const arma::mat& symmetric) {
  if (!symmetric.is_finite() || !arma::eig_sym(values, vectors, symmetric, "std")) {
    throw std::range_error("no principal axes");
  }
}

arma::mat double_centre(arma::mat symmetric) {
  arma::vec means = arma::mean(symmetric, 1);
  means -= arma::mean(means) / 2;
  for (arma::uword j = 0; j < means.n_elem; ++j) symmetric.col(j) -= means + means[j];
  return symmetric;
}

}  // namespace codazero
