#include "core/replace/dirichlet.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/kernels/parallel.h"

namespace codazero {
namespace {

// How many leave-one-out counts can be multiplied without leaving the range of a double.
std::size_t safe_run(const double* column_totals, const std::size_t parts, const double unseen) {
  double digits = std::max(1.0, std::fabs(std::log10(unseen)));
  for (std::size_t j = 0; j < parts; ++j) {
    if (column_totals[j] == 0) continue;
    // A positive difference is at least one unit in the last place of the total.
    const double magnitude = std::log10(column_totals[j]);
    digits = std::max({digits, magnitude, 17 - magnitude});
  }
  return static_cast<std::size_t>(std::max(1.0, 300 / digits));
}

}  // namespace

std::vector<double> smallest_shares(const Cells& counts, const double* row_totals,
                                    const int threads) {
  const std::size_t parts = counts.cols();
  std::vector<double> partial(count_blocks(counts.rows()) * parts);
  for_each_block(counts.rows(), threads, [&](const std::size_t block, const RowRange range) {
    std::array<double, kBlockRows> buffer, inverse;
    for (std::size_t i = 0; i < range.size; ++i) inverse[i] = 1 / row_totals[range.first + i];
    for (std::size_t j = 0; j < parts; ++j) {
      const double* const x = counts.segment(j, range, buffer.data());
      double smallest = kInfinity;
      CODAZERO_SIMD(reduction(min : smallest))
      for (std::size_t i = 0; i < range.size; ++i) {
        const double share = x[i] * inverse[i];
        const double candidate = share > 0 ? share : kInfinity;
        smallest = candidate < smallest ? candidate : smallest;
      }
      partial[block * parts + j] = smallest;
    }
  });
  std::vector<double> smallest(parts, kInfinity);
  for (std::size_t at = 0; at < partial.size(); ++at) {
    smallest[at % parts] = std::min(smallest[at % parts], partial[at]);
  }
  return smallest;
}

// A logarithm for every cell would cost more than the rest of the method, so runs of counts are
// multiplied first.
void leave_one_out_mean_logs(const Cells& counts, const double* column_totals, const double unseen,
                             double* result, const int threads) {
  const std::size_t parts = counts.cols();
  const std::size_t run = safe_run(column_totals, parts, unseen);
  for_each_block(counts.rows(), threads, [&](std::size_t, const RowRange range) {
    std::array<double, kBlockRows> buffer, product, sum{};
    for (std::size_t first = 0; first < parts; first += run) {
      std::fill_n(product.begin(), range.size, 1.0);
      for (std::size_t j = first; j < std::min(parts, first + run); ++j) {
        const double* const x = counts.segment(j, range, buffer.data());
        const double total = column_totals[j];
        const double fallback = unseen;
        CODAZERO_SIMD()
        for (std::size_t i = 0; i < range.size; ++i) {
          const double others = total - x[i];
          product[i] *= others > 0 ? others : fallback;
        }
      }
      for (std::size_t i = 0; i < range.size; ++i) sum[i] += std::log(product[i]);
    }
    for (std::size_t i = 0; i < range.size; ++i) result[range.first + i] = sum[i] / parts;
  });
}

void posterior_means(const Cells& counts, const Grid& prior, const Grid& strength,
                     const MatrixView<double> result) {
  std::vector<double> totals(counts.rows());
  for (std::size_t j = 0; j < counts.cols(); ++j) {
    for (std::size_t i = 0; i < counts.rows(); ++i) {
      result(i, j) = counts(i, j) + strength(i, 0) * prior(i, j);
      totals[i] += result(i, j);
    }
  }
  for (std::size_t j = 0; j < counts.cols(); ++j) {
    for (std::size_t i = 0; i < counts.rows(); ++i) result(i, j) /= totals[i];
  }
}

}  // namespace codazero
