// What the numbers of a table say about which of its columns are parts.
#include <algorithm>
#include <vector>

#include "bindings/r_runtime.h"
#include "core/data/odd_columns.h"
#include "core/data/summary_rows.h"
#include "core/data/sums.h"

namespace cz = codazero;

namespace {

cz::SampleNumbers sample_numbers(const Rcpp::NumericMatrix& values) {
  return {REAL(values), static_cast<std::size_t>(values.nrow()),
          static_cast<std::size_t>(values.ncol())};
}

Rcpp::IntegerVector counted_from_one(const std::vector<std::size_t>& columns) {
  Rcpp::IntegerVector positions(static_cast<R_xlen_t>(columns.size()));
  std::transform(columns.begin(), columns.end(), positions.begin(),
                 [](const std::size_t j) { return static_cast<int>(j) + 1; });
  return positions;
}

}  // namespace

// The `column` of a sum is NA where it is a constant `total`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_sums(const Rcpp::NumericMatrix& values, const std::vector<double>& totals) {
  Rcpp::List sums;
  for (const cz::Sum& sum : cz::find_sums(sample_numbers(values), totals)) {
    sums.push_back(Rcpp::List::create(
        Rcpp::Named("column") = sum.column ? static_cast<int>(*sum.column) + 1 : NA_INTEGER,
        Rcpp::Named("total") = sum.total, Rcpp::Named("inside") = counted_from_one(sum.inside),
        Rcpp::Named("outside") = counted_from_one(sum.outside)));
  }
  return sums;
}

// For each column 0, or a position in R's `oddities`.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_odd_columns(const Rcpp::NumericMatrix& values,
                                    const Rcpp::IntegerVector& rows) {
  if (rows.size() != values.nrow()) Rcpp::stop("Internal error: rows do not fit their numbers.");
  const std::vector<cz::Oddity> found = cz::odd_columns(sample_numbers(values), INTEGER(rows));
  Rcpp::IntegerVector codes(values.ncol());
  std::transform(found.begin(), found.end(), codes.begin(),
                 [](const cz::Oddity oddity) { return static_cast<int>(oddity); });
  return codes;
}

// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_summarised_rows(const Rcpp::NumericMatrix& values,
                                     const Rcpp::LogicalVector& labelled,
                                     const Rcpp::LogicalVector& spread) {
  if (labelled.size() != values.nrow() || spread.size() != values.nrow()) {
    Rcpp::stop("Internal error: labels do not fit their numbers.");
  }
  return cz::summarised_rows(sample_numbers(values), LOGICAL(labelled), LOGICAL(spread));
}
