// Reading and writing R's `cells` (see R/cells.R), one Cell at a time.
#ifndef CODAZERO_BINDINGS_CELL_VECTORS_H
#define CODAZERO_BINDINGS_CELL_VECTORS_H

#include <algorithm>
#include <cmath>

#include "bindings/r_runtime.h"
#include "core/data/cell_parser.h"

namespace codazero {

inline CellKind plain_kind(const double value) {
  if (std::isnan(value)) return CellKind::kNa;
  return value == 0 ? CellKind::kRounded : CellKind::kObserved;
}

inline bool is_bounded(const CellKind kind) {
  return kind == CellKind::kRounded || kind == CellKind::kAbove || kind == CellKind::kBetween;
}

// What as.double() gives: a cell that is known by its bounds counts as its lower one.
inline double lower_bound_of(const Cell& cell) {
  return cell.kind == CellKind::kAbove || cell.kind == CellKind::kBetween ? cell.lower : cell.value;
}

// Whether a bare number says all that the cell does.
inline bool is_plain(const Cell& cell) {
  return cell.kind == plain_kind(cell.value) && std::isnan(cell.upper);
}

// Over a list of value, kind, lower and upper, whose types check() has seen.
class CellSource {
 public:
  explicit CellSource(SEXP cells)
      : size_(Rf_xlength(VECTOR_ELT(cells, 0))),
        value_(REAL_RO(VECTOR_ELT(cells, 0))),
        kind_(Rf_isNull(VECTOR_ELT(cells, 1)) ? nullptr : INTEGER_RO(VECTOR_ELT(cells, 1))),
        lower_(bound(VECTOR_ELT(cells, 2))),
        upper_(bound(VECTOR_ELT(cells, 3))) {}

  // The four fields of `cells` in that order, with numbers as doubles.
  static Rcpp::List check(const Rcpp::List& cells) {
    const char* const names[] = {"value", "kind", "lower", "upper"};
    Rcpp::List fields(4);
    for (int k = 0; k < 4; ++k) {
      SEXP field = cells.containsElementNamed(names[k]) ? SEXP(cells[names[k]]) : R_NilValue;
      if (k > 0 && Rf_isNull(field)) continue;
      fields[k] = k == 1 ? Rcpp::r_cast<INTSXP>(field) : Rcpp::r_cast<REALSXP>(field);
      if (Rf_xlength(field) != Rf_xlength(fields[0])) {
        Rcpp::stop("Internal error: the fields of cells do not fit each other.");
      }
    }
    return fields;
  }

  R_xlen_t size() const { return size_; }

  // The kind and bounds of a cell that has been given a value no longer apply.
  Cell operator[](const R_xlen_t at) const {
    const double value = value_[at];
    const CellKind plain = plain_kind(value);
    if (plain == CellKind::kObserved) return {plain, value};
    const auto is = [&](const CellKind kind) {
      return kind_ != nullptr && kind_[at] == static_cast<int>(kind);
    };
    if (plain == CellKind::kNa) return {is(CellKind::kMnar) ? CellKind::kMnar : plain};
    const double lower = lower_ != nullptr && lower_[at] > 0 ? lower_[at] : kMissing;
    const double upper =
        upper_ != nullptr && upper_[at] > 0 && upper_[at] < kInfinity ? upper_[at] : kMissing;
    if (is(CellKind::kStructural)) return {CellKind::kStructural, 0};
    if (is(CellKind::kAbove)) return {CellKind::kAbove, 0, lower};
    if (is(CellKind::kBetween) && lower < upper) return {CellKind::kBetween, 0, lower, upper};
    return {plain, 0, kMissing, upper};
  }

 private:
  static const double* bound(SEXP field) { return Rf_isNull(field) ? nullptr : REAL_RO(field); }

  R_xlen_t size_;
  const double* value_;
  const int* kind_;
  const double* lower_;
  const double* upper_;
};

// Collects cells, and allocates kinds and bounds only when a cell needs them.
class CellSink {
 public:
  // `value` is an uninitialised double vector or matrix, whose shape the other fields take.
  explicit CellSink(SEXP value) : fields_(4), size_(Rf_xlength(value)), value_(REAL(value)) {
    SET_VECTOR_ELT(fields_, 0, value);
  }

  double* values() const { return value_; }

  // An unreadable cell has the kind NA.
  void set(const R_xlen_t at, const Cell& cell) {
    value_[at] = cell.value;
    if (cell.kind == CellKind::kObserved) return;
    if (cell.kind != plain_kind(cell.value)) {
      kinds()[at] = cell.kind == CellKind::kUnreadable ? NA_INTEGER : static_cast<int>(cell.kind);
    }
    if (!std::isnan(cell.lower)) bounds(2, lower_)[at] = cell.lower;
    if (!std::isnan(cell.upper)) bounds(3, upper_)[at] = cell.upper;
  }

  void keep_all_fields() {
    kinds();
    bounds(2, lower_);
    bounds(3, upper_);
  }

  Rcpp::List finish() {
    for (R_xlen_t at = 0; kind_ != nullptr && at < size_; ++at) {
      if (kind_[at] == 0) kind_[at] = static_cast<int>(plain_kind(value_[at]));
    }
    return fields_;
  }

  Rcpp::List finish_named() {
    fields_.names() = Rcpp::CharacterVector::create("value", "kind", "lower", "upper");
    return finish();
  }

 private:
  SEXP add_field(const int field, const SEXPTYPE type) {
    SEXP added = SET_VECTOR_ELT(fields_, field, Rf_allocVector(type, size_));
    Rf_setAttrib(added, R_DimSymbol, Rf_getAttrib(VECTOR_ELT(fields_, 0), R_DimSymbol));
    return added;
  }

  int* kinds() {
    if (kind_ == nullptr) {
      kind_ = INTEGER(add_field(1, INTSXP));
      std::fill_n(kind_, size_, 0);
    }
    return kind_;
  }

  double* bounds(const int field, double*& data) {
    if (data == nullptr) {
      SEXP added = add_field(field, REALSXP);
      advise_large_pages(added);
      data = REAL(added);
      std::fill_n(data, size_, NA_REAL);
    }
    return data;
  }

  Rcpp::List fields_;
  R_xlen_t size_;
  double* value_;
  int* kind_ = nullptr;
  double* lower_ = nullptr;
  double* upper_ = nullptr;
};

inline CellSink new_sink(const R_xlen_t size) {
  return CellSink(Rcpp::NumericVector(Rcpp::no_init(size)));
}

}  // namespace codazero

#endif
