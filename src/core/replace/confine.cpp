#include "core/replace/confine.h"

#include <algorithm>
#include <cmath>

namespace codazero {
namespace {

// Values stay strictly inside their bounds.
constexpr double kInside = 1e-9;

// The grid at some cells of a row, with `otherwise` where it has no number.
arma::vec grid_at(const Grid& grid, const arma::uword row, const arma::uvec& parts,
                  const double otherwise) {
  arma::vec numbers(parts.n_elem, arma::fill::value(otherwise));
  for (arma::uword k = 0; k < parts.n_elem && !grid.empty(); ++k) {
    if (!std::isnan(grid(row, parts[k]))) numbers[k] = grid(row, parts[k]);
  }
  return numbers;
}

// The c for which sum min(excess, c) = spare.
double common_excess(const arma::vec& excess, double spare) {
  const arma::vec rising = arma::sort(excess);
  arma::uword left = rising.n_elem;
  for (const double next : rising) {
    if (next * left >= spare) break;
    spare -= next;
    if (--left == 0) return next;
  }
  return spare / left;
}

// Lowers the largest values until together they exceed their lower bounds by at most `spare`.
void share_excess(const arma::vec& lower, const double spare, arma::vec& values) {
  const arma::vec excess = values - lower;
  if (arma::accu(excess) > spare) {
    values = lower + arma::clamp(excess, 0, common_excess(excess, spare));
  }
}

}  // namespace

ConfinedRows confine(const Cells& table, const Confinement& bounds, arma::mat& filled) {
  ConfinedRows changed;
  for (arma::uword i = 0; i < filled.n_rows; ++i) {
    arma::vec row = filled.row(i).t();
    const arma::uvec parts = arma::find((row > 0) > (table.row(i) > 0));
    if (parts.is_empty()) continue;
    const arma::vec lower = grid_at(bounds.lower, i, parts, 0) * (1 + kInside);
    arma::vec upper = grid_at(bounds.upper, i, parts, kInfinity) * (1 - kInside);
    upper.elem(arma::find(lower == 0)).fill(kInfinity);
    const arma::vec inside = arma::max(lower, arma::min(row.elem(parts), upper));
    const arma::vec ceiling = grid_at(bounds.ceiling, i, parts, kInfinity);
    arma::vec values = arma::max(lower, arma::min(inside, ceiling));

    const double room = bounds.room.empty() ? kInfinity : bounds.room(i, 0);
    const double spare = room - arma::accu(lower);
    if (spare <= 0) {
      arma::vec least = grid_at(bounds.least, i, parts, kInfinity);
      least.elem(arma::find(lower > 0)).zeros();
      values = arma::max(lower, arma::min(values, least));
      if (!bounds.slack.empty()) share_excess(lower, bounds.slack(i, 0), values);
      changed.full.push_back(i);
    } else {
      share_excess(lower, spare, values);
      if (arma::any(values < inside * (1 - kInside))) changed.lowered.push_back(i);
    }
    row.elem(parts) = values;
    filled.row(i) = row.t();
  }
  return changed;
}

}  // namespace codazero
