// Moving cells between containers and the one matrix that the core works on.
#include <algorithm>

#include "bindings/bindings.h"

namespace cz = codazero;

// The columns side by side; NULL unless all are plain vectors of `rows` doubles or integers.
// [[Rcpp::export(rng = false)]]
SEXP cpp_bind_columns(SEXP columns, const int rows) {
  const R_xlen_t count = Rf_xlength(columns);
  for (R_xlen_t j = 0; j < count; ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    const bool numbers = TYPEOF(column) == REALSXP || TYPEOF(column) == INTSXP;
    if (!numbers || Rf_isObject(column) || Rf_isArray(column) || Rf_xlength(column) != rows) {
      return R_NilValue;
    }
  }
  Rcpp::NumericMatrix result = cz::new_matrix(rows, count);
  for (R_xlen_t j = 0; j < count; ++j) {
    const cz::Cells cells = cz::cells_of(VECTOR_ELT(columns, j));
    double* const out = cz::writable(result).column(j);
    const double* const read = cells.segment(0, {0, cells.rows()}, out);
    if (read != out) std::copy_n(read, rows, out);
  }
  return result;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_columns(const Rcpp::NumericMatrix& values) {
  const cz::MatrixView<const double> view = cz::view_of(values);
  Rcpp::List columns(view.cols);
  for (std::size_t j = 0; j < view.cols; ++j) {
    columns[j] = Rcpp::NumericVector(view.column(j), view.column(j) + view.rows);
  }
  return columns;
}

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
