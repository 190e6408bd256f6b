#include "core/data/sheet_rows.h"

#include <algorithm>
#include <cstring>

#include "core/kernels/parallel.h"

namespace codazero {
namespace {

const char* find_byte(const char* const at, const char* const end, const char symbol) {
  const void* const found = std::memchr(at, symbol, static_cast<std::size_t>(end - at));
  return found == nullptr ? end : static_cast<const char*>(found);
}

const char* skip_padding(const char* at, const char* const end, const char sep) {
  while (at != end && (*at == ' ' || *at == '\t') && *at != sep) ++at;
  return at;
}

// The end of a field that opens with the quote at `at`, or nullptr if no quote closes it.
const char* find_quoted_end(const char* at, const char* const end, const char sep) {
  do {
    at = find_byte(at + 1, end, '"');
    if (at == end) return nullptr;
    ++at;
  } while (at != end && *at == '"');
  if (sep != kBlanks) at = skip_padding(at, end, sep);
  return at == end || ends_field(*at, sep) ? at : nullptr;
}

// The next place of one byte. It is searched for again only once it has been passed.
class NextByte {
 public:
  NextByte(const std::string_view text, const char symbol)
      : end_(text.data() + text.size()),
        found_(find_byte(text.data(), end_, symbol)),
        symbol_(symbol) {}

  const char* from(const char* const at) {
    if (found_ < at) found_ = find_byte(at, end_, symbol_);
    return found_;
  }

 private:
  const char* end_;
  const char* found_;
  char symbol_;
};

struct RowExtent {
  const char* end;
  std::size_t fields;
  int inner_lines;
};

RowExtent measure_plain_row(const char* const at, const char* const stop, const char sep) {
  const auto size = static_cast<std::size_t>(stop - at);
  unsigned separators = 0;
  CODAZERO_SIMD(reduction(+ : separators))
  for (std::size_t i = 0; i < size; ++i) separators += static_cast<unsigned>(at[i] == sep);
  return {stop, separators + 1U, 0};
}

RowExtent measure_row(const char* const begin, const char* const end, const char sep,
                      const std::size_t most_fields) {
  RowExtent row{begin, 0, 0};
  for (const char* at = begin; row.fields <= most_fields; at = row.end + 1) {
    row.end = find_field_end(at, end, sep);
    ++row.fields;
    const char* const next = sep == kBlanks ? skip_padding(row.end, end, sep) : row.end;
    if (next == end || ends_line(*next)) {
      row.end = next;
      break;
    }
  }
  row.inner_lines = static_cast<int>(std::count(begin, row.end, '\n'));
  return row;
}

// The length of the character at the front of `text`, or 0 if it is no UTF-8 (RFC 3629).
std::size_t character_length(const std::string_view text) {
  const auto byte = [&](const std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const unsigned lead = byte(0);
  if (lead < 0x80) return lead == 0 ? 0 : 1;
  const std::size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || size > text.size()) return 0;
  const unsigned least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  const unsigned most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  if (byte(1) < least || byte(1) > most) return 0;
  for (std::size_t i = 2; i < size; ++i) {
    if (byte(i) < 0x80 || byte(i) > 0xbf) return 0;
  }
  return size;
}

bool starts_with_eight_ascii(const std::string_view text) {
  std::uint64_t word = 0;
  if (text.size() < sizeof word) return false;
  std::memcpy(&word, text.data(), sizeof word);
  // Subtracting one from a zero byte sets its high bit too.
  return ((word | (word - 0x0101010101010101U)) & 0x8080808080808080U) == 0;
}

}  // namespace

const char* find_field_end(const char* at, const char* const end, const char sep) {
  at = skip_padding(at, end, sep);
  if (at != end && *at == '"') {
    if (const char* const closed = find_quoted_end(at, end, sep)) return closed;
  }
  while (at != end && !ends_field(*at, sep)) ++at;
  return at;
}

std::optional<std::vector<SheetRow>> find_rows(const std::string_view text, const char sep,
                                               const SheetLimits limits, Progress& progress) {
  const char* const start = text.data();
  const char* const end = start + text.size();
  NextByte line_feed(text, '\n'), carriage_return(text, '\r'), quote(text, '"');
  std::vector<SheetRow> rows;
  std::size_t width = 1;
  int line = 1;
  for (const char* at = start; at != end;) {
    const char* const stop = std::min(line_feed.from(at), carriage_return.from(at));
    const bool plain = sep != kBlanks && quote.from(at) >= stop;
    const RowExtent row =
        plain ? measure_plain_row(at, stop, sep) : measure_row(at, end, sep, limits.cells);
    width = std::max(width, row.fields);
    if (rows.size() >= limits.rows || (rows.size() + 1) * width > limits.cells) return std::nullopt;
    rows.push_back({static_cast<std::uint32_t>(at - start),
                    static_cast<std::uint32_t>(row.end - start), line,
                    static_cast<int>(row.fields)});
    line += 1 + row.inner_lines;
    at = row.end;
    if (at != end) at += *at == '\r' && at + 1 != end && at[1] == '\n' ? 2 : 1;
    if (rows.size() % 64 == 0) progress.update(0);
  }
  return rows;
}

bool is_utf8_text(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = starts_with_eight_ascii(text) ? 8 : character_length(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

}  // namespace codazero
