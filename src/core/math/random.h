// Random numbers with a stream for each row, so that threads change nothing.
#ifndef CODAZERO_CORE_RANDOM_H
#define CODAZERO_CORE_RANDOM_H

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "core/math/linalg.h"
#include "core/math/normal.h"

namespace codazero {

// SplitMix64. The standard library's distributions differ between platforms.
class Random {
 public:
  Random(const std::uint64_t seed, const std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}

  // In (0, 1).
  double uniform() {
    state_ += 0x9E3779B97F4A7C15ULL;
    return (static_cast<double>(mix(state_) >> 12U) + 0.5) / 4503599627370496.0;
  }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(6.283185307179586 * uniform());
  }

  // Marsaglia and Tsang's method, for at least 2 degrees of freedom.
  double chi_squared(const double df) {
    const double shape = df / 2 - 1.0 / 3;
    while (true) {
      const double z = normal(), cube = std::pow(1 + z / std::sqrt(9 * shape), 3);
      if (cube <= 0) continue;
      const double excess = std::log(uniform()) - z * z / 2 - shape * (1 - cube + std::log(cube));
      if (!(excess > 0)) return 2 * shape * cube;
    }
  }

  // One draw of a normal variable, given that it lies within `bounds`.
  double normal_within(const Moments law, const Interval bounds) {
    if (!(bounds.lower > -kInfinity)) return normal_below(law, bounds.upper);
    const StandardInterval z(law, bounds);
    double depth = 0;
    if (z.narrow()) {
      // The density is at most exp(1/8) times what it is at the upper end.
      do {
        depth = z.width * uniform();
      } while (std::log(uniform()) > depth * (z.upper - depth / 2) - 0.125);
    } else {
      do {
        depth = z.upper - normal_below({0, 1}, z.upper);
      } while (depth > z.width);
    }
    return bounds.clamp(z.near_end - z.sign * z.sd * depth);
  }

  // A position, with these `probabilities`.
  arma::uword category(const arma::vec& probabilities) {
    double left = uniform();
    for (arma::uword k = 0; k < probabilities.n_elem; ++k) {
      left -= probabilities[k];
      if (left < 0) return k;
    }
    return probabilities.index_max();
  }

  // One step of slice sampling from a log or log-ratio `x`: a window around it shrinks until a
  // point in it lies above a random level under the density at `x`.
  template <typename LogDensity>
  double slice(const double x, const LogDensity& log_density) {
    constexpr double kWindow = 10;
    const double level = log_density(x) + std::log(uniform());
    double lower = x - kWindow * uniform(), upper = lower + kWindow;
    while (upper - lower > 1e-10) {
      const double point = lower + (upper - lower) * uniform();
      if (log_density(point) > level) return point;
      (point < x ? lower : upper) = point;
    }
    return x;
  }

  // Independent standard normal numbers.
  arma::mat normals(const std::size_t rows, const std::size_t cols = 1) {
    arma::mat result(rows, cols, arma::fill::none);
    for (double& entry : result) entry = normal();
    return result;
  }

  // Normal noise with this covariance; none if it is not positive definite.
  arma::vec noise(arma::mat covariance) {
    if (!cholesky_lower(covariance)) covariance.zeros();
    return covariance * normals(covariance.n_rows);
  }

 private:
  // By rejection: from the normal itself, or in the tail from an exponential.
  double normal_below(const Moments law, const double bound) {
    const double sd = std::sqrt(law.variance), z = (bound - law.mean) / sd;
    if (!(z < 0 && z > -1e100)) {
      double draw = normal();
      while (z >= 0 && draw > z) draw = normal();
      return std::fmin(bound, law.mean + sd * draw);
    }
    const double rate = (std::sqrt(z * z + 4) - z) / 2;
    while (true) {
      const double gap = -std::log(uniform()) / rate, miss = gap - z - rate;
      if (uniform() < std::exp(-miss * miss / 2)) return bound - sd * gap;
    }
  }

  static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBULL;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace codazero

#endif
