// Moving cells between containers and the one matrix that the core works on.
#include "bindings/r_runtime.h"

// A compressed sparse matrix's columns as a dense matrix.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_expand_sparse(const Rcpp::S4& sparse, SEXP dimnames) {
  const Rcpp::IntegerVector size = sparse.slot("Dim"), rows = sparse.slot("i"),
                            starts = sparse.slot("p");
  const Rcpp::NumericVector entries = sparse.slot("x");
  Rcpp::NumericMatrix result(size[0], size[1]);
  for (int j = 0; j < size[1]; ++j) {
    for (int at = starts[j]; at < starts[j + 1]; ++at) result(rows[at], j) = entries[at];
  }
  Rf_setAttrib(result, R_DimNamesSymbol, dimnames);
  return result;
}
