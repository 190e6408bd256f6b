// Bindings for coordinates and distances.
#include "bindings/bindings.h"
#include "core/estimate/distance.h"
#include "core/estimate/logratio.h"
#include "core/estimate/mahalanobis.h"

namespace cz = codazero;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_clr(SEXP values, const int threads) {
  Rcpp::NumericMatrix result = cz::matrix_like(values);
  cz::clr(cz::cells_of(values), cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_alr(SEXP values, const int reference, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericMatrix result = cz::new_matrix(cells.rows(), cells.cols() - 1);
  cz::alr(cells, reference - 1, cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pivot_coordinates(SEXP values, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericMatrix result = cz::new_matrix(cells.rows(), cells.cols() - 1);
  cz::pivot_coordinates(cells, cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pivot_to_clr(SEXP coordinates) {
  const cz::Cells cells = cz::cells_of(coordinates);
  Rcpp::NumericMatrix result = cz::new_matrix(cells.rows(), cells.cols() + 1);
  cz::pivot_to_clr(cells, cz::writable(result));
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_balances(SEXP values, const Rcpp::NumericMatrix& basis, const int threads) {
  Rcpp::NumericMatrix result = cz::new_matrix(cz::count_rows(values), cz::count_cols(basis));
  cz::balances(cz::cells_of(values), cz::view_of(basis), cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_closed_exp(SEXP logs, const int threads) {
  Rcpp::NumericMatrix result = cz::matrix_like(logs);
  cz::closed_exp(cz::cells_of(logs), cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_pair_distances(const Rcpp::NumericMatrix& x, const Rcpp::List& attributes,
                                       const Rcpp::Function& report, const int threads) {
  const R_xlen_t rows = x.nrow();
  Rcpp::NumericVector result(Rcpp::no_init(rows * (rows - 1) / 2));
  cz::advise_large_pages(result);
  cz::ConsoleProgress progress(report);
  cz::pair_distances(cz::view_of(x), result.begin(), progress, threads);
  // Setting them in R would copy the distances.
  const Rcpp::CharacterVector names = attributes.names();
  for (R_xlen_t at = 0; at < attributes.size(); ++at) {
    Rf_setAttrib(result, Rf_installChar(names[at]), attributes[at]);
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_cross_distances(const Rcpp::NumericMatrix& x, const Rcpp::NumericMatrix& y,
                                        const Rcpp::Function& report, const int threads) {
  Rcpp::NumericMatrix result = cz::new_matrix(cz::count_rows(x), cz::count_rows(y));
  cz::ConsoleProgress progress(report);
  cz::cross_distances(cz::view_of(x), cz::view_of(y), cz::writable(result), progress, threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
double cpp_squared_distance_change(const Rcpp::NumericMatrix& x, const Rcpp::NumericMatrix& y,
                                   const int changed, const Rcpp::Function& report,
                                   const int threads) {
  cz::ConsoleProgress progress(report);
  return cz::squared_distance_change(cz::view_of(x), cz::view_of(y), changed, progress, threads);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_subcomposition_distances(SEXP values, const Rcpp::NumericVector& mean,
                                        const Rcpp::NumericMatrix& precision,
                                        const Rcpp::Function& report, const int threads) {
  Rcpp::NumericVector squared(cz::count_rows(values));
  Rcpp::NumericMatrix score = cz::matrix_like(values), residual = cz::matrix_like(values);
  cz::ConsoleProgress progress(report);
  cz::subcomposition_distances(cz::cells_of(values), mean.begin(), cz::view_of(precision),
                               {squared.begin(), cz::writable(score), cz::writable(residual)},
                               progress, threads);
  return Rcpp::List::create(Rcpp::Named("squared") = squared, Rcpp::Named("score") = score,
                            Rcpp::Named("residual") = residual);
}
