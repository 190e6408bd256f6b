// Bindings for scanning a table and filling its holes.
#include <vector>

#include "bindings/bindings.h"
#include "core/estimate/logratio.h"
#include "core/kernels/fill.h"
#include "core/kernels/scan.h"
#include "core/replace/dirichlet.h"

namespace cz = codazero;

namespace {

cz::Filling filling_of(SEXP filling, const cz::Cells& cells) {
  if (Rf_isNull(filling)) return {};
  const Rcpp::List fields(filling);
  return {cz::grid_of(fields["value"], cells), cz::grid_of(fields["factor"], cells),
          cz::grid_of(fields["cap"], cells), Rcpp::as<double>(fields["cap_fraction"])};
}

Rcpp::NumericVector field_of(const std::vector<cz::ColumnSummary>& columns,
                             const double cz::ColumnSummary::*field) {
  Rcpp::NumericVector result(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) result[j] = columns[j].*field;
  return result;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan(SEXP values, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericVector sum(cells.rows()), zeros(cells.rows()), missing(cells.rows());
  const std::vector<cz::ColumnSummary> columns =
      cz::scan_table(cells, {sum.begin(), zeros.begin(), missing.begin()}, threads);
  using Column = cz::ColumnSummary;
  return Rcpp::List::create(Rcpp::Named("row_sum") = sum, Rcpp::Named("row_zeros") = zeros,
                            Rcpp::Named("row_missing") = missing,
                            Rcpp::Named("part_sum") = field_of(columns, &Column::sum),
                            Rcpp::Named("part_smallest") = field_of(columns, &Column::smallest),
                            Rcpp::Named("part_zeros") = field_of(columns, &Column::zeros),
                            Rcpp::Named("part_missing") = field_of(columns, &Column::missing),
                            Rcpp::Named("part_negative") = field_of(columns, &Column::negative));
}

// [[Rcpp::export(rng = false)]]
bool cpp_has_fractions(SEXP values, const int threads) {
  return TYPEOF(values) != INTSXP && cz::has_fractions(cz::cells_of(values), threads);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_mean_logs(SEXP values) { return cz::mean_logs(cz::cells_of(values)); }

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_closing_suspects(SEXP values, const Rcpp::NumericVector& row_sum,
                                      const Rcpp::NumericVector& row_missing) {
  std::vector<int> columns;
  for (const std::size_t j :
       cz::closing_suspects(cz::cells_of(values), row_sum.begin(), row_missing.begin())) {
    columns.push_back(static_cast<int>(j) + 1);
  }
  return columns;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_inserted_mass(SEXP values, SEXP zeros, SEXP missing, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericVector mass(cells.rows());
  const cz::FillCounts counts = cz::inserted_mass(
      cells, {filling_of(zeros, cells), filling_of(missing, cells)}, mass.begin(), threads);
  return Rcpp::List::create(Rcpp::Named("mass") = mass, Rcpp::Named("filled") = counts.filled,
                            Rcpp::Named("capped") = counts.capped);
}

// With `in_place` the caller vouches that nobody else holds `values`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_fill_holes(SEXP values, SEXP zeros, SEXP missing, SEXP scale, SEXP shift,
                                   SEXP hole_scale, const bool clr, const bool in_place,
                                   const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericMatrix result =
      in_place && TYPEOF(values) == REALSXP ? Rcpp::NumericMatrix(values) : cz::matrix_like(values);
  cz::fill_holes(
      cells, {filling_of(zeros, cells), filling_of(missing, cells)},
      {cz::grid_of(scale, cells), cz::grid_of(shift, cells), cz::grid_of(hole_scale, cells)},
      cz::writable(result), threads);
  if (clr) cz::clr(cz::cells_of(result), cz::writable(result), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_smallest_shares(SEXP values, const Rcpp::NumericVector& row_sum,
                                        const int threads) {
  return cz::smallest_shares(cz::cells_of(values), row_sum.begin(), threads);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_leave_one_out_mean_logs(SEXP values, const Rcpp::NumericVector& part_sum,
                                                const double unseen, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericVector result(cells.rows());
  cz::leave_one_out_mean_logs(cells, part_sum.begin(), unseen, result.begin(), threads);
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_posterior_means(SEXP values, SEXP prior, SEXP strength) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericMatrix result = cz::matrix_like(values);
  cz::posterior_means(cells, cz::grid_of(prior, cells), cz::grid_of(strength, cells),
                      cz::writable(result));
  return result;
}
