#include "core/data/cell_parser.h"

#include <algorithm>
#include <cmath>

#include "core/data/cell_grammar.h"
#include "core/data/cell_scanner.h"
#include "core/data/cell_words.h"

namespace codazero {

std::string_view trim_cell(std::string_view text) {
  cell_scanner::take_spaces(text);
  while (!text.empty()) {
    std::size_t size = cell_scanner::is_space(text.back()) ? 1 : 0;
    if (cell_scanner::is_wide(text.back())) {
      for (const std::string_view space : cell_words::kWideSpaces) {
        if (text.size() >= space.size() && text.substr(text.size() - space.size()) == space) {
          size = space.size();
        }
      }
    }
    if (size == 0) break;
    text.remove_suffix(size);
  }
  return text;
}

Cell CellReading::cell(const char dec) const {
  if (kind == CellKind::kUnreadable || kind == CellKind::kNa || kind == CellKind::kMnar) {
    return {kind};
  }
  if (shape == CellShape::kWord) return {kind, 0};
  const double first = number.under(dec), second = upper.under(dec);
  // An instrument writes "<0.000" for a limit that its decimals cannot show.
  const bool unshown = kind == CellKind::kRounded && !(number.point == number.comma);
  if ((kind == CellKind::kObserved || unshown) && first == 0) {
    return {CellKind::kRounded, 0};
  }
  if (kind == CellKind::kObserved && !std::isnan(first)) return {kind, first};
  if (kind == CellKind::kRounded && first > 0) return {kind, 0, kMissing, first};
  if (kind == CellKind::kAbove && first > 0) return {kind, 0, first};
  if (kind == CellKind::kBetween && first >= 0 && second > first) {
    return first == 0 ? Cell{CellKind::kRounded, 0, kMissing, second}
                      : Cell{kind, 0, first, second};
  }
  return {};
}

CellParser::CellParser(const std::vector<std::string>& nondetects,
                       const std::vector<std::string>& missing) {
  const auto add = [this](const std::string& word, const CellKind kind) {
    CellReading reading = cell_scanner::read_trimmed(trim_cell(word));
    const bool numeric = reading.shape == CellShape::kNumber;
    if (numeric && !(reading.number.point < 0) && !(reading.number.comma < 0)) {
      leaves_plain_digits_ = false;
    }
    // Full stops matter in a number, and not in "n.a.".
    const bool lettered =
        !numeric && std::any_of(word.begin(), word.end(), cell_scanner::is_letter);
    if (!reading.unit.empty()) reading = {};
    own_words_.push_back({cell_scanner::key_of(word, !lettered), lettered, reading, kind});
  };
  for (const std::string& word : missing) add(word, CellKind::kNa);
  for (const std::string& word : nondetects) add(word, CellKind::kRounded);
}

CellKind CellParser::own_kind(const std::string_view text, const CellReading& reading) const {
  const auto likeliest = [](const WrittenNumber& number) {
    return std::isnan(number.point) ? number.comma : number.point;
  };
  const auto is_bare = [](const CellReading& cell) {
    return cell.shape == CellShape::kNumber && cell.kind == CellKind::kObserved;
  };
  const double number = likeliest(reading.number);
  const bool digits_only = is_bare(reading) && is_digit(text.back());
  for (const OwnWord& own : own_words_) {
    const bool same = is_bare(own.reading)
                          ? is_bare(reading) && (number == own.reading.number.point ||
                                                 number == own.reading.number.comma)
                          : !digits_only && cell_scanner::key_of(text, !own.lettered) == own.key;
    if (same) return own.kind;
  }
  return CellKind::kUnreadable;
}

CellReading CellParser::read(std::string_view text) const {
  text = trim_cell(text);
  const CellReading reading = cell_scanner::read_trimmed(text);
  const CellKind own = own_words_.empty() ? CellKind::kUnreadable : own_kind(text, reading);
  if (own == CellKind::kUnreadable) return reading;
  CellReading word = cell_scanner::word_reading(own);
  if (text.empty()) word.shape = own == CellKind::kNa ? CellShape::kEmpty : CellShape::kWord;
  word.quantified = own == CellKind::kRounded && reading.quantified;
  word.trace = own == CellKind::kRounded && reading.trace;
  return word;
}

}  // namespace codazero
