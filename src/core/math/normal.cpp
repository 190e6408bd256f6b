#include "core/math/normal.h"

#include <array>
#include <cstddef>

namespace codazero {
namespace {

// A standard normal variable in an interval, measured down from the interval's upper end.
struct Depth {
  Moments moments;
  double mass;  // the interval's probability, over the density at its upper end
};

// Five-point Gauss-Legendre quadrature is exact to rounding error where the density is so flat.
Depth depth_in_narrow(const StandardInterval& z) {
  constexpr std::array<double, 5> kNodes{0.046910077030668, 0.2307653449471585, 0.5,
                                         0.7692346550528415, 0.953089922969332};
  constexpr std::array<double, 5> kWeights{0.1184634425280945, 0.2393143352496832,
                                           0.2844444444444444, 0.2393143352496832,
                                           0.1184634425280945};
  double mass = 0, first = 0, second = 0;
  for (std::size_t k = 0; k < kNodes.size(); ++k) {
    const double depth = z.width * kNodes[k];
    const double weight = kWeights[k] * std::exp(depth * (z.upper - depth / 2));
    mass += weight;
    first += weight * depth;
    second += weight * depth * depth;
  }
  const double mean = first / mass;
  return {{mean, second / mass - mean * mean}, mass * z.width};
}

Depth depth_in(const StandardInterval& z) {
  if (z.narrow()) return depth_in_narrow(z);
  const Truncated near = truncate_above(z.upper);
  if (z.width == kInfinity) return {{near.gap, near.variance}, 1 / near.hazard};
  const Truncated far = truncate_above(z.upper - z.width);
  // The share of the mass under the upper end that is under the lower end too.
  const double lost = near.hazard / far.hazard * std::exp(z.width * (z.upper - z.width / 2));
  const double apart = (far.gap + z.width - near.gap) / (1 - lost);
  const double variance = (near.variance - lost * far.variance) / (1 - lost) - lost * apart * apart;
  return {{near.gap - lost * apart, variance}, (1 - lost) / near.hazard};
}

}  // namespace

StandardInterval::StandardInterval(const Moments normal, const Interval bounds)
    : sd(std::sqrt(normal.variance)),
      sign(bounds.upper - normal.mean > normal.mean - bounds.lower ? -1 : 1),
      upper((sign > 0 ? bounds.upper - normal.mean : normal.mean - bounds.lower) / sd),
      width(bounds.width() / sd),
      near_end(sign > 0 ? bounds.upper : bounds.lower) {}

Moments moments_above_lower(const Moments normal, const Interval bounds) {
  const StandardInterval z(normal, bounds);
  if (z.upper > 9) return normal;
  const Moments depth = depth_in(z).moments;
  return {z.near_end - z.sign * z.sd * depth.mean, normal.variance * depth.variance};
}

double log_probability_within(const Moments normal, const Interval bounds) {
  const StandardInterval z(normal, bounds);
  if (z.upper > 9) return 0;
  return std::log(normal_density(0) * depth_in(z).mass) - z.upper * z.upper / 2;
}

}  // namespace codazero
