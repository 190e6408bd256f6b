// A cell as one double that sums and sorts as the cell's lower bound, to within rounding.
//
//   observed, missing, rounded without a limit   the value, NA, 0
//   rounded under a limit    the limit times 1.000000001e-200
//   structural               1.000000001e-270
//   above, between           the lower bound plus under 5e-10 of it; the last 20 bits tell the rest
//   MNAR, above no limit     NA, with a tag in the bits that R ignores
//
// The odd factor sets codes apart from numbers that somebody has typed. Users save these numbers,
// so none of this may ever change.
#ifndef CODAZERO_CORE_CELL_CODE_H
#define CODAZERO_CORE_CELL_CODE_H

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "core/data/cell_parser.h"

namespace codazero {

// None for an odd cell: one with bounds of many digits, or a value that would pass for a code.
std::optional<double> cell_code(const Cell& cell);

// A number that may stand for an odd cell in a list of such cells. Each `attempt` gives another.
double odd_cell_code(const Cell& cell, std::uint64_t attempt);

Cell coded_cell(double code);

inline std::uint64_t bits_of(const double number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof bits);
  return bits;
}

constexpr std::uint64_t kBoundMark = 0x5B;
constexpr std::uint64_t kBoundMarkMask = 0x7F;
constexpr double kLargestZeroCode = 1e-160;

// True of nearly all values, and of no code.
inline bool is_surely_value(const double number) {
  return number > kLargestZeroCode && (bits_of(number) & kBoundMarkMask) != kBoundMark;
}

// Whether plain numbers were a part that has lost its class. Tiny ones are codes only if nothing
// else in the column is anywhere near as small.
bool holds_codes(const double* numbers, std::size_t count);

}  // namespace codazero

#endif
