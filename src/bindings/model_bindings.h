// What the bindings of the model-based methods share.
#ifndef CODAZERO_MODEL_BINDINGS_H
#define CODAZERO_MODEL_BINDINGS_H

#include "bindings/bindings.h"
#include "core/data/censored.h"
#include "core/math/iteration.h"

namespace codazero {

// From the list that censored_input() makes in R.
inline CensoredTable censored_table(const Rcpp::List& input, const double* key = nullptr) {
  const Cells cells = cells_of(input["values"]);
  const Limits limits{grid_of(input["limit"], cells), grid_of(input["target"], cells),
                      Rcpp::as<bool>(input["fills_missing"])};
  return {cells, limits, key};
}

inline Rcpp::NumericMatrix estimates_of(const CensoredTable& table) {
  Rcpp::NumericMatrix result = new_matrix(table.rows(), table.parts());
  table.write_holes(writable(result));
  return result;
}

inline Control control_of(const Rcpp::List& options, Progress& progress, const int threads) {
  return {Rcpp::as<double>(options["tol"]), Rcpp::as<int>(options["max_iter"]), progress, threads};
}

inline Vector numbers(const Rcpp::List& list, const char* name) {
  return Rcpp::as<Vector>(list[name]);
}

inline Rcpp::NumericMatrix as_matrix(const Vector& entries, const std::size_t cols) {
  return {static_cast<int>(entries.size() / cols), static_cast<int>(cols), entries.begin()};
}

inline Rcpp::List with_convergence(Rcpp::List params, const Convergence convergence) {
  params["iterations"] = convergence.iterations;
  params["converged"] = convergence.converged;
  return params;
}

}  // namespace codazero

#endif
