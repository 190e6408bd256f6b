// The binding for the search for wrong cells.
#include "bindings/model_bindings.h"
#include "core/outliers/wrong_cells.h"

namespace cz = codazero;

// `input` is from bounded_input(). The matrices of the result have the shape of its values.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_find_wrong_cells(const Rcpp::List& input, const bool closed,
                                const Rcpp::IntegerVector& components, const double least_shift,
                                const Rcpp::Function& report, const int threads) {
  const cz::Cells cells = cz::cells_of(input["values"]);
  const cz::CellBounds table(cells, cz::limits_of(input, cells), cz::design_of_input(input, cells),
                             closed);
  cz::ConsoleProgress progress(report);
  const cz::CellVerdicts found = cz::find_wrong_cells(
      table, {cz::positions_of(components) + 1, least_shift, threads}, progress);
  return Rcpp::List::create(
      Rcpp::Named("expected") = cz::r_matrix(found.expected.t()),
      Rcpp::Named("sd") = cz::r_matrix(found.sd.t()),
      Rcpp::Named("evidence") = cz::r_matrix(found.evidence.t()),
      Rcpp::Named("log_odds") = cz::r_matrix(found.log_odds.t()),
      Rcpp::Named("completed") = cz::r_matrix(found.completed.t()),
      Rcpp::Named("df") = cz::r_matrix(arma::repmat(found.df.t(), cells.rows(), 1)),
      Rcpp::Named("distance") = cz::r_vector(found.distance));
}
