#include "core/estimate/logratio.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"

namespace codazero {
namespace {

using Buffer = std::array<double, kBlockRows>;

void log_segment(const Cells& cells, const std::size_t col, const RowRange range, double* out) {
  const double* const x = cells.segment(col, range, out);
  for (std::size_t i = 0; i < range.size; ++i) out[i] = x[i] > 0 ? std::log(x[i]) : kMissing;
}

double pivot_scale(const double later) { return std::sqrt(later / (later + 1)); }

}  // namespace

void clr(const Cells& cells, const MatrixView<double> result, const int threads) {
  for_each_block(cells.rows(), threads, [&](std::size_t, const RowRange range) {
    Buffer sum{};
    for (std::size_t j = 0; j < cells.cols(); ++j) {
      double* const out = result.column(j) + range.first;
      log_segment(cells, j, range, out);
      add_scaled(1, out, sum.data(), range.size);
    }
    for (std::size_t j = 0; j < cells.cols(); ++j) {
      add_scaled(-1.0 / cells.cols(), sum.data(), result.column(j) + range.first, range.size);
    }
  });
}

void alr(const Cells& cells, const std::size_t reference, const MatrixView<double> result,
         const int threads) {
  for_each_block(cells.rows(), threads, [&](std::size_t, const RowRange range) {
    Buffer divisor;
    log_segment(cells, reference, range, divisor.data());
    for (std::size_t k = 0; k < result.cols; ++k) {
      double* const out = result.column(k) + range.first;
      log_segment(cells, k < reference ? k : k + 1, range, out);
      add_scaled(-1, divisor.data(), out, range.size);
    }
  });
}

void pivot_coordinates(const Cells& cells, const MatrixView<double> result, const int threads) {
  for_each_block(cells.rows(), threads, [&](std::size_t, const RowRange range) {
    Buffer sum;
    log_segment(cells, result.cols, range, sum.data());
    for (std::size_t k = result.cols; k-- > 0;) {
      const double later = result.cols - k, scale = pivot_scale(later), share = 1 / later;
      double* const out = result.column(k) + range.first;
      log_segment(cells, k, range, out);
      CODAZERO_SIMD()
      for (std::size_t i = 0; i < range.size; ++i) {
        const double own = out[i];
        out[i] = scale * (own - share * sum[i]);
        sum[i] += own;
      }
    }
  });
}

void pivot_to_clr(const Cells& coordinates, const MatrixView<double> result) {
  // The last part is on the minus side of every balance, so its column keeps the running sum.
  double* const behind = result.column(coordinates.cols());
  std::fill_n(behind, result.rows, 0.0);
  for (std::size_t k = 0; k < coordinates.cols(); ++k) {
    const double later = coordinates.cols() - k, scale = pivot_scale(later);
    for (std::size_t i = 0; i < result.rows; ++i) {
      const double own = scale * coordinates(i, k);
      result(i, k) = behind[i] + own;
      behind[i] -= own / later;
    }
  }
}

void balances(const Cells& cells, const MatrixView<const double> basis,
              const MatrixView<double> result, const int threads) {
  for_each_block(cells.rows(), threads, [&](std::size_t, const RowRange range) {
    Buffer logs;
    for (std::size_t k = 0; k < basis.cols; ++k) {
      std::fill_n(result.column(k) + range.first, range.size, 0.0);
    }
    for (std::size_t j = 0; j < cells.cols(); ++j) {
      log_segment(cells, j, range, logs.data());
      for (std::size_t k = 0; k < basis.cols; ++k) {
        if (basis(j, k) == 0) continue;
        add_scaled(basis(j, k), logs.data(), result.column(k) + range.first, range.size);
      }
    }
  });
}

void closed_exp(const Cells& logs, const MatrixView<double> result, const int threads) {
  for_each_block(logs.rows(), threads, [&](std::size_t, const RowRange range) {
    Buffer buffer, largest, sum{};
    largest.fill(-kInfinity);
    for (std::size_t j = 0; j < logs.cols(); ++j) {
      const double* const x = logs.segment(j, range, buffer.data());
      for (std::size_t i = 0; i < range.size; ++i) largest[i] = std::fmax(largest[i], x[i]);
    }
    for (std::size_t j = 0; j < logs.cols(); ++j) {
      const double* const x = logs.segment(j, range, buffer.data());
      double* const out = result.column(j) + range.first;
      for (std::size_t i = 0; i < range.size; ++i) {
        out[i] = std::exp(x[i] - largest[i]);
        if (out[i] > 0) sum[i] += out[i];
      }
    }
    for (std::size_t j = 0; j < logs.cols(); ++j) {
      double* const out = result.column(j) + range.first;
      for (std::size_t i = 0; i < range.size; ++i) {
        out[i] = std::isnan(out[i]) ? kMissing : out[i] / sum[i];
      }
    }
  });
}

}  // namespace codazero
