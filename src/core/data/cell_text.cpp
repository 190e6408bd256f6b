#include "core/data/cell_text.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace codazero {
namespace {

std::string rounded_text(const double number, const int digits) {
  char buffer[48];
  std::snprintf(buffer, sizeof buffer, "%.*g", std::min(digits, 22), number);
  std::string text = buffer;
  // The locale may have a decimal comma.
  std::replace(text.begin(), text.end(), ',', '.');
  return text;
}

// Measurements have few decimals, and finding them by trial is much faster than snprintf().
bool write_few_decimals(const double number, std::string& text) {
  if (!(number >= 1e-4 && number < 1e9)) return false;
  for (std::size_t decimals = 0; decimals <= 6; ++decimals) {
    const double whole = std::floor(number * kPowersOfTen[decimals] + 0.5);
    if (static_cast<double>(static_cast<long double>(whole) / kPowersOfTen[decimals]) != number) {
      continue;
    }
    text = std::to_string(static_cast<std::int64_t>(whole));
    if (text.size() <= decimals) text.insert(0, decimals + 1 - text.size(), '0');
    if (decimals > 0) text.insert(text.size() - decimals, 1, '.');
    return true;
  }
  return false;
}

std::string number_text(const double number, const int digits) {
  if (digits > 0) return rounded_text(number, digits);
  std::string text;
  if (write_few_decimals(number, text)) return text;
  text = rounded_text(number, 15);
  return CellParser().read(text).number.point == number ? text : rounded_text(number, 17);
}

}  // namespace

std::string cell_text(const Cell& cell, const int digits) {
  switch (cell.kind) {
    case CellKind::kObserved:
      return number_text(cell.value, digits);
    case CellKind::kRounded:
      return std::isnan(cell.upper) ? "<LOD" : "<" + number_text(cell.upper, digits);
    case CellKind::kAbove:
      return std::isnan(cell.lower) ? ">ULOQ" : ">" + number_text(cell.lower, digits);
    case CellKind::kBetween:
      return "[" + number_text(cell.lower, digits) + ", " + number_text(cell.upper, digits) + "]";
    case CellKind::kStructural:
      return "SZ";
    case CellKind::kMnar:
      return "MNAR";
    default:
      return "NA";
  }
}

}  // namespace codazero
