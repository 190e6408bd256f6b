#include "core/data/odd_columns.h"

#include <algorithm>
#include <cmath>

#include "core/data/basics.h"

namespace codazero {
namespace {

struct ColumnHabits {
  std::size_t known = 0, rises = 0, falls = 0, negative = 0, zeros = 0;
  double least = kInfinity, most = -kInfinity;
  bool whole = true, counts_rows = true;

  ColumnHabits(const SampleNumbers& x, const std::size_t j, const int* const rows) {
    double last = kMissing;
    for (std::size_t i = 0; i < x.rows; ++i) {
      const double value = x(i, j);
      counts_rows = counts_rows && value - rows[i] == x(0, j) - rows[0];
      if (std::isnan(value)) continue;
      ++known;
      rises += value > last ? 1 : 0;
      falls += value < last ? 1 : 0;
      negative += value < 0 ? 1 : 0;
      zeros += value == 0 ? 1 : 0;
      least = std::min(least, value);
      most = std::max(most, value);
      whole = whole && value == std::rint(value);
      last = value;
    }
  }

  // Depths start anew with each core.
  bool is_sorted() const {
    return known >= 6 && std::min(rises, falls) <= known / 25 && 4 * (rises + falls) > 3 * known;
  }

  bool is_signed() const { return known >= 6 && 3 * negative > known && rises + falls > known / 2; }

  bool has_classes() const { return whole && known >= 10 && least >= 0 && most > 0 && most <= 9; }
};

// How a column stands to the sum of the others, given the `sums` of all.
Oddity size_oddity(const SampleNumbers& x, const std::size_t j, const std::vector<double>& sums) {
  double count = 0, near = 0, far = 0, a = 0, b = 0, aa = 0, bb = 0, ab = 0;
  for (std::size_t i = 0; i < x.rows; ++i) {
    const double own = x.amount(i, j), rest = sums[i] - own;
    if (own == 0 || rest <= 0) continue;
    if (own < rest && near + far < count - 0.1 * static_cast<double>(x.rows)) return Oddity::kNone;
    count += 1;
    near += own >= rest && own < 2.5 * rest ? 1 : 0;
    far += own > 10 * rest ? 1 : 0;
    const double u = std::log(own), v = std::log(rest);
    a += u;
    b += v;
    aa += u * u;
    bb += v * v;
    ab += u * v;
  }
  const double correlation =
      (count * ab - a * b) / std::sqrt((count * aa - a * a) * (count * bb - b * b));
  if (count >= 3 && near >= 0.9 * count && correlation > 0.9) return Oddity::kWhole;
  const bool dwarfs = count >= 6 && far >= 0.9 * count && std::abs(correlation) < 0.5;
  return dwarfs ? Oddity::kHuge : Oddity::kNone;
}

}  // namespace

std::vector<Oddity> odd_columns(const SampleNumbers& x, const int* const rows) {
  std::vector<Oddity> found(x.cols, Oddity::kNone);
  if (x.cols < 4) return found;
  std::vector<ColumnHabits> habits;
  habits.reserve(x.cols);
  std::vector<double> sums(x.rows);
  std::size_t whole = 0, sparse = 0, sorted = 0, negative = 0;
  for (std::size_t j = 0; j < x.cols; ++j) {
    const ColumnHabits& own = habits.emplace_back(x, j, rows);
    whole += own.whole ? 1 : 0;
    sparse += own.whole && own.zeros > 0 ? 1 : 0;
    sorted += own.is_sorted() ? 1 : 0;
    negative += own.negative > 0 ? 1 : 0;
    for (std::size_t i = 0; i < x.rows; ++i) sums[i] += x.amount(i, j);
  }
  const auto are_few = [&](const std::size_t count) { return 3 * count <= x.cols; };
  bool leading = true;
  for (std::size_t j = 0; j < x.cols; ++j) {
    const ColumnHabits& own = habits[j];
    if (own.is_sorted() && are_few(sorted) && (leading || own.counts_rows)) {
      found[j] = own.counts_rows ? Oddity::kCounter : Oddity::kSorted;
    } else if (leading && own.is_signed() && are_few(negative)) {
      found[j] = Oddity::kSigned;
    } else if (!own.whole && own.known >= 6 && 5 * whole >= 4 * x.cols && 2 * sparse > whole) {
      found[j] = Oddity::kDecimals;
    } else if (own.has_classes() && 5 * whole <= x.cols) {
      found[j] = Oddity::kClasses;
    } else {
      const Oddity size = size_oddity(x, j, sums);
      if (size == Oddity::kHuge || leading || j + 1 == x.cols) found[j] = size;
    }
    leading = leading && found[j] != Oddity::kNone;
  }
  return found;
}

}  // namespace codazero
