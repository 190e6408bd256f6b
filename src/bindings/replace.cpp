// Bindings for scanning a table and filling its holes.
#include <string>
#include <vector>

#include "bindings/bindings.h"
#include "core/estimate/logratio.h"
#include "core/kernels/fill.h"
#include "core/kernels/scan.h"
#include "core/replace/multiplicative.h"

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

// NULL, one number, or one a row.
arma::vec per_row(SEXP numbers, const cz::Cells& cells) {
  return cz::grid_of(numbers, cells).empty() ? arma::vec() : cz::vec_of(numbers);
}

Rcpp::List r_adjustment(const cz::Adjustment& adjustment) {
  const auto field = [](const arma::vec& numbers) {
    return numbers.is_empty() ? Rcpp::RObject() : Rcpp::RObject(cz::r_vector(numbers));
  };
  return Rcpp::List::create(Rcpp::Named("scale") = field(adjustment.scale),
                            Rcpp::Named("shift") = field(adjustment.shift),
                            Rcpp::Named("hole_scale") = field(adjustment.hole_scale));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_scan(SEXP values, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericVector sum(cells.rows()), zeros(cells.rows()), missing(cells.rows());
  cz::RowSummary rows{cz::vec_of(sum), cz::vec_of(zeros), cz::vec_of(missing)};
  const std::vector<cz::ColumnSummary> columns = cz::scan_table(cells, rows, threads);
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
Rcpp::NumericVector cpp_mean_logs(SEXP values) {
  return cz::r_vector(cz::mean_logs(cz::cells_of(values)));
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_closing_suspects(SEXP values, const Rcpp::NumericVector& row_sum,
                                      const Rcpp::NumericVector& row_missing) {
  std::vector<int> columns;
  for (const std::size_t j :
       cz::closing_suspects(cz::cells_of(values), cz::vec_of(row_sum), cz::vec_of(row_missing))) {
    columns.push_back(static_cast<int>(j) + 1);
  }
  return columns;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_inserted_mass(SEXP values, SEXP zeros, SEXP missing, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  Rcpp::NumericVector mass(cells.rows());
  arma::vec sums = cz::vec_of(mass);
  const cz::FillCounts counts = cz::inserted_mass(
      cells, {filling_of(zeros, cells), filling_of(missing, cells)}, sums, threads);
  return Rcpp::List::create(Rcpp::Named("mass") = mass, Rcpp::Named("filled") = counts.filled,
                            Rcpp::Named("capped") = counts.capped);
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_fill_holes(SEXP values, SEXP zeros, SEXP missing, SEXP scale, SEXP shift,
                                   SEXP hole_scale, const bool clr, const bool in_place,
                                   const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::Proposal proposal{filling_of(zeros, cells), filling_of(missing, cells)};
  const cz::Adjustment adjustment{per_row(scale, cells), per_row(shift, cells),
                                  per_row(hole_scale, cells)};
  return cz::written(cz::result_for(values, in_place), [&](arma::mat& filled) {
    cz::fill_holes(cells, proposal, adjustment, filled, threads);
    if (clr) cz::clr(cz::Cells(filled), filled, threads);
  });
}

// `observed_parts` is for the additive rule alone.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_adjust_amounts(const std::string& rule, SEXP observed, SEXP mass, SEXP target,
                              SEXP observed_parts) {
  const arma::vec sums = cz::vec_of(observed), inserted = cz::vec_of(mass),
                  total = cz::vec_of(target);
  if (rule == "multiplicative") return r_adjustment(cz::multiplicative_rule(sums, inserted, total));
  if (rule == "simple") return r_adjustment(cz::simple_rule(sums, inserted, total));
  const Rcpp::NumericVector parts(observed_parts);
  return r_adjustment(cz::additive_rule(sums, inserted, total, cz::vec_of(parts)));
}

// The rows `closed` take the simple rule.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_adjust_counts(SEXP trials, SEXP mass, const Rcpp::IntegerVector& closed,
                             const bool as_counts) {
  const cz::Adjustment proportions =
      cz::adjust_proportions(cz::vec_of(trials), cz::vec_of(mass), cz::positions_of(closed));
  return as_counts ? r_adjustment(cz::keeping_observed(proportions)) : r_adjustment(proportions);
}
