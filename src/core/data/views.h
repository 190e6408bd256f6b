// A view of column-major memory that somebody else owns.
#ifndef CODAZERO_CORE_VIEWS_H
#define CODAZERO_CORE_VIEWS_H

#include "core/data/grid.h"
#include "core/data/table_view.h"

namespace codazero {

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

}  // namespace codazero

#endif
