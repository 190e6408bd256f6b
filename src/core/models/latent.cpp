#include "core/models/latent.h"

#include <cmath>

#include "core/math/poisson.h"

namespace codazero {

LatentAmounts::LatentAmounts(CensoredTable& table)
    : LatentTable(table.rows(), table.parts()),
      table_(table),
      holes_(table.rows() * table.parts(), nullptr) {
  for (std::size_t i = 0; i < table.rows(); ++i) {
    for (std::size_t a = 0; a < table.count_holes(i); ++a) {
      holes_[table.holes(i)[a].part * table.rows() + i] = table.holes(i) + a;
    }
  }
}

Site LatentAmounts::first_site(const std::size_t i, const std::size_t j) const {
  const Hole* const hole = holes_[j * rows() + i];
  if (hole == nullptr) return {estimate(i, j), 0};
  return {estimate(i, j), hole->bound < kInfinity ? kStartVariance : kUninformative};
}

Moments LatentAmounts::observe(const std::size_t i, const std::size_t j, const Moments prior) {
  const Moments posterior = moments_below(prior, holes_[j * rows() + i]->bound);
  table_.row(i)[j] = posterior.mean;
  return posterior;
}

LatentCounts::LatentCounts(const Cells& counts)
    : LatentTable(counts.rows(), counts.cols()),
      counts_(counts),
      logs_(counts.rows() * counts.cols()) {
  for (std::size_t at = 0; at < logs_.size(); ++at) {
    logs_[at].mean = std::log(std::fmax(counts(at % counts.rows(), at / counts.rows()), 0) + 0.5);
  }
}

Site LatentCounts::first_site(const std::size_t i, const std::size_t j) const {
  const double count = counts_(i, j);
  return {estimate(i, j), std::isnan(count) ? kUninformative : 1 / (count + 0.5)};
}

Moments LatentCounts::observe(const std::size_t i, const std::size_t j, const Moments prior) {
  const double count = counts_(i, j);
  return logs_[j * rows() + i] = std::isnan(count) ? prior : log_given_count(prior, count);
}

}  // namespace codazero
