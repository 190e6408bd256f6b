// What the guess of parts asks about a list of columns. Tables may have thousands, so each question
// takes one call. The answer is NA for a column of a class that only R can judge.
#include "bindings/part.h"
#include "bindings/text_reader.h"
#include "core/data/cell_survey.h"

namespace cz = codazero;

namespace {

enum class Storage : std::uint8_t { kNumbers, kPart, kText, kUnknown };

Storage storage_of(SEXP column) {
  if (cz::is_plain_numbers(column)) return Storage::kNumbers;
  if (Rf_isArray(column) == TRUE) return Storage::kUnknown;
  if (cz::is_current_part(column)) return Storage::kPart;
  if (Rf_inherits(column, "coda_part") == TRUE) return Storage::kUnknown;
  if (TYPEOF(column) == STRSXP || Rf_isFactor(column) == TRUE) return Storage::kText;
  return Storage::kUnknown;
}

// Of a character vector or a factor.
cz::CellReading reading_at(SEXP column, const R_xlen_t row) {
  const cz::CellParser parser;
  if (TYPEOF(column) == STRSXP) return parser.read(cz::text_of(STRING_ELT(column, row)));
  SEXP levels = Rf_getAttrib(column, R_LevelsSymbol);
  const R_xlen_t level = R_xlen_t{INTEGER_ELT(column, row)} - 1;
  const bool known = TYPEOF(levels) == STRSXP && level >= 0 && level < Rf_xlength(levels);
  return parser.read(known ? cz::text_of(STRING_ELT(levels, level)) : std::string_view());
}

template <typename Test>
bool any_row(SEXP column, const Test& test) {
  const R_xlen_t size = Rf_xlength(column);
  R_xlen_t row = 0;
  while (row < size && !test(row)) ++row;
  return row < size;
}

cz::TextRole text_role(SEXP column) {
  cz::TextSurvey survey(Rf_isFactor(column) == TRUE);
  const auto size = static_cast<std::size_t>(Rf_xlength(column));
  any_row(column, [&](const R_xlen_t row) {
    survey.add(reading_at(column, row));
    return survey.settled(size);
  });
  return survey.role();
}

// Whether the kind of some cell of a part or of text passes `test`.
bool any_kind(SEXP column, bool (*const test)(cz::CellKind)) {
  if (storage_of(column) == Storage::kPart) {
    const cz::PartCells cells(column);
    return any_row(column, [&](const R_xlen_t row) { return test(cells[row].kind); });
  }
  return any_row(column, [&](const R_xlen_t row) {
    const cz::CellReading reading = reading_at(column, row);
    return test(reading.shape == cz::CellShape::kText ? cz::CellKind::kUnreadable : reading.kind);
  });
}

double plain_number(SEXP column, const R_xlen_t row) {
  if (TYPEOF(column) == REALSXP) return REAL_ELT(column, row);
  return INTEGER_ELT(column, row) == NA_INTEGER ? NA_REAL : INTEGER_ELT(column, row);
}

template <typename Vector, typename Answer>
Vector ask_columns(SEXP columns, const Answer& answer) {
  Vector answers(Rf_xlength(columns));
  for (R_xlen_t j = 0; j < answers.size(); ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    const Storage storage = storage_of(column);
    answers[j] =
        storage == Storage::kUnknown ? NA_INTEGER : static_cast<int>(answer(column, storage));
  }
  return answers;
}

Rcpp::LogicalVector test_columns(SEXP columns, bool (*const test)(SEXP)) {
  Rcpp::LogicalVector passed(Rf_xlength(columns));
  for (R_xlen_t j = 0; j < passed.size(); ++j) {
    passed[j] = static_cast<int>(test(VECTOR_ELT(columns, j)));
  }
  return passed;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_are_plain_numbers(SEXP columns) {
  return test_columns(columns, cz::is_plain_numbers);
}

// Which columns the functions below can judge.
// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_are_usual(SEXP columns) {
  return test_columns(columns, [](SEXP column) { return storage_of(column) != Storage::kUnknown; });
}

// 1 for "other", 2 for "digits", 3 for "cells" and 4 for "numbers".
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_column_roles(SEXP columns) {
  return ask_columns<Rcpp::IntegerVector>(columns, [](SEXP column, const Storage storage) {
    if (storage == Storage::kText) return static_cast<int>(text_role(column)) + 1;
    return storage == Storage::kPart ? 3 : 4;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_are_bounded(SEXP columns) {
  return ask_columns<Rcpp::LogicalVector>(columns, [](SEXP column, const Storage storage) {
    return storage != Storage::kNumbers && any_kind(column, cz::is_bounded);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::LogicalVector cpp_are_empty(SEXP columns) {
  return ask_columns<Rcpp::LogicalVector>(columns, [](SEXP column, const Storage storage) {
    if (storage == Storage::kNumbers) {
      return !any_row(column,
                      [&](const R_xlen_t i) { return !std::isnan(plain_number(column, i)); });
    }
    return !any_kind(column, [](const cz::CellKind kind) {
      return kind != cz::CellKind::kNa && kind != cz::CellKind::kMnar;
    });
  });
}

// The numbers in some `rows`, which count from 1. The columns are plain numbers, parts or text.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_numbers_at(SEXP columns, const Rcpp::IntegerVector& rows) {
  Rcpp::NumericMatrix numbers = cz::new_matrix(rows.size(), Rf_xlength(columns));
  double* out = REAL(numbers);
  for (R_xlen_t j = 0; j < Rf_xlength(columns); ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    const Storage storage = storage_of(column);
    const auto copy = [&](const auto& number) {
      for (const R_xlen_t row : rows) {
        *out++ = row >= 1 && row <= Rf_xlength(column) ? number(row - 1) : NA_REAL;
      }
    };
    if (storage == Storage::kPart) {
      const cz::PartCells cells(column);
      copy([&](const R_xlen_t i) { return cz::lower_bound_of(cells[i]); });
    } else if (storage == Storage::kText) {
      copy([&](const R_xlen_t i) { return cz::lower_bound_of(reading_at(column, i).cell('.')); });
    } else {
      copy([&](const R_xlen_t i) {
        return storage == Storage::kNumbers ? plain_number(column, i) : NA_REAL;
      });
    }
  }
  return numbers;
}

// How many cells of plain numbers and parts are zero or under a limit, and how many are missing.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_count_cells(SEXP columns) {
  R_xlen_t zeros = 0, missing = 0;
  for (R_xlen_t j = 0; j < Rf_xlength(columns); ++j) {
    SEXP column = VECTOR_ELT(columns, j);
    if (TYPEOF(column) != REALSXP) continue;
    const double* const first = REAL_RO(column);
    const double* const end = first + Rf_xlength(column);
    zeros +=
        std::count_if(first, end, [](const double code) { return code <= cz::kLargestZeroCode; });
    missing += std::count_if(first, end, [](const double code) { return std::isnan(code); });
  }
  return {static_cast<double>(zeros), static_cast<double>(missing)};
}
