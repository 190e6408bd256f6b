// Some rows of a table, as the guess of its parts sees them.
#ifndef CODAZERO_CORE_SAMPLE_NUMBERS_H
#define CODAZERO_CORE_SAMPLE_NUMBERS_H

#include <cmath>
#include <cstddef>

namespace codazero {

// Column after column. A missing cell is NaN, and a non-detect is 0.
struct SampleNumbers {
  const double* data;
  std::size_t rows;
  std::size_t cols;

  double operator()(const std::size_t i, const std::size_t j) const { return data[i + rows * j]; }

  // What the cell adds to its row's sum.
  double amount(const std::size_t i, const std::size_t j) const {
    const double value = (*this)(i, j);
    return value > 0 && std::isfinite(value) ? value : 0;
  }
};

// The place of the last digit that a number shows, such as 0.01.
inline double last_digit(const double value) {
  double scale = 1;
  while (scale < 1e7 && std::abs(value * scale - std::rint(value * scale)) > 1e-6) scale *= 10;
  return 1 / scale;
}

}  // namespace codazero

#endif
