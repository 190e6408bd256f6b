#include "core/data/summary_rows.h"

#include <algorithm>

#include "core/data/basics.h"

namespace codazero {
namespace {

// Of the known values of one column in some rows.
struct BlockColumn {
  double count = 0, sum = 0, squares = 0, least = kInfinity, most = -kInfinity;

  void add(const double value) {
    if (std::isnan(value)) return;
    count += 1;
    sum += value;
    squares += value * value;
    least = std::min(least, value);
    most = std::max(most, value);
  }

  bool has_sd(const double figure) const {
    const double sd = std::sqrt((squares - sum * sum / count) / (count - 1));
    return sd > 0 && std::abs(figure / sd - 1) < 0.05;
  }
};

bool summarises(const SampleNumbers& x, const std::size_t row,
                const std::vector<BlockColumn>& block, const bool as_mean, const bool labelled) {
  double judged = 0, fitting = 0, chance = 1;
  for (std::size_t j = 0; j < x.cols; ++j) {
    const BlockColumn& column = block[j];
    const double value = x(row, j);
    if (std::isnan(value) || column.count < 2) continue;
    const double figure = as_mean ? column.sum / column.count : column.sum;
    judged += 1;
    const bool near = std::abs(value - figure) <= 0.1 * std::abs(figure) + 0.5;
    const double rounding = near ? 1.01 * last_digit(value) + 1e-6 * std::abs(figure) : 0;
    if (near && std::abs(value - figure) <= rounding + (labelled ? 0.005 * std::abs(figure) : 0)) {
      fitting += 1;
      if (as_mean && row + 1 < x.rows && column.has_sd(x(row + 1, j))) chance *= 0.05;
      chance *= std::min(1.0, 2 * rounding / (column.most - column.least + rounding));
    } else if (!labelled && judged > fitting + 2) {
      return false;
    }
  }
  if (labelled) return fitting >= 2 && fitting >= 0.6 * judged;
  return fitting >= 3 && fitting >= 0.8 * judged &&
         chance * std::pow(judged, judged - fitting) * static_cast<double>(x.rows) < 1e-4;
}

}  // namespace

std::vector<int> summarised_rows(const SampleNumbers& x, const int* const labelled,
                                 const int* const spread) {
  std::vector<int> starts(x.rows);
  for (std::size_t row = 2; row < x.rows; ++row) {
    const bool named = labelled[row] != 0;
    // Replicates are few, and a summary of the whole table is labelled or stands at its end.
    const std::size_t reach = named || row + 4 >= x.rows ? row : std::min<std::size_t>(row, 12);
    std::vector<BlockColumn> block(x.cols);
    for (std::size_t first = row; first-- > row - reach && starts[row] == 0;) {
      if (starts[first] != 0 || labelled[first] != 0 || spread[first] != 0) continue;
      for (std::size_t j = 0; j < x.cols; ++j) block[j].add(x(first, j));
      if (summarises(x, row, block, true, named) || summarises(x, row, block, false, named)) {
        starts[row] = static_cast<int>(first) + 1;
      }
    }
  }
  return starts;
}

}  // namespace codazero
