// The cells of R's character vectors.
#ifndef CODAZERO_BINDINGS_TEXT_READER_H
#define CODAZERO_BINDINGS_TEXT_READER_H

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <vector>

#include "bindings/r_runtime.h"
#include "core/data/cell_parser.h"

namespace codazero {

// The bytes of a string; NA is empty. Only Latin-1 needs translating, into memory that R frees at
// the end of the call.
inline std::string_view text_of(SEXP string) {
  if (string == NA_STRING) return {};
  if (Rf_getCharCE(string) == CE_LATIN1) return Rf_translateCharUTF8(string);
  return {CHAR(string), static_cast<std::size_t>(LENGTH(string))};
}

// Reads columns, of about so many `cells` in all, under the decimal mark `dec`. They must outlive
// it.
class TextReader {
 public:
  TextReader(const R_xlen_t cells, const char dec) : dec_(dec) {
    while (bits_ < 15 && (R_xlen_t{8} << bits_) < cells) ++bits_;
  }

  // Calls visit(row, cell, reading); `reading` is null for the likes of "12.5" and "<0.5".
  template <typename Visit>
  void read(SEXP column, const Visit& visit) {
    const SEXP* const strings = STRING_PTR_RO(column);
    const R_xlen_t size = Rf_xlength(column);
    known_.resize(std::size_t{1} << bits_);
    shows_mark_.reset();
    for (R_xlen_t i = 0; i < size; ++i) {
      // Strings lie scattered in memory, and waiting for each would take longer than reading it.
      if (i + 16 < size) __builtin_prefetch(reinterpret_cast<const char*>(strings[i + 16]) + 40);
      const double number = signed_number(strings[i]);
      if (number > 0) {
        visit(i, Cell{CellKind::kObserved, number}, nullptr);
      } else if (number < 0) {
        visit(i, Cell{CellKind::kRounded, 0, kMissing, -number}, nullptr);
      } else {
        const CellReading reading = parser_.read(text_of(strings[i]));
        visit(i, is_doubtful(reading.number, column) ? Cell() : reading.cell(dec_), &reading);
      }
    }
  }

 private:
  struct Known {
    SEXP string = nullptr;
    double number = 0;
  };

  // 12.5 for "12.5", -0.5 for "<0.5", and 0 for other text. R keeps one copy of each string, and
  // measurements repeat, so the address often tells.
  double signed_number(SEXP string) {
    const std::uint64_t hash = reinterpret_cast<std::uintptr_t>(string) * 0x9e3779b97f4a7c15ULL;
    Known& known = known_[hash >> (64U - bits_)];
    if (known.string == string) return known.number;
    const char* const start = CHAR(string);
    const bool below = *start == '<';
    double number = 0;
    const char* const end = read_plain_digits(start + (below ? 1 : 0), nullptr, dec_, number);
    known = {string, end == nullptr || *end != '\0' ? 0 : below ? -number : number};
    return known.number;
  }

  // "1,234" has thousands only in a column that shows elsewhere that its decimal mark is the point.
  bool is_doubtful(const WrittenNumber& number, SEXP column) {
    const char other = dec_ == '.' ? ',' : '.';
    if (!(std::abs(number.under(dec_)) > std::abs(number.under(other)))) return false;
    if (!shows_mark_) {
      const SEXP* const strings = STRING_PTR_RO(column);
      shows_mark_ = std::any_of(strings, strings + Rf_xlength(column), [&](SEXP string) {
        const WrittenNumber seen = parser_.read(text_of(string)).number;
        return !std::isnan(seen.under(dec_)) && std::isnan(seen.under(other));
      });
    }
    return !*shows_mark_;
  }

  char dec_;
  unsigned bits_ = 1;
  std::vector<Known> known_;
  CellParser parser_;
  std::optional<bool> shows_mark_;
};

// Whether a column of a table can hold the cell. A unit might differ from those of other columns.
inline bool is_usable(const Cell& cell, const CellReading* reading) {
  return reading == nullptr || (cell.kind != CellKind::kUnreadable && reading->unit.empty());
}

}  // namespace codazero

#endif
