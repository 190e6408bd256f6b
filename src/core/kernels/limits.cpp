#include "core/kernels/limits.h"

#include <algorithm>
#include <cmath>

namespace codazero {

GridAtZeros grid_at_zeros(const Cells& table, const Grid& grid, const int* skipped) {
  GridAtZeros found{arma::vec(table.cols(), arma::fill::value(kInfinity)),
                    arma::vec(table.cols(), arma::fill::zeros),
                    arma::vec(table.cols(), arma::fill::zeros)};
  for (std::size_t j = 0; j < table.cols(); ++j) {
    for (std::size_t i = 0; i < table.rows(); ++i) {
      if (table(i, j) != 0 || (skipped != nullptr && skipped[j * table.rows() + i] != 0)) continue;
      const double number = grid(i, j);
      if (std::isnan(number)) {
        found.lacking[j] += 1;
      } else {
        found.least[j] = std::min(found.least[j], number);
        found.most[j] = std::max(found.most[j], number);
      }
    }
  }
  return found;
}

arma::vec row_minima(const Cells& table) {
  arma::vec minima(table.rows(), arma::fill::value(kInfinity));
  for (std::size_t j = 0; j < table.cols(); ++j) {
    for (std::size_t i = 0; i < table.rows(); ++i) {
      if (table(i, j) > 0) minima[i] = std::min(minima[i], table(i, j));
    }
  }
  return minima.replace(kInfinity, kMissing);
}

}  // namespace codazero
