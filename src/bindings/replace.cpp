// Bindings for inserting values into a table, and for the adjustments that keep totals and bounds.
#include <string>

#include "bindings/bindings.h"
#include "core/estimate/logratio.h"
#include "core/kernels/fill.h"
#include "core/replace/confine.h"
#include "core/replace/multiplicative.h"
#include "core/replace/remainder.h"

namespace cz = codazero;

namespace {

cz::Filling filling_of(SEXP filling, const cz::Cells& cells) {
  if (Rf_isNull(filling)) return {};
  const Rcpp::List fields(filling);
  return {cz::grid_of(fields["value"], cells), cz::grid_of(fields["factor"], cells),
          cz::grid_of(fields["cap"], cells), Rcpp::as<double>(fields["cap_fraction"])};
}

// NULL, one number, or one a row.
arma::vec per_row(SEXP numbers, const cz::Cells& cells) {
  return cz::grid_of(numbers, cells).empty() ? arma::vec() : cz::vec_of(numbers);
}

SEXP r_adjustment(const cz::Adjustment& adjustment) {
  cz::NumberList list(3);
  list.add("scale", adjustment.scale);
  list.add("shift", adjustment.shift);
  list.add("inserted_scale", adjustment.inserted_scale);
  return list.finish();
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_inserted_mass(SEXP values, SEXP zeros, SEXP missing, const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  cz::NumberList list(3);
  arma::vec mass = list.add_zeros("mass", cells.rows());
  const cz::FillCounts counts = cz::inserted_mass(
      cells, {filling_of(zeros, cells), filling_of(missing, cells)}, mass, threads);
  list.add("filled", {counts.filled});
  list.add("capped", {counts.capped});
  return list.finish();
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_fill_table(SEXP values, SEXP zeros, SEXP missing, SEXP scale, SEXP shift,
                                   SEXP inserted_scale, const bool clr, const bool in_place,
                                   const int threads) {
  const cz::Cells cells = cz::cells_of(values);
  const cz::Proposal proposal{filling_of(zeros, cells), filling_of(missing, cells)};
  const cz::Adjustment adjustment{per_row(scale, cells), per_row(shift, cells),
                                  per_row(inserted_scale, cells)};
  return cz::written(cz::result_for(values, in_place), [&](arma::mat& filled) {
    cz::fill_table(cells, proposal, adjustment, filled, threads);
    if (clr) cz::clr(cz::Cells(filled), filled, threads);
  });
}

// `observed_parts` is for the additive rule alone.
// [[Rcpp::export(rng = false)]]
SEXP cpp_adjust_amounts(const std::string& rule, SEXP observed, SEXP mass, SEXP target,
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
SEXP cpp_adjust_counts(SEXP trials, SEXP mass, const Rcpp::IntegerVector& closed,
                       const bool as_counts) {
  const cz::Adjustment proportions =
      cz::adjust_proportions(cz::vec_of(trials), cz::vec_of(mass), cz::positions_of(closed));
  return as_counts ? r_adjustment(cz::keeping_observed(proportions)) : r_adjustment(proportions);
}

// The caller vouches that nobody else holds `filled`, which becomes the result.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_confine(SEXP values, SEXP filled, const Rcpp::List& bounds) {
  const cz::Cells cells = cz::cells_of(values);
  const auto grid = [&](const char* name) { return cz::grid_of(bounds[name], cells); };
  arma::mat result = cz::mat_of(filled);
  const cz::Confinement confinement{grid("lower"), grid("upper"), grid("ceiling"),
                                    grid("room"),  grid("least"), grid("slack")};
  const cz::ConfinedRows rows = cz::confine(cells, confinement, result);
  return Rcpp::List::create(Rcpp::Named("values") = filled,
                            Rcpp::Named("lowered") = cz::r_positions(rows.lowered),
                            Rcpp::Named("full") = cz::r_positions(rows.full));
}

// As above, `filled` becomes the result.
// [[Rcpp::export(rng = false)]]
SEXP cpp_share_remainders(SEXP values, SEXP filled, const Rcpp::List& bounds) {
  const cz::Cells cells = cz::cells_of(values);
  const auto grid = [&](const char* name) { return cz::grid_of(bounds[name], cells); };
  arma::mat result = cz::mat_of(filled);
  cz::share_remainders(cells, {grid("sum"), grid("lower"), grid("upper")}, result);
  return filled;
}
