// Bindings for coordinates and distances.
#include "bindings/bindings.h"
#include "core/estimate/distance.h"
#include "core/estimate/logratio.h"
#include "core/estimate/mahalanobis.h"

namespace cz = codazero;

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_clr(SEXP values, const int threads) {
  return cz::written(cz::matrix_like(values),
                     [&](arma::mat& result) { cz::clr(cz::cells_of(values), result, threads); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_alr(SEXP values, const int reference, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  return cz::written(cz::new_matrix(cells.rows(), cells.cols() - 1),
                     [&](arma::mat& result) { cz::alr(cells, reference - 1, result, threads); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pivot_coordinates(SEXP values, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  return cz::written(cz::new_matrix(cells.rows(), cells.cols() - 1),
                     [&](arma::mat& result) { cz::pivot_coordinates(cells, result, threads); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_pivot_to_clr(SEXP coordinates) {
  const cz::Cells cells = cz::cells_of(coordinates);
  return cz::written(cz::new_matrix(cells.rows(), cells.cols() + 1),
                     [&](arma::mat& result) { cz::pivot_to_clr(cells, result); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_balances(SEXP values, const Rcpp::NumericMatrix& basis, const int threads) {
  return cz::written(cz::new_matrix(cz::count_rows(values), cz::count_cols(basis)),
                     [&](arma::mat& result) {
                       cz::balances(cz::cells_of(values), cz::mat_of(basis), result, threads);
                     });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_closed_exp(SEXP logs, const int threads) {
  return cz::written(cz::matrix_like(logs), [&](arma::mat& result) {
    cz::closed_exp(cz::cells_of(logs), result, threads);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_pair_distances(const Rcpp::NumericMatrix& x, const Rcpp::List& attributes,
                                       const Rcpp::Function& report, const int threads) {
  const R_xlen_t rows = x.nrow();
  Rcpp::NumericVector result(Rcpp::no_init(rows * (rows - 1) / 2));
  cz::advise_large_pages(result);
  cz::ConsoleProgress progress(report);
  arma::vec distances = cz::vec_of(result);
  cz::pair_distances(cz::mat_of(x), distances, progress, threads);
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
  cz::ConsoleProgress progress(report);
  return cz::written(cz::new_matrix(cz::count_rows(x), cz::count_rows(y)), [&](arma::mat& result) {
    cz::cross_distances(cz::mat_of(x), cz::mat_of(y), result, progress, threads);
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_squared_distance_change(const Rcpp::NumericMatrix& x, const Rcpp::NumericMatrix& y,
                                   const int changed, const Rcpp::Function& report,
                                   const int threads) {
  cz::ConsoleProgress progress(report);
  return cz::squared_distance_change(cz::mat_of(x), cz::mat_of(y), changed, progress, threads);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_subcomposition_distances(SEXP values, const Rcpp::NumericVector& mean,
                                        const Rcpp::NumericMatrix& precision,
                                        const Rcpp::Function& report) {
  Rcpp::NumericVector squared(cz::count_rows(values));
  Rcpp::NumericMatrix score = cz::matrix_like(values), residual = cz::matrix_like(values);
  cz::ConsoleProgress progress(report);
  cz::Departures departures{cz::vec_of(squared), cz::mat_of(score), cz::mat_of(residual)};
  cz::subcomposition_distances(cz::cells_of(values), cz::vec_of(mean), cz::mat_of(precision),
                               departures, progress);
  return Rcpp::List::create(Rcpp::Named("squared") = squared, Rcpp::Named("score") = score,
                            Rcpp::Named("residual") = residual);
}
