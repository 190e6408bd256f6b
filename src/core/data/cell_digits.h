// Decimal digits to a double, rounded as R's as.double() rounds them:
//
//   value = (double) (digits / 10^decimals), with both terms and the quotient in long double.
//
// A correctly rounded strtod() differs from that in the last bit of a few numbers, and a limit
// that is read from a file must equal the same limit typed at the prompt.
#ifndef CODAZERO_CORE_CELL_DIGITS_H
#define CODAZERO_CORE_CELL_DIGITS_H

#include <cstddef>
#include <cstdint>
#include <limits>

namespace codazero {

inline bool is_digit(const char symbol) { return symbol >= '0' && symbol <= '9'; }

inline constexpr bool kWideLongDouble = std::numeric_limits<long double>::digits10 >= 18;

// So many digits fit both a long double and a 64-bit integer without rounding.
inline constexpr int kExactDigits = kWideLongDouble ? 18 : 15;

inline constexpr double kPowersOfTen[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                          1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};

// Reads digits with at most one decimal mark `dec` from `at`, and returns where they end. Returns
// nullptr if there are none, or more than kExactDigits. A sign or an exponent is not read: a caller
// that has not reached the end of its cell hands the whole cell to CellParser::read().
// Text that ends in a zero byte needs no `end`.
inline const char* read_plain_digits(const char* at, const char* const end, const char dec,
                                     double& value) {
  const char* const start = at;
  std::uint64_t digits = 0;
  const auto take_digits = [&] {
    for (; at != end && is_digit(*at); ++at)
      digits = 10 * digits + static_cast<unsigned>(*at - '0');
  };
  take_digits();
  const std::ptrdiff_t leading = at - start;
  std::ptrdiff_t decimals = 0;
  if (at != end && *at == dec) {
    const char* const first = ++at;
    take_digits();
    decimals = at - first;
  }
  if (leading + decimals == 0 || leading + decimals > kExactDigits) return nullptr;
  const auto whole = static_cast<std::int64_t>(digits);
  value = decimals == 0
              ? static_cast<double>(whole)
              : static_cast<double>(static_cast<long double>(whole) / kPowersOfTen[decimals]);
  return at;
}

// digits * 10^exponent, where `count` digits were written.
inline double scale_digits(long double digits, std::int64_t exponent, const std::int64_t count) {
  if (digits == 0) return 0;
  // Near the smallest doubles the power of ten alone could overflow.
  if (exponent + count < -300) {
    for (std::int64_t i = 0; i < count; ++i) digits /= 10;
    exponent += count;
  }
  long double power = 1, square = 10;
  for (std::int64_t bits = exponent < 0 ? -exponent : exponent; bits > 0; bits /= 2) {
    if (bits % 2 == 1) power *= square;
    square *= square;
  }
  const long double scaled = exponent < 0 ? digits / power : digits * power;
  return scaled <= std::numeric_limits<double>::max() ? static_cast<double>(scaled)
                                                      : std::numeric_limits<double>::quiet_NaN();
}

}  // namespace codazero

#endif
