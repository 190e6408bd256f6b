// The mean and shrunk clr covariance of rows whose holes are uncertain.
#ifndef CODAZERO_CORE_COVARIANCE_H
#define CODAZERO_CORE_COVARIANCE_H

#include <cstddef>

#include "vectors.h"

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

// Moves the clr covariance of `rows` rows toward that of parts with independent logs, which counts
// as `strength` rows. The result is positive definite on log-ratios, however wide the table.
Vector shrink_covariance(Vector covariance, std::size_t parts, double rows, double strength);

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
