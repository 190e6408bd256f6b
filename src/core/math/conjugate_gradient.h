// Solving a positive definite system that is known only by its products.
#ifndef CODAZERO_CORE_CONJUGATE_GRADIENT_H
#define CODAZERO_CORE_CONJUGATE_GRADIENT_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "core/kernels/vectors.h"

namespace codazero {

struct Solution {
  Vector x;
  bool converged;
};

// multiply(v, done) is the system's product, where `done` estimates the share of the work that
// is finished; precondition(v) approximates its inverse.
template <typename Multiply, typename Precondition>
Solution conjugate_gradient(Vector residual, const Multiply& multiply,
                            const Precondition& precondition) {
  // On squared norms. Scarce parts weigh little in the norm, so it goes down to rounding error.
  constexpr double kTolerance = 1e-30;
  const std::size_t size = residual.size();
  Vector x(size, 0.0), direction = precondition(residual);
  const double initial = dot(residual.data(), direction.data(), size);
  double error = initial;
  for (std::size_t step = 0; step < 100 + 4 * size && error > kTolerance * initial; ++step) {
    const double done = std::max(0.0, std::log(error / initial) / std::log(kTolerance));
    const Vector product = multiply(direction, done);
    const double curvature = dot(direction.data(), product.data(), size);
    if (!(curvature > 0)) break;
    for (std::size_t i = 0; i < size; ++i) {
      x[i] += error / curvature * direction[i];
      residual[i] -= error / curvature * product[i];
    }
    const Vector improved = precondition(residual);
    const double previous = std::exchange(error, dot(residual.data(), improved.data(), size));
    for (std::size_t i = 0; i < size; ++i) {
      direction[i] = improved[i] + error / previous * direction[i];
    }
  }
  return {std::move(x), error <= kTolerance * initial};
}

}  // namespace codazero

#endif
