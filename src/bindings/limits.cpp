// Bindings for the limits and bounds of a table's unknown cells.
#include "core/data/limits.h"

#include "bindings/bindings.h"
#include "core/replace/confine.h"

namespace cz = codazero;

// `skipped` is NULL or a logical matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_grid_at_zeros(SEXP values, SEXP grid, SEXP skipped) {
  const cz::Cells cells = cz::cells_of(values);
  const bool skips = !Rf_isNull(skipped);
  const cz::Cells flags(skips ? LOGICAL(skipped) : nullptr, cells.rows(), cells.cols());
  const cz::GridAtZeros found =
      cz::grid_at_zeros(cells, cz::grid_of(grid, cells), skips ? &flags : nullptr);
  return Rcpp::List::create(Rcpp::Named("least") = cz::r_vector(found.least),
                            Rcpp::Named("most") = cz::r_vector(found.most),
                            Rcpp::Named("lacking") = cz::r_vector(found.lacking));
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_row_minima(SEXP values) {
  return cz::r_vector(cz::row_minima(cz::cells_of(values)));
}

// The caller vouches that nobody else holds `filled`, which becomes the result.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_confine(SEXP values, SEXP filled, const Rcpp::List& bounds) {
  const cz::Cells cells = cz::cells_of(values);
  const auto grid = [&](const char* name) { return cz::grid_of(bounds[name], cells); };
  arma::mat result = cz::mat_of(filled);
  const cz::ConfinedRows rows = cz::confine(
      cells, {grid("lower"), grid("upper"), grid("ceiling"), grid("room"), grid("least")}, result);
  return Rcpp::List::create(Rcpp::Named("values") = filled,
                            Rcpp::Named("lowered") = cz::r_positions(rows.lowered),
                            Rcpp::Named("full") = cz::r_positions(rows.full));
}

// Which columns of a list are doubles or integers without a class or dimensions.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_are_plain_numbers(SEXP columns) {
  Rcpp::LogicalVector plain(Rf_xlength(columns));
  for (R_xlen_t j = 0; j < plain.size(); ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    const bool numbers = TYPEOF(column) == REALSXP || TYPEOF(column) == INTSXP;
    plain[j] = static_cast<int>(numbers && !Rf_isObject(column) && !Rf_isArray(column));
  }
  return plain;
}
