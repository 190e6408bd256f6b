// The mean and shrunk clr covariance of rows whose holes are uncertain.
#ifndef CODAZERO_CORE_COVARIANCE_H
#define CODAZERO_CORE_COVARIANCE_H

#include <cstddef>

#include "core/data/censored.h"
#include "core/kernels/vectors.h"
#include "core/math/iteration.h"

namespace codazero {

// Weighted sums about an `origin` near the mean, which keeps them from cancelling.
class MomentSums {
 public:
  explicit MomentSums(const Vector& origin);

  void add_row(const double* logs, double weight);
  // Of two holes, weighted already. Give each pair once.
  void add_covariance(std::size_t a, std::size_t b, double covariance);
  void merge(const MomentSums& other);

  double weight() const { return weight_; }
  Vector mean() const;
  Vector covariance() const;

 private:
  Vector origin_;
  Vector residual_;
  Vector sums_;
  Vector products_;  // upper triangle
  double weight_ = 0;
};

// A prior for the clr covariance: that of the factor model, which stays sound on wide tables and
// rare parts. A diagonal one would count what the parts share as noise, and put zeros too low.
class CovariancePrior {
 public:
  // Worth `strength` rows. The factor model's estimates are left in the table, as a start.
  CovariancePrior(CensoredTable& table, double strength, const Control& control);

  // Positive definite on log-ratios, however wide the table.
  Vector shrink(const MomentSums& sums) const;

 private:
  Vector target_;
  double share_;
};

// The Moore-Penrose inverse of a clr covariance, in place, by invert(matrix, parts).
template <typename Invert>
bool invert_clr(Vector& covariance, const std::size_t parts, const Invert& invert) {
  double trace = 0;
  for (std::size_t j = 0; j < parts; ++j) trace += covariance[j * (parts + 1)];
  const double lift = trace / (parts * parts);
  for (double& entry : covariance) entry += lift;
  if (!invert(covariance, parts)) return false;
  for (double& entry : covariance) entry -= 1 / trace;
  return true;
}

}  // namespace codazero

#endif
