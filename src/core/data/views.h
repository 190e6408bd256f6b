// Views of column-major memory that somebody else owns.
#ifndef CODAZERO_CORE_VIEWS_H
#define CODAZERO_CORE_VIEWS_H

#include <cstddef>
#include <limits>

namespace codazero {

// The NaN that R shows as NA.
inline constexpr double kMissing = __builtin_nan("1954");
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <typename T>
struct MatrixView {
  T* data;
  std::size_t rows;
  std::size_t cols;

  T& operator()(const std::size_t row, const std::size_t col) const {
    return data[col * rows + row];
  }
  T* column(const std::size_t col) const { return data + col * rows; }
};

struct RowRange {
  std::size_t first;
  std::size_t size;
};

// A table of doubles or of integers, read as doubles with NaN for a missing cell.
class Cells {
 public:
  Cells(const double* data, const std::size_t rows, const std::size_t cols)
      : doubles_(data), rows_(rows), cols_(cols) {}
  Cells(const int* data, const std::size_t rows, const std::size_t cols)
      : integers_(data), rows_(rows), cols_(cols) {}

  std::size_t rows() const { return rows_; }
  std::size_t cols() const { return cols_; }

  double operator()(const std::size_t row, const std::size_t col) const {
    const std::size_t at = col * rows_ + row;
    return doubles_ != nullptr ? doubles_[at] : widen(integers_[at]);
  }

  // Part of a column: doubles in place, integers converted into `buffer`.
  const double* segment(const std::size_t col, const RowRange range, double* buffer) const {
    const std::size_t start = col * rows_ + range.first;
    if (doubles_ != nullptr) return doubles_ + start;
    for (std::size_t i = 0; i < range.size; ++i) buffer[i] = widen(integers_[start + i]);
    return buffer;
  }

 private:
  static double widen(const int value) {
    return value == std::numeric_limits<int>::min() ? kMissing : value;
  }

  const double* doubles_ = nullptr;
  const int* integers_ = nullptr;
  std::size_t rows_;
  std::size_t cols_;
};

// A number for every cell, stored once per table, per part, per row or per cell.
struct Grid {
  const double* data = nullptr;
  std::size_t rows = 0;
  std::size_t cols = 0;

  bool empty() const { return data == nullptr; }
  bool varies_by_row() const { return rows > 1; }
  const double* address(const std::size_t row, const std::size_t col) const {
    return data + (cols > 1 ? col * rows : 0) + (rows > 1 ? row : 0);
  }
  double operator()(const std::size_t row, const std::size_t col) const {
    return *address(row, col);
  }
};

}  // namespace codazero

#endif
