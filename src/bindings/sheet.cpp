// Bindings for delimited text, which R holds as a pointer to a Sheet.
#include "core/data/sheet.h"

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "bindings/part.h"
#include "bindings/r_runtime.h"
#include "core/data/encoding.h"
#include "core/data/sheet_columns.h"

namespace cz = codazero;

namespace {

std::string_view sheet_bytes(SEXP bytes) {
  if (Rf_xlength(bytes) == 0) return "";
  return {reinterpret_cast<const char*>(RAW(bytes)), static_cast<std::size_t>(Rf_xlength(bytes))};
}

// Of a sheet as R/read-sheet.R describes it.
cz::SheetBlock sheet_block(const Rcpp::List& sheet) {
  const Rcpp::XPtr<cz::Sheet> cells(static_cast<SEXP>(sheet["cells"]));
  SEXP down = sheet["down"], across = sheet["across"];
  const cz::SheetBlock block{*cells, INTEGER(down), static_cast<std::size_t>(Rf_xlength(down)),
                             INTEGER(across), static_cast<std::size_t>(Rf_xlength(across))};
  if (block.rows == 0 || block.cols == 0) return block;
  const auto rows = std::minmax_element(block.down, block.down + block.rows);
  const auto cols = std::minmax_element(block.across, block.across + block.cols);
  if (*rows.first < 0 || *cols.first < 0 ||
      static_cast<std::size_t>(*rows.second) + *cols.second >= block.sheet.size()) {
    Rcpp::stop("Internal error: a block lies outside its sheet.");
  }
  return block;
}

// A matrix of what `get` makes of each cell.
template <int Type, typename Get>
SEXP map_sheet(const cz::SheetBlock& block, const Get& get) {
  Rcpp::Matrix<Type> result(static_cast<int>(block.rows), static_cast<int>(block.cols));
  R_xlen_t at = 0;
  for (std::size_t j = 0; j < block.cols; ++j) {
    for (std::size_t i = 0; i < block.rows; ++i) {
      if (at % 65536 == 65535) Rcpp::checkUserInterrupt();
      result[at++] = get(block(i, j));
    }
  }
  return result;
}

// Fills a list with those of value, kind, lower and upper that the shapes in column j may need.
cz::SheetColumn allocate_sheet_column(SEXP cells, const Rcpp::IntegerMatrix& tally,
                                      const R_xlen_t j, const std::size_t rows) {
  using Shape = cz::SheetShape;
  const auto has = [&](const Shape shape) { return tally(j, static_cast<std::size_t>(shape)) > 0; };
  const auto add = [&](const int field, const SEXPTYPE type) {
    return SET_VECTOR_ELT(cells, field, Rf_allocVector(type, static_cast<R_xlen_t>(rows)));
  };
  cz::SheetColumn column;
  column.value = REAL(add(0, REALSXP));
  if (has(Shape::kWord) || has(Shape::kBounded) || has(Shape::kAbove) || has(Shape::kText)) {
    column.kind = INTEGER(add(1, INTSXP));
    column.upper = REAL(add(3, REALSXP));
  }
  if (has(Shape::kAbove) || has(Shape::kText)) column.lower = REAL(add(2, REALSXP));
  return column;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
bool cpp_is_utf8_text(SEXP bytes) { return cz::is_utf8_text(sheet_bytes(bytes)); }

// NULL if the text has more than `most` rows or cells.
// [[Rcpp::export(rng = false)]]
SEXP cpp_split_sheet(SEXP bytes, const std::string& sep, const bool typed, const Rcpp::List& words,
                     const Rcpp::NumericVector& most, const int threads,
                     const Rcpp::Function& report) {
  cz::ConsoleProgress progress(report);
  const std::string_view text = cz::without_file_marks(sheet_bytes(bytes));
  const char separator = sep.empty() ? cz::kBlanks : sep[0];
  const auto rows = cz::find_rows(
      text, separator, {static_cast<std::size_t>(most[0]), static_cast<std::size_t>(most[1])},
      progress);
  if (!rows) return R_NilValue;
  using Words = std::vector<std::string>;
  const cz::CellParser parser(Rcpp::as<Words>(words["nondetect"]), Rcpp::as<Words>(words["na"]));
  // The pointer protects the bytes, into which the sheet looks.
  const Rcpp::XPtr<cz::Sheet> cells(
      new cz::Sheet(text, *rows, separator, typed, parser, threads, progress), true, R_NilValue,
      bytes);
  const auto count = static_cast<R_xlen_t>(rows->size());
  Rcpp::IntegerVector lines(count), fields(count);
  for (R_xlen_t i = 0; i < count; ++i) {
    lines[i] = (*rows)[i].line;
    fields[i] = (*rows)[i].fields;
  }
  return Rcpp::List::create(Rcpp::Named("cells") = cells, Rcpp::Named("lines") = lines,
                            Rcpp::Named("fields") = fields,
                            Rcpp::Named("width") = static_cast<int>(cells->width()));
}

// R's collector does not know how much memory a sheet holds, and would be in no hurry.
// [[Rcpp::export(rng = false)]]
void cpp_release_sheet(SEXP cells) { Rcpp::XPtr<cz::Sheet>(cells).release(); }

// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_tally(const Rcpp::List& sheet) {
  const cz::SheetBlock block = sheet_block(sheet);
  Rcpp::IntegerMatrix counts(static_cast<int>(block.rows), static_cast<int>(cz::kSheetShapes));
  if (block.rows > 0) cz::tally_shapes(block, INTEGER(counts));
  return counts;
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_text(const Rcpp::List& sheet) {
  const cz::SheetBlock block = sheet_block(sheet);
  std::string buffer;
  return map_sheet<STRSXP>(
      block, [&](const std::size_t cell) { return cz::r_string(block.sheet.text(cell, buffer)); });
}

// The text of each row's first filled cell.
// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_labels(const Rcpp::List& sheet) {
  const cz::SheetBlock block = sheet_block(sheet);
  Rcpp::CharacterVector labels(static_cast<R_xlen_t>(block.rows));
  std::string buffer;
  for (std::size_t i = 0; i < block.rows; ++i) {
    std::size_t j = 0;
    while (j < block.cols && block.sheet.shape(block(i, j)) == cz::SheetShape::kEmpty) ++j;
    if (j == block.cols) continue;
    labels[static_cast<R_xlen_t>(i)] = cz::r_string(block.sheet.text(block(i, j), buffer));
  }
  return labels;
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_units(const Rcpp::List& sheet) {
  const cz::SheetBlock block = sheet_block(sheet);
  return map_sheet<STRSXP>(
      block, [&](const std::size_t cell) { return cz::r_string(block.sheet.read(cell).unit); });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_traits(const Rcpp::List& sheet, const std::string& dec) {
  const cz::SheetBlock block = sheet_block(sheet);
  return map_sheet<INTSXP>(block, [&](const std::size_t cell) {
    return static_cast<int>(cz::read_sheet_cell(block.sheet, cell, dec[0]).traits);
  });
}

// The `columns`, as numbers or parts, and their `traits`. `tally` counts the shapes in each.
// `dec` is "" for each cell's own mark.
// [[Rcpp::export(rng = false)]]
SEXP cpp_sheet_columns(const Rcpp::List& sheet, const Rcpp::IntegerMatrix& tally,
                       const std::string& dec, const int threads, const Rcpp::Function& report) {
  const cz::SheetBlock block = sheet_block(sheet);
  const auto count = static_cast<R_xlen_t>(block.cols);
  if (tally.nrow() != count) Rcpp::stop("Internal error: a tally does not fit its block.");
  const Rcpp::List result(count);
  std::vector<cz::SheetColumn> columns;
  columns.reserve(block.cols);
  for (R_xlen_t j = 0; j < count; ++j) {
    SEXP cells = SET_VECTOR_ELT(result, j, Rf_allocVector(VECSXP, 4));
    columns.push_back(allocate_sheet_column(cells, tally, j, block.rows));
  }
  cz::ConsoleProgress progress(report);
  cz::read_sheet_columns(block, dec[0], columns, threads, progress);
  Rcpp::IntegerVector traits(count);
  for (R_xlen_t j = 0; j < count; ++j) {
    traits[j] = static_cast<int>(columns[j].traits);
    SEXP cells = VECTOR_ELT(result, j);
    const bool special = (columns[j].traits & cz::sheet_trait::kSpecial) != 0;
    const cz::CellSource source(cells);
    SEXP values = VECTOR_ELT(cells, 0);
    // data.table writes the numbers that store a part.
    if (!special && cz::is_stripped_part(values)) values = cz::revived_part(values);
    SET_VECTOR_ELT(result, j, special ? cz::new_part(source, 0, source.size()) : values);
  }
  return Rcpp::List::create(Rcpp::Named("columns") = result, Rcpp::Named("traits") = traits);
}
