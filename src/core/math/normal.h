// The normal distribution under an upper bound, accurate however far into the tail.
#ifndef CODAZERO_CORE_NORMAL_H
#define CODAZERO_CORE_NORMAL_H

#include <cmath>

namespace codazero {

inline double normal_density(const double z) { return 0.3989422804014327 * std::exp(-z * z / 2); }
inline double normal_cdf(const double z) { return std::erfc(-z * 0.7071067811865476) / 2; }

// A standard normal variable, given that it is at most z.
struct Truncated {
  double hazard;  // density over probability at z, and minus the mean
  double gap;     // z minus the mean
  double variance;
};

inline Truncated truncate_above(const double z) {
  if (z > -6) {
    const double hazard = normal_density(z) / normal_cdf(z), gap = z + hazard;
    return {hazard, gap, 1 - hazard * gap};
  }
  // Laplace's continued fraction, which neither underflows nor cancels.
  double rest = 0;
  for (int term = 24; term >= 2; --term) rest = term / (rest - z);
  const double gap = 1 / (rest - z);
  return {gap - z, gap, gap * (rest - gap)};
}

inline double log_normal_cdf(const double z) {
  if (z > -6) return std::log(normal_cdf(z));
  return std::log(normal_density(0) / truncate_above(z).hazard) - z * z / 2;
}

struct Moments {
  double mean;
  double variance;
};

// `bound` may be infinite.
inline Moments moments_below(const Moments normal, const double bound) {
  const double sd = std::sqrt(normal.variance), z = (bound - normal.mean) / sd;
  if (z > 9) return normal;
  const Truncated tail = truncate_above(z);
  return {bound - sd * tail.gap, normal.variance * tail.variance};
}

}  // namespace codazero

#endif
