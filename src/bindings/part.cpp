#include "bindings/part.h"

#include <map>
#include <vector>

#include "core/data/cell_text.h"

namespace cz = codazero;

namespace codazero {
namespace {

constexpr int kPartFormat = 3;

SEXP odd_cells_symbol() { return Rf_install("odd_cells"); }

bool same_bounds(const Cell& a, const Cell& b) {
  const auto same = [](const double x, const double y) { return !(x < y || x > y); };
  return a.kind == b.kind && same(a.lower, b.lower) && same(a.upper, b.upper);
}

double sorting_key(const double code) {
  if (!std::isnan(code)) return code;
  return coded_cell(code).kind == CellKind::kAbove ? R_PosInf : NA_REAL;
}

// A vector of `convert` of each cell, with the part's names and shape.
template <int Type, typename Convert>
Rcpp::Vector<Type> map_part(SEXP part, const Convert& convert) {
  const PartCells cells(part);
  Rcpp::Vector<Type> result(Rcpp::no_init(Rf_xlength(part)));
  for (R_xlen_t i = 0; i < Rf_xlength(part); ++i) result[i] = convert(cells[i], i);
  for (SEXP name : {R_DimSymbol, R_DimNamesSymbol, R_NamesSymbol}) {
    Rf_setAttrib(result, name, Rf_getAttrib(part, name));
  }
  return result;
}

}  // namespace

PartCells::PartCells(SEXP part) : codes_(Rf_isNull(part) ? nullptr : REAL_RO(part)) {
  SEXP odd = Rf_getAttrib(part, odd_cells_symbol());
  for (R_xlen_t at = 0; TYPEOF(odd) == REALSXP && at + 4 <= Rf_xlength(odd); at += 4) {
    const double* const entry = REAL_RO(odd) + at;
    if (!(entry[1] >= 1 && entry[1] <= static_cast<int>(CellKind::kBetween))) continue;
    const auto kind = static_cast<CellKind>(entry[1]);
    odd_[bits_of(entry[0])] = {kind, kind == CellKind::kObserved ? entry[0] : 0, entry[2],
                               entry[3]};
  }
}

double PartCells::code_for(const Cell& cell) {
  if (cell.kind == CellKind::kObserved && is_surely_value(cell.value)) return cell.value;
  if (const std::optional<double> code = cell_code(cell)) return *code;
  for (std::uint64_t attempt = 0;; ++attempt) {
    const double code = odd_cell_code(cell, attempt);
    const Cell& listed = odd_.try_emplace(bits_of(code), cell).first->second;
    if (cell.kind == CellKind::kObserved || same_bounds(listed, cell)) return code;
  }
}

void PartCells::mark(SEXP codes) const {
  Rf_setAttrib(codes, Rf_install("format_version"),
               Rcpp::Shield<SEXP>(Rf_ScalarInteger(kPartFormat)));
  Rf_setAttrib(codes, R_ClassSymbol, Rcpp::CharacterVector::create("coda_part", "numeric"));
  if (odd_.empty()) return;
  Rcpp::NumericMatrix odd(4, static_cast<int>(odd_.size()));
  double* entry = REAL(odd);
  for (const auto& [bits, cell] : std::map<std::uint64_t, Cell>(odd_.begin(), odd_.end())) {
    std::memcpy(entry++, &bits, sizeof bits);
    *entry++ = static_cast<int>(cell.kind);
    for (const double bound : {cell.lower, cell.upper}) *entry++ = bound > 0 ? bound : NA_REAL;
  }
  Rf_setAttrib(codes, odd_cells_symbol(), odd);
}

SEXP new_part(const CellSource& cells, const R_xlen_t start, const R_xlen_t size, SEXP like) {
  PartCells coder(like);
  const Rcpp::Shield<SEXP> part(Rf_allocVector(REALSXP, size));
  double* const codes = REAL(part);
  for (R_xlen_t i = 0; i < size; ++i) codes[i] = coder.code_for(cells[start + i]);
  coder.mark(part);
  return part;
}

SEXP revived_part(SEXP numbers) {
  PartCells cells(numbers);
  const Rcpp::Shield<SEXP> part(Rf_shallow_duplicate(numbers));
  for (R_xlen_t i = 0; i < Rf_xlength(part); ++i) REAL(part)[i] = cells.code_for(cells[i]);
  cells.mark(part);
  return part;
}

bool is_current_part(SEXP x) {
  if (TYPEOF(x) != REALSXP || Rf_inherits(x, "coda_part") == FALSE) return false;
  SEXP version = Rf_getAttrib(x, Rf_install("format_version"));
  // Some of base R keeps the class alone.
  return Rf_isNull(version) || (Rf_isNumeric(version) && Rf_asInteger(version) == kPartFormat);
}

}  // namespace codazero

// [[Rcpp::export(rng = false)]]
SEXP cpp_new_part(const Rcpp::List& cells, SEXP like) {
  const Rcpp::List fields = cz::CellSource::check(cells);
  const cz::CellSource source(fields);
  return cz::new_part(source, 0, source.size(), like);
}

// A part if plain numbers were one, and otherwise `x`.
// [[Rcpp::export(rng = false)]]
SEXP cpp_revive_part(SEXP x) {
  return Rf_isObject(x) == FALSE && cz::is_stripped_part(x) ? cz::revived_part(x) : x;
}

// Numbers that were taken from a part, as a part again. Without a `copy`, nothing else may refer to
// them.
// [[Rcpp::export(rng = false)]]
SEXP cpp_rewrap_part(SEXP codes, SEXP part, const bool copy) {
  const Rcpp::Shield<SEXP> result(copy ? Rf_shallow_duplicate(codes) : codes);
  Rf_copyMostAttrib(part, result);
  return result;
}

// All four fields of a part's cells.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_part_cells(SEXP part) {
  const cz::PartCells cells(part);
  cz::CellSink sink = cz::new_sink(Rf_xlength(part));
  sink.keep_all_fields();
  for (R_xlen_t i = 0; i < Rf_xlength(part); ++i) sink.set(i, cells[i]);
  return sink.finish_named();
}

// Each cell's lower bound.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_part_numbers(SEXP part) {
  return cz::map_part<REALSXP>(
      part, [](const cz::Cell& cell, R_xlen_t /*at*/) { return cz::lower_bound_of(cell); });
}

// Numbers that sort as the cells do, and differ where they do.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_part_keys(SEXP part) {
  const double* const codes = REAL_RO(part);
  return cz::map_part<REALSXP>(part, [&](const cz::Cell& /*cell*/, const R_xlen_t at) {
    return cz::sorting_key(codes[at]);
  });
}

// The `lowest` cell, the `highest`, or both.
// [[Rcpp::export(rng = false)]]
SEXP cpp_part_extremes(SEXP part, const bool lowest, const bool highest, const bool skip_missing) {
  std::vector<double> codes(REAL_RO(part), REAL_RO(part) + Rf_xlength(part));
  const auto end = std::remove_if(codes.begin(), codes.end(), [](const double code) {
    return std::isnan(cz::sorting_key(code));
  });
  const auto [least, most] = std::minmax_element(
      codes.begin(), end,
      [](const double a, const double b) { return cz::sorting_key(a) < cz::sorting_key(b); });
  const bool known = least != end && (skip_missing || end == codes.end());
  const Rcpp::Shield<SEXP> extremes(Rf_allocVector(REALSXP, lowest && highest ? 2 : 1));
  if (lowest) REAL(extremes)[0] = known ? *least : NA_REAL;
  if (highest) REAL(extremes)[lowest ? 1 : 0] = known ? *most : NA_REAL;
  Rf_copyMostAttrib(part, extremes);
  return extremes;
}

// With 0 `digits` the text reads back exactly.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_part_text(SEXP part, const int digits) {
  return cz::map_part<STRSXP>(part, [&](const cz::Cell& cell, R_xlen_t /*at*/) {
    return cell.kind == cz::CellKind::kNa ? NA_STRING
                                          : Rf_mkChar(cz::cell_text(cell, digits).c_str());
  });
}

// The checksum (FNV-1a) by which format 2 knew that the positions of its MNAR cells still held.
// `numbers` has minus the upper bound of the cells that have one, and the value of the others.
// [[Rcpp::export(rng = false)]]
int cpp_format_two_checksum(const Rcpp::NumericVector& numbers) {
  std::uint64_t sum = 14695981039346656037ULL;
  for (const double number : numbers) {
    const std::uint64_t bits = std::isnan(number) ? 1 : cz::bits_of(number);
    sum = (sum ^ bits ^ (bits >> 32U)) * 1099511628211ULL;
  }
  return static_cast<int>(sum >> 33U);
}
