// Between the columns of a data frame and the cells of a table.
#include <vector>

#include "bindings/part.h"
#include "bindings/text_reader.h"

namespace cz = codazero;

namespace {

bool is_bindable(SEXP column, const int rows) {
  if (Rf_isArray(column) == TRUE || Rf_xlength(column) != rows) return false;
  if (Rf_isObject(column) == TRUE) return cz::is_current_part(column);
  return cz::is_plain_numbers(column) || TYPEOF(column) == STRSXP;
}

// Puts a column into `sink` from `start` on. False if a cell is unreadable or has a unit.
bool bind_column(SEXP column, const R_xlen_t start, cz::TextReader& reader, cz::CellSink& sink) {
  bool readable = true;
  if (Rf_isObject(column) == TRUE || cz::is_stripped_part(column)) {
    const cz::PartCells cells(column);
    for (R_xlen_t i = 0; i < Rf_xlength(column); ++i) sink.set(start + i, cells[i]);
  } else if (TYPEOF(column) == REALSXP) {
    std::copy_n(REAL_RO(column), Rf_xlength(column), sink.values() + start);
  } else if (TYPEOF(column) == INTSXP) {
    const int* const counts = INTEGER_RO(column);
    std::transform(counts, counts + Rf_xlength(column), sink.values() + start,
                   [](const int count) { return count == NA_INTEGER ? cz::kMissing : count; });
  } else {
    reader.read(column,
                [&](const R_xlen_t i, const cz::Cell& cell, const cz::CellReading* reading) {
                  sink.set(start + i, cell);
                  readable = readable && cz::is_usable(cell, reading);
                });
  }
  return readable;
}

SEXP split_column(const cz::CellSource& cells, const double* values, const R_xlen_t start,
                  const R_xlen_t rows) {
  R_xlen_t plain = 0;
  while (plain < rows && (values[start + plain] > 0 || cz::is_plain(cells[start + plain]))) ++plain;
  if (plain == rows) return Rcpp::NumericVector(values + start, values + start + rows);
  return cz::new_part(cells, start, rows);
}

}  // namespace

// The cells of some columns side by side. Where there are columns that R must convert or refuse
// first, it returns their positions.
// [[Rcpp::export(rng = false)]]
SEXP cpp_bind_cells(SEXP columns, const int rows) {
  const R_xlen_t count = Rf_xlength(columns);
  std::vector<int> others;
  for (R_xlen_t j = 0; j < count; ++j) {
    if (!is_bindable(VECTOR_ELT(columns, j), rows)) others.push_back(static_cast<int>(j + 1));
  }
  if (!others.empty()) return Rcpp::IntegerVector(others.begin(), others.end());
  cz::CellSink sink(cz::new_matrix(rows, count));
  cz::TextReader reader(rows * count, '.');
  for (R_xlen_t j = 0; j < count; ++j) {
    if (!bind_column(VECTOR_ELT(columns, j), j * rows, reader, sink)) {
      return Rf_ScalarInteger(static_cast<int>(j + 1));
    }
  }
  return sink.finish_named();
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_cells(const Rcpp::List& cells) {
  const Rcpp::List fields = cz::CellSource::check(cells);
  const cz::CellSource source(fields);
  SEXP values = VECTOR_ELT(fields, 0);
  const R_xlen_t rows = Rf_nrows(values);
  Rcpp::List columns(Rf_ncols(values));
  for (R_xlen_t j = 0; j < columns.size(); ++j) {
    SET_VECTOR_ELT(columns, j, split_column(source, REAL_RO(values), j * rows, rows));
  }
  return columns;
}

// All four fields, whether each cell is a `word`, and the `unit` that it is written with, or "".
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_parse_cells(const Rcpp::CharacterVector& text, const bool comma) {
  cz::CellSink sink = cz::new_sink(text.size());
  sink.keep_all_fields();
  Rcpp::LogicalVector word(text.size());
  Rcpp::CharacterVector unit(text.size());
  cz::TextReader(text.size(), comma ? ',' : '.')
      .read(text, [&](const R_xlen_t i, const cz::Cell& cell, const cz::CellReading* reading) {
        sink.set(i, cell);
        if (reading == nullptr) return;
        word[i] = static_cast<int>(reading->shape == cz::CellShape::kWord);
        if (!reading->unit.empty()) SET_STRING_ELT(unit, i, cz::r_string(reading->unit));
      });
  Rcpp::List cells = sink.finish_named();
  cells.push_back(word, "word");
  cells.push_back(unit, "unit");
  return cells;
}
