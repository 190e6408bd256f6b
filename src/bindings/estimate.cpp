// Bindings for the projection estimators.
#include <vector>

#include "bindings/bindings.h"
#include "core/data/patterns.h"
#include "core/estimate/projection.h"

namespace cz = codazero;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_mean(SEXP values) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::ProjectionMean mean = cz::projection_mean(cells, cz::find_patterns(cells));
  return Rcpp::List::create(
      Rcpp::Named("clr") = mean.clr,
      Rcpp::Named("block") = Rcpp::IntegerVector(mean.block.begin(), mean.block.end()),
      Rcpp::Named("converged") = mean.converged);
}

// With more patterns than `max_patterns`, only their number is returned.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_projection_variance(SEXP values, const double max_patterns,
                                   const Rcpp::Function& report, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::Patterns patterns = cz::find_patterns(cells);
  const double count = patterns.sets.size();
  if (count > max_patterns) return Rcpp::List::create(Rcpp::Named("patterns") = count);
  cz::ConsoleProgress progress(report);
  const cz::ProjectionVariance variance =
      cz::projection_variance(cells, patterns, progress, threads);
  const int parts = Rf_ncols(values);
  return Rcpp::List::create(
      Rcpp::Named("clr") = Rcpp::NumericMatrix(parts, parts, variance.clr.begin()),
      Rcpp::Named("together") = Rcpp::NumericMatrix(parts, parts, variance.together.begin()),
      Rcpp::Named("converged") = variance.converged);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_row_levels(SEXP values, const Rcpp::NumericVector& clr) {
  return cz::row_levels(cz::cells_of(values), clr.begin());
}
