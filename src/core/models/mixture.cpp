#include "core/models/mixture.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/kernels/parallel.h"
#include "core/math/random.h"
#include "core/models/em.h"
#include "core/models/mixture_posterior.h"
#include "core/models/row_posterior.h"

namespace codazero {
namespace {

// Sweeps of expectation propagation for a result. Further ones move it by about a thousandth.
constexpr int kResultSweeps = 3;

// Under a total, a sample's bounds depend on its estimates. They settle in a few rounds.
constexpr int kBoundRounds = 5;
constexpr double kSettled = 1e-3;

// So many samples share the cost of setting up a posterior.
constexpr std::size_t kChunkSamples = 32;

void start_from_normal(CensoredTable& table, const Mixture& normal, Progress& progress,
                       const int threads) {
  const Component& only = normal.components.front();
  complete_em(table, {{only.coef, only.covariance}, {normal.df, normal.on_ratios}}, {}, progress,
              threads);
}

// Returns whether any bound has moved.
bool follow_estimates(CensoredTable& table, const std::size_t i) {
  const Unknowns cells = table.unknowns(i);
  const std::vector<Unknown> before(cells.begin(), cells.end());
  table.refresh_bounds(i);
  return !std::equal(cells.begin(), cells.end(), before.begin(),
                     [](const Unknown& now, const Unknown& then) {
                       // An infinite bound gives NaN here, which is no move.
                       return !(std::fabs(now.bounds.lower - then.bounds.lower) > kSettled ||
                                std::fabs(now.bounds.upper - then.bounds.upper) > kSettled);
                     });
}

void average_sample(CensoredTable& table, const std::size_t i,
                    std::vector<MixturePosterior>& posteriors) {
  const Unknowns cells = table.unknowns(i);
  arma::vec estimate(cells.size(), arma::fill::zeros);
  double log_sum = 0;
  for (MixturePosterior& posterior : posteriors) {
    posterior.solve(i, kResultSweeps);
    for (arma::uword k = 0; k < posterior.size(); ++k) {
      const double share = posterior.mixture().weight * posterior.membership()[k];
      if (!(share > 0)) continue;
      estimate += share * posterior[k].estimate;
      if (table.has_remainder(i))
        log_sum += share * std::log(filled_sum(cells, posterior[k].estimate));
    }
  }
  // An average of logs falls short of the sum that the components agree on.
  if (table.has_remainder(i)) meet_sum(cells, std::exp(log_sum), estimate);
  table.set_estimates(i, estimate);
}

}  // namespace

void complete_mixtures(CensoredTable& table, const std::vector<Mixture>& mixtures,
                       Progress& progress, const int threads) {
  start_from_normal(table, mixtures.front(), progress, threads);
  if (mixtures.size() == 1) return;
  const std::vector<MixtureLaw> laws(mixtures.begin(), mixtures.end());
  for_each_chunk({0, table.rows()}, kChunkSamples, threads, progress, [&](const Range range) {
    std::vector<MixturePosterior> posteriors;
    posteriors.reserve(laws.size());
    for (const MixtureLaw& law : laws) posteriors.emplace_back(table, table.design(), law);
    for (std::size_t i = range.first; i < range.end(); ++i) {
      bool moving = table.unknowns(i).size() > 0;
      for (int round = 0; moving && round < kBoundRounds; ++round) {
        average_sample(table, i, posteriors);
        moving = follow_estimates(table, i);
      }
    }
  });
}

void draw_mixture(CensoredTable& table, const std::vector<Mixture>& mixtures,
                  const std::uint64_t seed, Progress& progress, const int threads) {
  start_from_normal(table, mixtures.front(), progress, threads);
  const MixtureLaw law(mixtures.back());
  for_each_chunk({0, table.rows()}, kChunkSamples, threads, progress, [&](const Range range) {
    MixturePosterior posterior(table, table.design(), law);
    for (std::size_t i = range.first; i < range.end(); ++i) {
      if (table.unknowns(i).size() == 0) continue;
      Random random(seed, i);
      posterior.solve(i, 1);
      const arma::uword k = random.category(posterior.membership());
      const arma::vec mean = posterior[k].mean - posterior.level();
      RowPosterior(table, law.spreads[k]).draw(i, mean, random);
    }
  });
}

}  // namespace codazero
