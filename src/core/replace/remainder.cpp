#include "core/replace/remainder.h"

#include <algorithm>
#include <cmath>

namespace codazero {
namespace {

// The cells without a limit get at least this share of the remainder, or what was proposed for
// them.
constexpr double kLeastShare = 0.1;

}  // namespace

void share_remainders(const Cells& table, const Remainders& remainders, arma::mat& filled) {
  for (arma::uword i = 0; i < filled.n_rows; ++i) {
    if (std::isnan(remainders.sum(i, 0))) continue;
    const arma::vec before = table.row(i);
    arma::vec row = filled.row(i).t();
    const arma::uvec parts = arma::find((row > 0) > (before > 0));
    arma::vec lower(parts.n_elem), unlimited(parts.n_elem);
    for (arma::uword k = 0; k < parts.n_elem; ++k) {
      const bool bounded = !remainders.lower.empty() && remainders.lower(i, parts[k]) > 0;
      if (bounded) lower[k] = remainders.lower(i, parts[k]);
      const bool above = bounded && remainders.upper(i, parts[k]) == kInfinity;
      unlimited[k] = above || std::isnan(before[parts[k]]) ? 1 : 0;
    }
    const arma::vec excess = arma::max(row.elem(parts) - lower, 1e-9 * lower);
    const double spare = remainders.sum(i, 0) - arma::accu(lower);
    const double free = arma::dot(excess, unlimited), held = arma::dot(excess, 1 - unlimited);
    const double taken =
        std::max(spare - held, spare * std::min(kLeastShare, free / (free + held)));
    const double giving_way = taken > spare - held ? (spare - taken) / held : 1;
    row.elem(parts) = lower + excess % (unlimited * (taken / free) + (1 - unlimited) * giving_way);
    filled.row(i) = row.t();
  }
}

}  // namespace codazero
