// The pieces of a cell's text: spaces, signs and numbers. Each take_*() removes what it finds from
// the front of `text`, and otherwise leaves `text` as it is.
#ifndef CODAZERO_CORE_CELL_SCANNER_H
#define CODAZERO_CORE_CELL_SCANNER_H

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iterator>
#include <string>
#include <string_view>

#include "core/data/cell_parser.h"
#include "core/data/cell_words.h"

namespace codazero::cell_scanner {

inline char lower_case(const char symbol) {
  return symbol >= 'A' && symbol <= 'Z' ? static_cast<char>(symbol - 'A' + 'a') : symbol;
}
inline bool is_letter(const char symbol) {
  return lower_case(symbol) >= 'a' && lower_case(symbol) <= 'z';
}
inline bool is_space(const char symbol) {
  return symbol == ' ' || (symbol >= '\t' && symbol <= '\r');
}
inline bool is_wide(const char symbol) { return static_cast<unsigned char>(symbol) > 127; }

inline bool take(std::string_view& text, const std::string_view word) {
  if (text.size() < word.size()) return false;
  for (std::size_t i = 0; i < word.size(); ++i) {
    if (lower_case(text[i]) != word[i]) return false;
  }
  text.remove_prefix(word.size());
  return true;
}

template <std::size_t Size>
bool take_any(std::string_view& text, const std::string_view (&words)[Size]) {
  for (const std::string_view word : words) {
    if (take(text, word)) return true;
  }
  return false;
}

inline bool take_spaces(std::string_view& text) {
  const std::size_t before = text.size();
  while (!text.empty()) {
    if (is_space(text.front())) {
      text.remove_prefix(1);
    } else if (!is_wide(text.front()) || !take_any(text, cell_words::kWideSpaces)) {
      break;
    }
  }
  return text.size() < before;
}

inline std::size_t count_digits(const std::string_view text) {
  return static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_digit) -
                                  text.begin());
}

// In lower case, without spaces, and without full stops unless they are to be kept.
inline std::string key_of(std::string_view text, const bool keep_stops = false) {
  std::string key;
  for (take_spaces(text); !text.empty(); take_spaces(text)) {
    if (take_any(text, cell_words::kMinusSigns)) {
      key += '-';
      continue;
    }
    if (keep_stops || text.front() != '.') key += lower_case(text.front());
    text.remove_prefix(1);
  }
  return key;
}

// As in "e-5"; 0 if there is none.
inline std::int64_t take_exponent(std::string_view& text) {
  std::string_view rest = text;
  if (!take(rest, "e")) return 0;
  const bool negative = !take(rest, "+") && take_any(rest, cell_words::kMinusSigns);
  const std::size_t count = count_digits(rest);
  if (count == 0) return 0;
  std::int64_t exponent = 0;
  for (const char digit : rest.substr(0, count)) {
    exponent = std::min<std::int64_t>(10 * exponent + (digit - '0'), 99999);
  }
  text = rest.substr(count);
  return negative ? -exponent : exponent;
}

// The digits in `written`, times 10^exponent. Without a wide long double, R's way of reading cannot
// reach every double, and a part would not read back from its own text.
inline double round_correctly(const std::string_view written, const std::int64_t exponent) {
  std::string digits;
  std::copy_if(written.begin(), written.end(), std::back_inserter(digits), is_digit);
  const double value = std::strtod((digits + "e" + std::to_string(exponent)).c_str(), nullptr);
  return value < kInfinity ? value : kMissing;
}

// A number whose decimal mark is `dec`. The other mark, a space or an apostrophe may set off its
// thousands. NaN if there is no finite number.
inline double take_number_under(std::string_view& text, const std::string_view dec,
                                const std::string_view other) {
  std::string_view rest = text;
  const bool negative = !take(rest, "+") && take_any(rest, cell_words::kMinusSigns);
  long double digits = 0;
  std::int64_t count = 0;
  const auto take_digits = [&] {
    const std::size_t size = count_digits(rest);
    for (const char digit : rest.substr(0, size)) digits = 10 * digits + (digit - '0');
    rest.remove_prefix(size);
    count += static_cast<std::int64_t>(size);
    return static_cast<std::int64_t>(size);
  };
  const bool leading_zero = !rest.empty() && rest.front() == '0';
  const std::int64_t leading = take_digits();
  while (leading >= 1 && leading <= 3 && !leading_zero) {
    std::string_view group = rest;
    const bool marked = take(group, other) || take_any(group, cell_words::kThousandsMarks);
    if (!marked || count_digits(group) != 3) break;
    rest = group;
    take_digits();
  }
  const std::int64_t decimals = take(rest, dec) ? take_digits() : 0;
  if (count == 0) return kMissing;
  const std::string_view written = text.substr(0, text.size() - rest.size());
  const std::int64_t exponent = take_exponent(rest) - decimals;
  const double value =
      kWideLongDouble ? scale_digits(digits, exponent, count) : round_correctly(written, exponent);
  if (std::isnan(value)) return kMissing;
  text = rest;
  return negative ? -value : value;
}

// A decimal mark is possible only if it explains as much of the text as the other does.
inline bool take_number(std::string_view& text, WrittenNumber& number) {
  std::string_view after_point = text, after_comma = text;
  const double point = take_number_under(after_point, ".", ",");
  const double comma = take_number_under(after_comma, ",", ".");
  const std::size_t left = std::min(after_point.size(), after_comma.size());
  if (left == text.size()) return false;
  number = {after_point.size() == left ? point : kMissing,
            after_comma.size() == left ? comma : kMissing};
  text.remove_prefix(text.size() - left);
  return true;
}

}  // namespace codazero::cell_scanner

#endif
