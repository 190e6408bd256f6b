#include "core/models/covariance.h"

#include <algorithm>
#include <utility>

#include "core/math/linalg.h"
#include "core/models/factor.h"

namespace codazero {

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

CovariancePrior::CovariancePrior(CensoredTable& table, const double strength,
                                 const Control& control)
    : share_(strength / (table.rows() + strength)) {
  const std::size_t parts = table.parts();
  // A prior need not be fitted closely.
  constexpr std::size_t kPriorRank = 10;
  const Control rough{0.01, 100, control.progress, control.threads};
  LatentAmounts latent(table);
  const FactorModel model =
      fit_factors(latent, std::min(kPriorRank, parts / 2), false, rough).model;
  const Side& side = model.parts;
  target_.resize(parts * parts);
  for (std::size_t b = 0; b < parts; ++b) {
    for (std::size_t a = 0; a < parts; ++a) {
      target_[b * parts + a] =
          dot(side.mean(a) + kLeading, side.mean(b) + kLeading, side.width - kLeading);
    }
    double& own = target_[b * (parts + 1)] = model.noise[b];
    for (std::size_t k = kLeading; k < side.width; ++k) own += side.second(b)[packed_at(k, k)];
  }
  target_ = double_centre(std::move(target_), parts);
}

Vector CovariancePrior::shrink(const MomentSums& sums) const {
  Vector covariance = sums.covariance();
  for (std::size_t at = 0; at < target_.size(); ++at) {
    covariance[at] += share_ * (target_[at] - covariance[at]);
  }
  return covariance;
}

}  // namespace codazero
