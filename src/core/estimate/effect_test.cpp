#include "core/estimate/effect_test.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/kernels/parallel.h"
#include "core/kernels/products.h"
#include "core/math/random.h"

namespace codazero {
namespace {

// Labelling 0 is the true one.
arma::mat shuffled_predictor(const EffectDesign& design, const std::uint64_t seed,
                             const std::size_t labelling) {
  arma::mat shuffled = design.predictor;
  Random random(seed, labelling);
  for (arma::uword i = 1, first = 0; labelling > 0 && i < shuffled.n_rows; ++i) {
    if (design.blocks[i] != design.blocks[first]) first = i;
    const double places = static_cast<double>(i - first + 1);
    shuffled.swap_rows(i, first + static_cast<arma::uword>(random.uniform() * places));
  }
  if (design.covariates.n_cols == 0) return shuffled;
  return shuffled - multiply(design.covariates, multiply(design.covariates.t(), shuffled));
}

// The root of sum q^2 e^2 for the residuals e = y - b q. A group of nothing but zeros has no
// spread, which would make its mean seem exact, so it is at least what equal spreads give.
arma::mat score_errors(const arma::mat& responses, const arma::mat& squares, const arma::mat& q,
                       const arma::mat& sums) {
  const arma::mat q2 = arma::square(q);
  const arma::rowvec sizes = arma::sum(q2) + 1e-300;
  const arma::mat slopes = sums.each_row() / sizes;
  const arma::mat robust = multiply(squares, q2) - 2 * slopes % multiply(responses, q2 % q) +
                           arma::square(slopes).eval().each_row() % arma::sum(arma::square(q2));
  const arma::mat whole = arma::sum(squares, 1) * sizes / static_cast<double>(q.n_rows);
  const arma::mat equal = whole - arma::square(sums) / static_cast<double>(q.n_rows);
  return arma::sqrt(arma::max(arma::max(robust, equal), whole / 1000)) + 1e-12;
}

}  // namespace

double typical_effect(const arma::vec& effects, const arma::vec& errors) {
  constexpr double kReach = 4;
  if (effects.is_empty()) return 0;
  double typical = arma::median(effects);
  for (int step = 0; step < 5; ++step) {
    const arma::vec near =
        arma::clamp(1 - arma::square((effects - typical) / errors / kReach), 0, 1);
    const arma::vec weights = arma::square(near / errors);
    if (!(arma::accu(weights) > 0)) break;
    typical = arma::dot(weights, effects) / arma::accu(weights);
  }
  return typical;
}

EffectTest effect_test(const arma::mat& responses, const arma::uword parts,
                       const arma::uvec& reference, const EffectDesign& design,
                       const std::size_t permutations, const std::uint64_t seed, Progress& progress,
                       const int threads) {
  const arma::mat squares = arma::square(responses);
  const arma::uword count = responses.n_rows, width = design.predictor.n_cols;
  // The z^2 of some labellings, in columns.
  const auto scores = [&](const Range range) {
    arma::mat q(responses.n_cols, width * range.size);
    for (std::size_t b = 0; b < range.size; ++b) {
      q.cols(b * width, b * width + width - 1) = shuffled_predictor(design, seed, range.first + b);
    }
    arma::mat sums = multiply(responses, q);
    const arma::mat errors = score_errors(responses, squares, q, sums);
    arma::mat z_squared(count, range.size, arma::fill::zeros);
    for (arma::uword c = 0; c < q.n_cols; ++c) {
      const arma::uvec column{c};
      sums.col(c).head(parts) -= typical_effect(sums(reference, column), errors(reference, column));
      z_squared.col(c / width) += arma::square(sums.col(c) / errors.col(c));
    }
    return z_squared;
  };
  EffectTest test{arma::vec(permutations + 1), arma::vec(permutations + 1), scores({0, 1}),
                  arma::vec(count), arma::vec(count)};
  // Equal labellings may differ by rounding.
  const arma::vec least = test.z_squared * (1 - 1e-9) - 1e-12;
  const arma::uvec order = arma::stable_sort_index(least);
  const arma::vec sorted = least(order);
  constexpr std::size_t kChunk = 32, kLanes = 8;
  std::vector<arma::vec> reached(kLanes, arma::vec(count)), passing(kLanes, arma::vec(count + 1));
  for (std::size_t first = 0; first <= permutations; first += kChunk * kLanes) {
    parallel_for(kLanes, threads, [&](const std::size_t lane) {
      const std::size_t start = first + lane * kChunk;
      if (start > permutations) return;
      const arma::mat z_squared = scores({start, std::min(kChunk, permutations + 1 - start)});
      for (arma::uword b = 0; b < z_squared.n_cols; ++b) {
        test.pooled[start + b] = arma::mean(arma::square(z_squared.col(b)));
        test.largest[start + b] = z_squared.col(b).max();
        for (arma::uword j = 0; j < count; ++j) {
          const double own = z_squared.at(j, b);
          reached[lane][j] += own >= least[j] ? 1 : 0;
          passing[lane][std::upper_bound(sorted.begin(), sorted.end(), own) - sorted.begin()] += 1;
        }
      }
    });
    progress.update(static_cast<double>(first) / static_cast<double>(permutations + 1));
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    test.reached += reached[lane];
    test.reached_by_any(order) +=
        arma::reverse(arma::cumsum(arma::reverse(passing[lane].tail(count))));
  }
  return test;
}

}  // namespace codazero
