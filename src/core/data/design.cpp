#include "core/data/design.h"

#include <cmath>

namespace codazero {

// Gram-Schmidt, which keeps the digits of a covariate such as a date that lies far from 0.
StandardDesign::StandardDesign(const arma::mat& design)
    : z(design), transform(design.n_rows, design.n_rows, arma::fill::eye) {
  const auto mean_product = [&](const arma::uword k, const arma::uword l) {
    return arma::accu(z.row(k) % z.row(l)) / static_cast<double>(z.n_cols);
  };
  for (arma::uword k = 1; k < z.n_rows; ++k) {
    const double before = mean_product(k, k);
    for (arma::uword l = 0; l < k; ++l) {
      const double slope = mean_product(k, l);
      z.row(k) -= slope * z.row(l);
      transform.row(k) -= slope * transform.row(l);
    }
    const double after = mean_product(k, k);
    const double scale = after > 1e-22 * before ? 1 / std::sqrt(after) : 0;
    z.row(k) *= scale;
    transform.row(k) *= scale;
  }
}

}  // namespace codazero
