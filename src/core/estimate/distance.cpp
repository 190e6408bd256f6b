#include "core/estimate/distance.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"

namespace codazero {
namespace {

// From row `row` of `from` to a range of rows of `to`. Four columns a pass spare loads and stores.
void distances_from(const Coordinates from, const std::size_t row, const Coordinates to,
                    const RowRange range, double* out) {
  std::fill_n(out, range.size, 0.0);
  std::size_t k = 0;
  for (; k + 4 <= to.cols; k += 4) {
    const double* const x = to.column(k) + range.first;
    const std::size_t step = to.rows;
    const double a = from(row, k), b = from(row, k + 1), c = from(row, k + 2), d = from(row, k + 3);
    CODAZERO_SIMD()
    for (std::size_t i = 0; i < range.size; ++i) {
      const double p = x[i] - a, q = x[i + step] - b, r = x[i + 2 * step] - c,
                   s = x[i + 3 * step] - d;
      out[i] += (p * p + q * q) + (r * r + s * s);
    }
  }
  for (; k < to.cols; ++k) {
    const double* const x = to.column(k) + range.first;
    const double a = from(row, k);
    CODAZERO_SIMD()
    for (std::size_t i = 0; i < range.size; ++i) out[i] += (x[i] - a) * (x[i] - a);
  }
  for (std::size_t i = 0; i < range.size; ++i) out[i] = std::sqrt(out[i]);
}

template <typename Body>
void for_ranges(const std::size_t first, const std::size_t end, const Body& body) {
  for (std::size_t at = first; at < end; at += kBlockRows) {
    body(RowRange{at, std::min(kBlockRows, end - at)});
  }
}

}  // namespace

void pair_distances(const Coordinates x, double* result, Progress& progress, const int threads) {
  parallel_for(x.rows, threads, progress, [&](const std::size_t i) {
    double* const column = result + i * x.rows - i * (i + 1) / 2;
    for_ranges(i + 1, x.rows, [&](const RowRange range) {
      distances_from(x, i, x, range, column + (range.first - i - 1));
    });
  });
}

void cross_distances(const Coordinates x, const Coordinates y, const MatrixView<double> result,
                     Progress& progress, const int threads) {
  parallel_for(y.rows, threads, progress, [&](const std::size_t i) {
    for_ranges(0, x.rows, [&](const RowRange range) {
      distances_from(y, i, x, range, result.column(i) + range.first);
    });
  });
}

double squared_distance_change(const Coordinates x, const Coordinates y, const std::size_t changed,
                               Progress& progress, const int threads) {
  Vector by_row(changed);
  parallel_for(changed, threads, progress, [&](const std::size_t i) {
    std::array<double, kBlockRows> before, after;
    for_ranges(i + 1, x.rows, [&](const RowRange range) {
      distances_from(x, i, x, range, before.data());
      distances_from(y, i, y, range, after.data());
      add_scaled(-1, before.data(), after.data(), range.size);
      by_row[i] += dot(after.data(), after.data(), range.size);
    });
  });
  return std::accumulate(by_row.begin(), by_row.end(), 0.0);
}

}  // namespace codazero
