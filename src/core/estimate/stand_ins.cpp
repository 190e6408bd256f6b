#include "core/estimate/stand_ins.h"

#include <cstddef>

#include "core/data/basics.h"
#include "core/math/random.h"

namespace codazero {
namespace {

// From the nearest of a few random donors, which keeps both the correlations and the spread.
double borrowed_log(const arma::mat& logs, const std::size_t part, const std::size_t sample,
                    const arma::uvec& donors, Random& random) {
  constexpr int kCandidates = 8;
  double log = kMissing, nearest = kInfinity;
  for (int k = 0; k < kCandidates && !donors.is_empty(); ++k) {
    const arma::uword donor = donors[static_cast<std::size_t>(random.uniform() * donors.n_elem)];
    const arma::vec gaps = logs.col(sample) - logs.col(donor);
    const arma::vec shared = gaps(arma::find_finite(gaps));
    const double distance = shared.n_elem > 1 ? arma::var(shared) : kInfinity;
    if (shared.is_empty() || distance > nearest) continue;
    nearest = distance;
    log = logs(part, donor) + arma::mean(shared);
  }
  return log;
}

}  // namespace

arma::mat with_stand_ins(const arma::mat& logs, const std::uint64_t seed) {
  arma::mat filled = logs;
  for (std::size_t j = 0; j < logs.n_rows; ++j) {
    const arma::vec part = logs.row(j).t();
    const arma::uvec donors = arma::find_finite(part), zeros = arma::find(part == -kInfinity);
    for (const arma::uword i : zeros) {
      // A stream for each sample, so that the order of the parts changes nothing.
      Random random(seed, i);
      filled(j, i) = borrowed_log(logs, j, i, donors, random);
    }
  }
  return filled;
}

}  // namespace codazero
