#include "covariance.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "linalg.h"

namespace codazero {
namespace {

// Maximum likelihood, by EM, for logs that are independent apart from a common level. Unlike the
// diagonal of the clr covariance, one wild part's variance does not leak into the others'.
Vector independent_variances(const Vector& covariance, const std::size_t parts) {
  constexpr double kFloor = 1e-10;
  Vector variances(parts), weights(parts), with_level(parts);
  for (std::size_t j = 0; j < parts; ++j) variances[j] = covariance[j * (parts + 1)];
  for (int step = 0; step < 10; ++step) {
    double total = 0;
    for (std::size_t j = 0; j < parts; ++j) total += weights[j] = 1 / (variances[j] + kFloor);
    for (std::size_t j = 0; j < parts; ++j) {
      with_level[j] = dot(&covariance[j * parts], weights.data(), parts) / total;
    }
    const double level = (dot(with_level.data(), weights.data(), parts) + 1) / total;
    for (std::size_t j = 0; j < parts; ++j) {
      variances[j] = std::max(kFloor, covariance[j * (parts + 1)] - 2 * with_level[j] + level);
    }
  }
  return variances;
}

}  // namespace

MomentSums::MomentSums(const Vector& origin)
    : origin_(origin),
      residual_(origin.size()),
      sums_(origin.size(), 0.0),
      products_(origin.size() * origin.size(), 0.0) {}

void MomentSums::add_row(const double* logs, const double weight) {
  const std::size_t parts = origin_.size();
  double* const residual = residual_.data();
  for (std::size_t j = 0; j < parts; ++j) residual[j] = logs[j] - origin_[j];
  centre(residual, parts);
  add_scaled(weight, residual, sums_.data(), parts);
  for (std::size_t j = 0; j < parts; ++j) {
    add_scaled(weight * residual[j], residual, &products_[j * parts], j + 1);
  }
  weight_ += weight;
}

void MomentSums::add_covariance(const std::size_t a, const std::size_t b, const double covariance) {
  products_[std::max(a, b) * origin_.size() + std::min(a, b)] += covariance;
}

void MomentSums::merge(const MomentSums& other) {
  add_scaled(1, other.sums_.data(), sums_.data(), sums_.size());
  add_scaled(1, other.products_.data(), products_.data(), products_.size());
  weight_ += other.weight_;
}

Vector MomentSums::mean() const {
  Vector result = origin_;
  add_scaled(1 / weight_, sums_.data(), result.data(), result.size());
  return result;
}

Vector MomentSums::covariance() const {
  const std::size_t parts = origin_.size();
  Vector result(products_.size());
  for (std::size_t b = 0; b < parts; ++b) {
    for (std::size_t a = 0; a <= b; ++a) {
      result[b * parts + a] = result[a * parts + b] =
          (products_[b * parts + a] - sums_[a] * sums_[b] / weight_) / weight_;
    }
  }
  return double_centre(std::move(result), parts);
}

Vector shrink_covariance(Vector covariance, const std::size_t parts, const double rows,
                         const double strength) {
  const Vector variances = independent_variances(covariance, parts);
  const double share = strength / (rows + strength);
  // Proportional parts would otherwise drive their variances to zero.
  const double least = 1e-6 * std::accumulate(variances.begin(), variances.end(), 0.0) / parts;
  for (double& entry : covariance) entry *= 1 - share;
  for (std::size_t j = 0; j < parts; ++j) {
    covariance[j * (parts + 1)] += share * variances[j] + least + 1e-14;
  }
  return double_centre(std::move(covariance), parts);
}

}  // namespace codazero
