#include "core/math/linalg.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include "core/armadillo.h"

namespace codazero {
namespace {

// Gauss-Jordan elimination, which needs no exchange of rows here. Calls visit(pivot).
template <typename Visit>
bool eliminate(double* matrix, const std::size_t size, const Visit& visit) {
  for (std::size_t k = 0; k < size; ++k) {
    double* const pivot_column = matrix + k * size;
    if (!(pivot_column[k] > 0)) return false;
    visit(pivot_column[k]);
    const double reciprocal = 1 / pivot_column[k];
    for (std::size_t j = 0; j < size; ++j) {
      if (j == k) continue;
      double* const column = matrix + j * size;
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

bool invert_small(arma::mat& matrix) { return invert_small(matrix.memptr(), matrix.n_rows); }
bool cholesky_lower(arma::mat& matrix) { return cholesky_lower(matrix.memptr(), matrix.n_rows); }

bool invert_large(arma::mat& matrix) {
  const arma::mat symmetric = arma::symmatl(matrix);
  return symmetric.is_finite() && arma::inv_sympd(matrix, symmetric);
}

arma::mat double_centre(arma::mat symmetric) {
  arma::vec means = arma::mean(symmetric, 1);
  means -= arma::mean(means) / 2;
  for (arma::uword j = 0; j < means.n_elem; ++j) symmetric.col(j) -= means + means[j];
  return symmetric;
}

Eigen symmetric_eigen(const Vector& matrix, const std::size_t size) {
  const arma::mat symmetric = arma::symmatl(arma::mat(matrix.data(), size, size));
  arma::vec values;
  arma::mat vectors;
  if (!symmetric.is_finite() || !arma::eig_sym(values, vectors, symmetric, "std")) {
    throw std::range_error("no eigendecomposition");
  }
  Eigen result;
  for (std::size_t k = size; k-- > 0;) {
    result.values.push_back(values[k]);
    result.vectors.insert(result.vectors.end(), vectors.begin_col(k), vectors.end_col(k));
  }
  return result;
}

bool invert_small(double* matrix, const std::size_t size) {
  return eliminate(matrix, size, [](double) {});
}

bool invert_small(arma::mat& matrix, double& log_determinant) {
  log_determinant = 0;
  return eliminate(matrix.memptr(), matrix.n_rows,
                   [&](const double pivot) { log_determinant += std::log(pivot); });
}

bool cholesky_lower(double* matrix, const std::size_t size) {
  for (std::size_t j = 0; j < size; ++j) {
    double* const column = matrix + j * size;
    for (std::size_t k = 0; k < j; ++k) {
      add_scaled(-matrix[k * size + j], matrix + k * size + j, column + j, size - j);
    }
    if (!(column[j] > 0)) return false;
    const double root = std::sqrt(column[j]);
    for (std::size_t i = 0; i < size; ++i) column[i] = i < j ? 0 : column[i] / root;
  }
  return true;
}

Vector double_centre(Vector matrix, const std::size_t size) {
  Vector means(size, 0.0);
  for (std::size_t j = 0; j < size; ++j) {
    add_scaled(1.0 / size, &matrix[j * size], means.data(), size);
  }
  const double grand = std::accumulate(means.begin(), means.end(), 0.0) / size;
  for (std::size_t j = 0; j < size; ++j) {
    for (std::size_t i = 0; i < size; ++i) matrix[j * size + i] += grand - (means[i] + means[j]);
  }
  return matrix;
}

}  // namespace codazero
