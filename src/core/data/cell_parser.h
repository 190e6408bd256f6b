// What the text of one cell says. Files, text columns and as_part() are all read through this.
// The text is UTF-8, and may be invalid. Case and surrounding spaces do not matter.
#ifndef CODAZERO_CORE_CELL_PARSER_H
#define CODAZERO_CORE_CELL_PARSER_H

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/data/basics.h"
#include "core/data/cell_digits.h"

namespace codazero {

// The codes are the positions in R's `cell_kinds`.
enum class CellKind : std::uint8_t {
  kUnreadable,
  kObserved,
  kRounded,
  kStructural,
  kNa,
  kMnar,
  kAbove,
  kBetween
};

// What a cell looks like, for guessing what its column holds.
enum class CellShape : std::uint8_t { kEmpty, kNa, kWord, kNumber, kText };

// One cell, with the fields of R's `cells`: `value` is 0 if only bounds are known, and kMissing
// stands wherever a field does not apply.
struct Cell {
  CellKind kind = CellKind::kUnreadable;
  double value = kMissing;
  double lower = kMissing;
  double upper = kMissing;
};

// A number under a decimal point and under a decimal comma; NaN where that mark cannot be meant.
// "1,234" is 1234 and 1.234. The two are equal if the text has no mark.
struct WrittenNumber {
  double point = kMissing;
  double comma = kMissing;

  double under(const char dec) const { return dec == ',' ? comma : point; }
};

struct CellReading {
  // kText with a readable `kind` is a cell such as "10U", which is as likely a sample's name: it is
  // a measurement in a column of measurements, and no evidence that its column is one.
  CellShape shape = CellShape::kText;
  // kObserved for any bare number, zero and negative ones too. With a number, kRounded is "<0.5",
  // kAbove is ">100" and kBetween is "[0.5, 2]".
  CellKind kind = CellKind::kUnreadable;
  bool quantified = false;  // names the limit of quantification, as "<LOQ" does
  bool trace = false;       // "tr", "traces": detected, and too little to measure
  bool padded = false;      // has a leading zero, as "007" does
  WrittenNumber number;     // the value, the limit, or the lower of two limits; NaN for a word
  WrittenNumber upper;      // the upper of two limits
  std::string_view unit;    // what follows the number and is written like a unit, such as "mg/kg"

  // The cell under the decimal mark `dec`. "0" and "<0.000" are kRounded without a limit, and a
  // negative number is kObserved, for the caller to judge. Impossible limits, as in "<-1" or
  // "[2, 1]", are kUnreadable. The unit is ignored.
  Cell cell(char dec) const;
};

// Reading never changes a parser, so threads may share one.
class CellParser {
 public:
  CellParser() = default;
  // The user's own words come before ours, and before numbers: "-999" is also "-999.0".
  CellParser(const std::vector<std::string>& nondetects, const std::vector<std::string>& missing);

  CellReading read(std::string_view text) const;

  // Whether read_plain_digits() may stand in for read(): not if an own word is a number or a limit
  // without a minus sign, such as "9999".
  bool leaves_plain_digits() const { return leaves_plain_digits_; }

 private:
  struct OwnWord {
    std::string key;
    bool lettered;
    CellReading reading;
    CellKind kind;
  };
  CellKind own_kind(std::string_view text, const CellReading& reading) const;

  std::vector<OwnWord> own_words_;
  bool leaves_plain_digits_ = true;
};

// Without the spaces around it, among them no-break spaces and a byte order mark.
std::string_view trim_cell(std::string_view text);

}  // namespace codazero

#endif
