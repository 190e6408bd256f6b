#include "core/math/poisson.h"

#include <algorithm>
#include <cmath>

namespace codazero {
namespace {

// With t = mode + log(variance), the condition for the mode is t + exp(t) = x.
double posterior_mode(const Moments prior, const double count) {
  const double log_variance = std::log(prior.variance);
  const double x = prior.mean + prior.variance * count + log_variance;
  double t = x > 1 ? std::log(x - std::log(x)) : x;
  for (int step = 0; step < 50; ++step) {
    const double grown = std::exp(t), change = (t + grown - x) / (1 + grown);
    t -= change;
    if (std::fabs(change) < 1e-6) break;
  }
  return t - log_variance;
}

}  // namespace

Moments log_given_count(const Moments prior, const double count) {
  constexpr int kNodes = 20;
  constexpr double kDrop = 14;  // of the log density, from the mode to the ends of the grid
  const double mode = posterior_mode(prior, count), rate = std::exp(mode), v = prior.variance;
  const double curvature = rate + 1 / v;
  if (count >= 20) return {mode - rate / (2 * curvature * curvature), 1 / curvature};

  // The trapezoid rule. The density falls off as the prior does on the left, and faster on the
  // right.
  const double pull = rate * v, normal_reach = std::sqrt(2 * kDrop / curvature);
  const double left = std::min(std::sqrt(pull * pull + 2 * v * (kDrop + rate)) - pull,
                               normal_reach * std::sqrt(1 + pull));
  const double right = std::min(normal_reach, 1 + std::log1p(kDrop / rate));
  const double step = (left + right) / (kNodes - 1), growth = std::exp(step);
  double offset = -left, grown = std::exp(offset), mass = 0, first = 0, second = 0;
  for (int node = 0; node < kNodes; ++node) {
    const double weight = std::exp(-offset * offset / (2 * v) - rate * (grown - 1 - offset));
    mass += weight;
    first += weight * offset;
    second += weight * offset * offset;
    offset += step;
    grown *= growth;
  }
  first /= mass;
  return {mode + first, second / mass - first * first};
}

double draw_log_given_count(const Moments prior, const double count, Random& random) {
  if (count >= 20) {
    const Moments posterior = log_given_count(prior, count);
    return posterior.mean + std::sqrt(posterior.variance) * random.normal();
  }
  // The prior moved to the mode lies above the posterior everywhere.
  const double mode = posterior_mode(prior, count), rate = std::exp(mode);
  while (true) {
    const double offset = std::sqrt(prior.variance) * random.normal();
    if (!(std::log(random.uniform()) > -rate * (std::expm1(offset) - offset))) return mode + offset;
  }
}

}  // namespace codazero
