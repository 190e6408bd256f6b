#include "core/data/limits.h"

#include <algorithm>

namespace codazero {

GridAtZeros grid_at_zeros(const Cells& table, const Grid& grid, const Cells* skipped) {
  GridAtZeros found{arma::vec(table.cols(), arma::fill::value(kInfinity)),
                    arma::vec(table.cols(), arma::fill::zeros),
                    arma::vec(table.cols(), arma::fill::zeros)};
  for (std::size_t j = 0; j < table.cols(); ++j) {
    arma::vec column = table.column(j);
    if (skipped != nullptr) column += skipped->column(j);
    const arma::uvec zeros = arma::find(column == 0);
    arma::vec numbers(zeros.n_elem, arma::fill::none);
    std::transform(zeros.begin(), zeros.end(), numbers.begin(),
                   [&](const arma::uword i) { return grid(i, j); });
    const arma::vec stated = numbers.elem(arma::find(numbers > 0));
    found.lacking[j] = zeros.n_elem - stated.n_elem;
    if (stated.is_empty()) continue;
    found.least[j] = stated.min();
    found.most[j] = stated.max();
  }
  return found;
}

arma::vec row_minima(const Cells& table) {
  arma::vec minima(table.rows(), arma::fill::value(kInfinity));
  for (std::size_t j = 0; j < table.cols(); ++j) {
    arma::vec column = table.column(j);
    column.replace(0, kInfinity);
    column.replace(arma::datum::nan, kInfinity);
    minima = arma::min(minima, column);
  }
  return minima.replace(kInfinity, kMissing);
}

}  // namespace codazero
