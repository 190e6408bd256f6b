#include "core/data/cell_code.h"

#include <algorithm>
#include <cmath>

namespace codazero {
namespace {

constexpr double kLimitFactor = 1.000000001e-200;
constexpr double kStructuralCode = 1.000000001e-270;
constexpr double kSmallestLimitCode = 1e-240;
constexpr int kLimitDigits = 14;
constexpr unsigned kTagBits = 20;
constexpr std::uint64_t kTagMask = (1U << kTagBits) - 1;
// R's NA is a NaN whose lower word is 1954.
constexpr std::uint64_t kMnarBits = 0x7FF8006D000007A2;
constexpr std::uint64_t kOverRangeBits = 0x7FF8003E000007A2;

double with_bits(const std::uint64_t bits) {
  double number = 0;
  std::memcpy(&number, &bits, sizeof number);
  return number;
}

int decade_of(const double number) { return static_cast<int>(std::floor(std::log10(number))); }

// As R reads a decimal number.
double times_power_of_ten(const long double whole, const int power) {
  const long double scale = std::pow(10.0L, std::abs(power));
  return static_cast<double>(power < 0 ? whole / scale : whole * scale);
}

double to_digits(const double number, const int digits) {
  const int power = decade_of(number) + 1 - digits;
  return times_power_of_ten(std::round(number * std::pow(10.0L, -power)), power);
}

bool has_few_digits(const double number, const int digits) {
  return std::abs(to_digits(number, digits) / number - 1) < 1e-13;
}

double tagged(const double lower, const std::uint64_t tag) {
  return with_bits(((bits_of(lower) | kTagMask) + 1) | tag);
}

// 0 for a cell above its bound; otherwise three digits of the upper bound and its decade.
std::uint64_t upper_tag(const Cell& cell) {
  if (cell.kind == CellKind::kAbove) return 0;
  const int decade = decade_of(cell.upper);
  const double digits = std::round(cell.upper * std::pow(10.0, 2 - decade));
  return static_cast<std::uint64_t>(1000 * std::min(4, decade - decade_of(cell.lower)) + digits);
}

Cell bounded_cell(const double code) {
  const std::uint64_t tag = (bits_of(code) & kTagMask) >> 7U;
  const double lower = to_digits(code, tag == 0 ? 5 : 3);
  if (tagged(lower, bits_of(code) & kTagMask) == code) {
    if (tag == 0) return {CellKind::kAbove, 0, lower};
    const int decade = decade_of(lower) + static_cast<int>(tag / 1000);
    const double upper = times_power_of_ten(static_cast<long double>(tag % 1000), decade - 2);
    if (tag < 4000 && upper > lower) return {CellKind::kBetween, 0, lower, upper};
  }
  return {CellKind::kObserved, code};
}

// A column has few limits, and rounding is slow.
double limit_of(const double code) {
  thread_local double last_code = 0;
  thread_local double last_limit = 0;
  if (code != last_code) last_limit = to_digits(code / kLimitFactor, kLimitDigits);
  last_code = code;
  return last_limit;
}

}  // namespace

std::optional<double> cell_code(const Cell& cell) {
  switch (cell.kind) {
    case CellKind::kObserved:
      if (coded_cell(cell.value).kind == CellKind::kObserved) return cell.value;
      return std::nullopt;
    case CellKind::kRounded:
      if (std::isnan(cell.upper)) return 0.0;
      if (cell.upper < 1e-39 || cell.upper > 1e39) return std::nullopt;
      return limit_of(cell.upper * kLimitFactor) * kLimitFactor;
    case CellKind::kStructural:
      return kStructuralCode;
    case CellKind::kMnar:
      return with_bits(kMnarBits);
    case CellKind::kAbove:
    case CellKind::kBetween: {
      if (std::isnan(cell.lower)) return with_bits(kOverRangeBits);
      const double code = tagged(to_digits(cell.lower, 14), upper_tag(cell) << 7U | kBoundMark);
      const Cell back = coded_cell(code);
      const bool near = std::abs(back.lower / cell.lower - 1) < 1e-14 &&
                        !(std::abs(back.upper / cell.upper - 1) > 1e-14);
      if (back.kind == cell.kind && near) return code;
      return std::nullopt;
    }
    default:
      return kMissing;
  }
}

double odd_cell_code(const Cell& cell, const std::uint64_t attempt) {
  if (cell.kind == CellKind::kObserved) return cell.value;
  const double limit = std::clamp(cell.upper, 1e-39, 1e39) * kLimitFactor;
  const double near = cell.kind == CellKind::kRounded ? limit : cell.lower;
  const std::uint64_t bounds = bits_of(cell.lower) * 31 + bits_of(cell.upper);
  const std::uint64_t hash = (bounds * 0x9E3779B97F4A7C15ULL) >> (64 - kTagBits);
  // An even number is never marked as a bound.
  return with_bits(bits_of(tagged(near, hash & ~1ULL)) + 2 * attempt);
}

Cell coded_cell(const double code) {
  if (is_surely_value(code) || code < 0) return {CellKind::kObserved, code};
  if (code > kLargestZeroCode) return bounded_cell(code);
  if (code >= kSmallestLimitCode) return {CellKind::kRounded, 0, kMissing, limit_of(code)};
  if (code > 0) return {CellKind::kStructural, 0};
  if (code == 0) return {CellKind::kRounded, 0};
  if (bits_of(code) == kOverRangeBits) return {CellKind::kAbove, 0};
  return {bits_of(code) == kMnarBits ? CellKind::kMnar : CellKind::kNa};
}

bool holds_codes(const double* const numbers, const std::size_t count) {
  const double* const end = numbers + count;
  const auto is_tiny = [](const double number) { return number > 0 && number < 1e-100; };
  const auto is_value = [](const double number) { return number >= 1e-100; };
  bool tiny = false;
  bool bounded = false;
  for (const double* at = numbers; at != end; ++at) {
    if (is_surely_value(*at) || *at == 0) continue;
    const CellKind kind = coded_cell(*at).kind;
    if (std::isnan(*at) && kind != CellKind::kNa) return true;
    tiny = tiny || is_tiny(*at);
    bounded = bounded || kind == CellKind::kAbove || kind == CellKind::kBetween;
  }
  if (!tiny) {
    // Among computed numbers, one in billions looks like a bound.
    return bounded && std::all_of(numbers, end, [](const double number) {
             return !is_surely_value(number) || has_few_digits(number, 10);
           });
  }
  const bool alone = std::none_of(numbers, end, is_value);
  return std::all_of(numbers, end, [&](const double number) {
    if (!is_tiny(number)) return true;
    const double limit = number / (number < kSmallestLimitCode ? kStructuralCode : kLimitFactor);
    const bool usual = limit > 1e-13 && limit < 1e13;
    return usual && (alone ? has_few_digits(limit, 8) : !has_few_digits(number, 8));
  });
}

}  // namespace codazero
