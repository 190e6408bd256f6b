// The normal equations of the projection variance, sum(w P X P) = R off the diagonal, over weighted
// sets of parts. P X P does not see the row and column means of X, so an X with a zero diagonal
// (minus half the variation matrix) stands for the covariance. The system is then positive definite
// on the pairs of parts that some set holds.
#ifndef CODAZERO_CORE_PAIR_SYSTEM_H
#define CODAZERO_CORE_PAIR_SYSTEM_H

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "core/armadillo.h"
#include "core/data/patterns.h"
#include "core/data/progress.h"
#include "core/kernels/parallel.h"
#include "core/math/conjugate_gradient.h"

namespace codazero {

// The sum that add(item, sum) makes of all the items. They are dealt to a fixed number of lanes, so
// that rounding does not depend on the threads, and in waves, to report progress in between.
template <typename Add>
arma::mat sum_items(const std::size_t items, const arma::SizeMat size, const std::size_t wave,
                    Progress& progress, const int threads, const Add& add) {
  const std::size_t most = size.n_rows * size.n_cols > 1000000 ? 1 : 4;
  const std::size_t lanes = std::clamp<std::size_t>(items, 1, most);
  std::vector<arma::mat> sums(lanes);
  for (arma::mat& sum : sums) sum.zeros(size);
  for (std::size_t first = 0; first < items; first += wave) {
    progress.update(static_cast<double>(first) / items);
    parallel_for(lanes, threads, [&](const std::size_t lane) {
      for (std::size_t item = first + lane; item < std::min(items, first + wave); item += lanes) {
        add(item, sums[lane]);
      }
    });
  }
  for (std::size_t lane = 1; lane < lanes; ++lane) sums[0] += sums[lane];
  return std::move(sums[0]);
}

// `weight` is the sum of w o o', but 0 where X is held at 0. `usual` is 1 for the parts that most
// sets hold, and affects only the speed.
Solution solve_pair_system(const PartSets& sets, const arma::mat& weight, const arma::vec& usual,
                           arma::mat right, Progress& progress, int threads);

}  // namespace codazero

#endif
