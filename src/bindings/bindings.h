// What every binding needs to hand R's memory to the core.
#ifndef CODAZERO_BINDINGS_H
#define CODAZERO_BINDINGS_H

#include <algorithm>
#include <cstddef>

#include "bindings/r_runtime.h"
#include "core/armadillo.h"
#include "core/data/grid.h"
#include "core/data/table_view.h"
#include "core/data/views.h"

namespace codazero {

// An integer or double matrix, without a copy.
inline Cells cells_of(SEXP matrix) {
  if (TYPEOF(matrix) == INTSXP) return {INTEGER(matrix), count_rows(matrix), count_cols(matrix)};
  if (TYPEOF(matrix) != REALSXP) Rcpp::stop("Internal error: a table must be numeric.");
  return {REAL(matrix), count_rows(matrix), count_cols(matrix)};
}

inline MatrixView<const double> view_of(const Rcpp::NumericMatrix& matrix) {
  return {REAL(matrix), count_rows(matrix), count_cols(matrix)};
}

inline MatrixView<double> writable(Rcpp::NumericMatrix& matrix) {
  return {REAL(matrix), count_rows(matrix), count_cols(matrix)};
}

// NULL, or a double matrix with one or all of the rows and one or all of the columns of `cells`.
// A plain vector counts as one column.
inline Grid grid_of(SEXP grid, const Cells& cells) {
  if (Rf_isNull(grid)) return {};
  const std::size_t rows = count_rows(grid), cols = count_cols(grid);
  if (TYPEOF(grid) != REALSXP || (rows != 1 && rows != cells.rows()) ||
      (cols != 1 && cols != cells.cols())) {
    Rcpp::stop("Internal error: a grid does not fit its table.");
  }
  return {REAL(grid), rows, cols};
}

inline double* doubles_of(SEXP numbers) {
  if (TYPEOF(numbers) != REALSXP) Rcpp::stop("Internal error: doubles were expected.");
  return REAL(numbers);
}

// R's doubles as an Armadillo object over the same memory, which cannot be resized. Keep an input
// const.
inline arma::mat mat_of(SEXP matrix) {
  return {doubles_of(matrix), count_rows(matrix), count_cols(matrix), false, true};
}

inline arma::vec vec_of(SEXP vector) {
  return {doubles_of(vector), static_cast<arma::uword>(Rf_xlength(vector)), false, true};
}

// Memory for a result of the shape of `values`. With `in_place` the caller vouches that nobody else
// holds `values`, which then serve if they are doubles.
inline Rcpp::NumericMatrix result_for(SEXP values, const bool in_place) {
  return in_place && TYPEOF(values) == REALSXP ? Rcpp::NumericMatrix(values) : matrix_like(values);
}

// `result`, from new_matrix() or matrix_like(), after write(arma::mat&) has filled it.
template <typename Write>
Rcpp::NumericMatrix written(Rcpp::NumericMatrix result, const Write& write) {
  arma::mat wrapped = mat_of(result);
  write(wrapped);
  return result;
}

// R's positions, which count from 1, as Armadillo's.
inline arma::uvec positions_of(const Rcpp::IntegerVector& positions) {
  arma::uvec result(positions.size());
  std::transform(positions.begin(), positions.end(), result.begin(),
                 [](const int position) { return position - 1; });
  return result;
}

// Copies for R.
inline Rcpp::NumericMatrix r_matrix(const arma::mat& matrix) {
  return {static_cast<int>(matrix.n_rows), static_cast<int>(matrix.n_cols), matrix.begin()};
}

inline Rcpp::NumericVector r_vector(const arma::mat& vector) {
  return Rcpp::NumericVector(vector.begin(), vector.end());
}

inline Rcpp::IntegerVector r_positions(const arma::uvec& positions) {
  Rcpp::IntegerVector result(positions.n_elem);
  std::transform(positions.begin(), positions.end(), result.begin(),
                 [](const arma::uword position) { return static_cast<int>(position) + 1; });
  return result;
}

}  // namespace codazero

#endif
