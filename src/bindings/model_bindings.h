// What the bindings of the model-based methods share.
#ifndef CODAZERO_MODEL_BINDINGS_H
#define CODAZERO_MODEL_BINDINGS_H

#include "bindings/bindings.h"
#include "core/data/censored.h"
#include "core/math/iteration.h"

namespace codazero {

inline SEXP element_or_null(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) ? static_cast<SEXP>(list[name]) : R_NilValue;
}

// An N x p design, or the intercept alone for NULL.
inline arma::mat design_or_intercept(SEXP design, const std::size_t rows) {
  if (Rf_isNull(design)) return arma::mat(rows, 1, arma::fill::ones);
  if (TYPEOF(design) != REALSXP || count_rows(design) != rows) {
    Rcpp::stop("Internal error: a design does not fit its table.");
  }
  return {REAL(design), rows, count_cols(design), false, true};
}

inline arma::mat design_of_input(const Rcpp::List& input, const Cells& cells) {
  return design_or_intercept(element_or_null(input, "design"), cells.rows());
}

inline Limits limits_of(const Rcpp::List& input, const Cells& cells) {
  return {grid_of(input["limit"], cells),
          grid_of(element_or_null(input, "lower"), cells),
          grid_of(element_or_null(input, "target"), cells),
          grid_of(element_or_null(input, "room"), cells),
          grid_of(element_or_null(input, "ceiling"), cells),
          Rcpp::as<bool>(input["fills_missing"]),
          grid_of(element_or_null(input, "remainder"), cells),
          grid_of(element_or_null(input, "remainder_sd"), cells)};
}

// From the list that censored_input() makes in R.
inline CensoredTable censored_table(const Rcpp::List& input, const arma::vec& key = {}) {
  const Cells cells = cells_of(input["values"]);
  return {cells, limits_of(input, cells), design_of_input(input, cells), key};
}

inline Rcpp::NumericMatrix estimates_of(const CensoredTable& table) {
  return written(new_matrix(table.rows(), table.parts()),
                 [&](arma::mat& result) { table.write_estimates(result); });
}

inline Control control_of(const Rcpp::List& options, Progress& progress, const int threads) {
  return {Rcpp::as<double>(options["tol"]), Rcpp::as<int>(options["max_iter"]), progress, threads};
}

inline Rcpp::List with_convergence(Rcpp::List params, const Convergence convergence) {
  params["iterations"] = convergence.iterations;
  params["converged"] = convergence.converged;
  return params;
}

}  // namespace codazero

#endif
