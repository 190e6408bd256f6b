#include "bindings/part.h"

#include <R_ext/Altrep.h>

#include <cstring>
#include <vector>

#include "bindings/text_reader.h"
#include "core/data/cell_text.h"

namespace cz = codazero;

namespace codazero {
namespace {

constexpr int kPartFormat = 2;

// data1 is the fields, or NULL once the text may have been changed; data2 is the text, or NULL
// until it is needed.
R_altrep_class_t part_class;

bool is_lazy_part(SEXP x) { return ALTREP(x) != 0 && R_altrep_inherits(x, part_class) == TRUE; }

SEXP mnar_symbol() { return Rf_install("mnar"); }

SEXP write_texts(SEXP fields, const int digits, const bool spell_mnar) {
  const CellSource cells(fields);
  SEXP text = PROTECT(Rf_allocVector(STRSXP, cells.size()));
  for (R_xlen_t i = 0; i < cells.size(); ++i) {
    const Cell cell = cells[i];
    const bool absent = cell.kind == CellKind::kNa || (cell.kind == CellKind::kMnar && !spell_mnar);
    SET_STRING_ELT(text, i, absent ? NA_STRING : Rf_mkChar(cell_text(cell, digits).c_str()));
  }
  UNPROTECT(1);
  return text;
}

SEXP stored_text(SEXP part) {
  if (Rf_isNull(R_altrep_data2(part))) {
    PROTECT(part);
    R_set_altrep_data2(part, write_texts(R_altrep_data1(part), 0, false));
    UNPROTECT(1);
  }
  return R_altrep_data2(part);
}

SEXP changeable_text(SEXP part) {
  SEXP text = stored_text(part);
  R_set_altrep_data1(part, R_NilValue);
  return text;
}

// FNV-1a over the cells, as a number that R can hold.
int checksum(const CellSource& cells) {
  std::uint64_t sum = 14695981039346656037ULL;
  for (R_xlen_t i = 0; i < cells.size(); ++i) {
    const Cell cell = cells[i];
    const double number = std::isnan(cell.upper) ? cell.value : -cell.upper;
    std::uint64_t bits = 1;
    if (!std::isnan(number)) std::memcpy(&bits, &number, sizeof bits);
    sum = (sum ^ bits ^ (bits >> 32U)) * 1099511628211ULL;
  }
  return static_cast<int>(sum >> 33U);
}

void mark_mnar(SEXP part, const CellSource& cells) {
  std::vector<int> marks(1);
  for (R_xlen_t i = 0; cells.has_kinds() && i < cells.size(); ++i) {
    if (cells[i].kind == CellKind::kMnar) marks.push_back(static_cast<int>(i + 1));
  }
  if (marks.size() == 1) return;
  marks[0] = checksum(cells);
  Rf_setAttrib(part, mnar_symbol(), Rcpp::IntegerVector(marks.begin(), marks.end()));
}

void restore_mnar(SEXP part, CellSink& sink) {
  SEXP marks = Rf_getAttrib(part, mnar_symbol());
  if (TYPEOF(marks) != INTSXP || Rf_xlength(marks) < 2) return;
  if (INTEGER(marks)[0] != checksum(CellSource(sink.finish()))) return;
  for (R_xlen_t k = 1; k < Rf_xlength(marks); ++k) {
    const R_xlen_t row = INTEGER(marks)[k];
    if (row >= 1 && row <= Rf_xlength(part) && std::isnan(sink.values()[row - 1])) {
      sink.set(row - 1, {CellKind::kMnar});
    }
  }
}

SEXP classed_part(SEXP fields, SEXP text) {
  const Rcpp::Shield<SEXP> part(R_new_altrep(part_class, fields, text));
  Rf_setAttrib(part, Rf_install("format_version"),
               Rcpp::Shield<SEXP>(Rf_ScalarInteger(kPartFormat)));
  Rf_setAttrib(part, R_ClassSymbol, Rcpp::CharacterVector::create("coda_part", "vctrs_vctr"));
  return part;
}

R_xlen_t part_length(SEXP part) {
  SEXP fields = R_altrep_data1(part);
  return Rf_xlength(Rf_isNull(fields) ? R_altrep_data2(part) : VECTOR_ELT(fields, 0));
}

SEXP part_element(SEXP part, const R_xlen_t i) { return STRING_ELT(stored_text(part), i); }

void set_part_element(SEXP part, const R_xlen_t i, SEXP value) {
  PROTECT(value);
  SET_STRING_ELT(changeable_text(part), i, value);
  UNPROTECT(1);
}

void* part_data(SEXP part, const Rboolean writable) {
  return const_cast<SEXP*>(
      STRING_PTR_RO(writable == TRUE ? changeable_text(part) : stored_text(part)));
}

SEXP duplicate_part(SEXP part, Rboolean /*deep*/) {
  SEXP fields = R_altrep_data1(part);
  SEXP text = PROTECT(Rf_isNull(fields) ? Rf_duplicate(R_altrep_data2(part)) : R_NilValue);
  SEXP copy = R_new_altrep(part_class, fields, text);
  UNPROTECT(1);
  return copy;
}

SEXP part_numbers(SEXP fields) {
  const CellSource cells(fields);
  SEXP numbers = Rf_allocVector(REALSXP, cells.size());
  for (R_xlen_t i = 0; i < cells.size(); ++i) REAL(numbers)[i] = lower_bound_of(cells[i]);
  return numbers;
}

// var() and other compiled code convert a vector without asking its class.
SEXP coerce_part(SEXP part, const int type) {
  return type == REALSXP && is_current_part(part) ? part_numbers(part_fields(part)) : nullptr;
}

}  // namespace

SEXP new_part(SEXP fields) {
  const Rcpp::Shield<SEXP> part(classed_part(fields, R_NilValue));
  mark_mnar(part, CellSource(fields));
  return part;
}

bool is_current_part(SEXP x) {
  if (TYPEOF(x) != STRSXP || Rf_inherits(x, "coda_part") == FALSE) return false;
  SEXP version = Rf_getAttrib(x, Rf_install("format_version"));
  return Rf_isNumeric(version) == TRUE && Rf_asInteger(version) == kPartFormat;
}

bool holds_numbers(SEXP part) { return is_lazy_part(part) && !Rf_isNull(R_altrep_data1(part)); }

Rcpp::List part_fields(SEXP part) {
  if (holds_numbers(part)) return R_altrep_data1(part);
  CellSink sink = new_sink(Rf_xlength(part));
  TextReader(Rf_xlength(part), '.')
      .read(is_lazy_part(part) ? stored_text(part) : part,
            [&](const R_xlen_t i, const Cell& cell, const CellReading* reading) {
              sink.set(i, is_usable(cell, reading) ? cell : Cell());
            });
  restore_mnar(part, sink);
  return sink.finish();
}

}  // namespace codazero

// [[Rcpp::init]]
void register_part_class(DllInfo* dll) {
  cz::part_class = R_make_altstring_class("coda_part", "codazero", dll);
  R_set_altrep_Length_method(cz::part_class, cz::part_length);
  R_set_altrep_Duplicate_method(cz::part_class, cz::duplicate_part);
  R_set_altrep_Coerce_method(cz::part_class, cz::coerce_part);
  R_set_altvec_Dataptr_method(cz::part_class, cz::part_data);
  R_set_altstring_Elt_method(cz::part_class, cz::part_element);
  R_set_altstring_Set_elt_method(cz::part_class, cz::set_part_element);
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_new_part(const Rcpp::List& cells, SEXP names) {
  const Rcpp::Shield<SEXP> part(cz::new_part(cz::CellSource::check(cells)));
  Rf_setAttrib(part, R_NamesSymbol, names);
  return part;
}

// All four fields of a part's cells, or of those in `rows` (which count from 1, and may be NA).
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_part_cells(SEXP part, SEXP rows) {
  const Rcpp::List fields = cz::part_fields(part);
  const cz::CellSource cells(fields);
  const int* const chosen = Rf_isNull(rows) ? nullptr : INTEGER_RO(rows);
  const R_xlen_t size = Rf_isNull(rows) ? cells.size() : Rf_xlength(rows);
  cz::CellSink sink = cz::new_sink(size);
  sink.keep_all_fields();
  for (R_xlen_t i = 0; i < size; ++i) {
    const R_xlen_t at = chosen == nullptr ? i : R_xlen_t{chosen[i]} - 1;
    if (at < 0 || at >= cells.size()) {
      sink.set(i, {cz::CellKind::kNa});
    } else {
      sink.set(i, cells.is_unreadable(at) ? cz::Cell() : cells[at]);
    }
  }
  return sink.finish_named();
}

// [[Rcpp::export(rng = false)]]
bool cpp_holds_numbers(SEXP part) { return cz::holds_numbers(part); }

// The text of a part in full, "MNAR" included. With 0 `digits` it reads back exactly.
// [[Rcpp::export(rng = false)]]
SEXP cpp_part_text(SEXP part, const int digits) {
  return cz::write_texts(cz::part_fields(part), digits, true);
}

// The strings that a part stores, as a new plain vector.
// [[Rcpp::export(rng = false)]]
Rcpp::CharacterVector cpp_stored_text(SEXP part) {
  const SEXP* const strings = STRING_PTR_RO(part);
  Rcpp::CharacterVector text(Rf_xlength(part));
  for (R_xlen_t i = 0; i < text.size(); ++i) SET_STRING_ELT(text, i, strings[i]);
  return text;
}

// A part from what cpp_part_text() wrote, which is not read until it must be.
// [[Rcpp::export(rng = false)]]
SEXP cpp_text_part(SEXP text) {
  const Rcpp::Shield<SEXP> part(cz::classed_part(R_NilValue, cpp_stored_text(text)));
  const SEXP* const strings = STRING_PTR_RO(part);
  const SEXP* const end = strings + Rf_xlength(part);
  const bool mnar = std::find(strings, end, Rf_mkChar("MNAR")) != end;
  const Rcpp::Shield<SEXP> result(mnar ? cz::new_part(cz::part_fields(part)) : SEXP(part));
  Rf_setAttrib(result, R_NamesSymbol, Rf_getAttrib(text, R_NamesSymbol));
  return result;
}
