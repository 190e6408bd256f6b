#include "core/models/row_posterior.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "core/math/linalg.h"
#include "core/math/normal.h"

namespace codazero {
namespace {

// Holes are measured from their bounds, and free ones from where they stand.
double origin_of(const Hole& hole, const double* logs) {
  return hole.bound < kInfinity ? hole.bound : logs[hole.part];
}

}  // namespace

void RowPosterior::load_residual(const std::size_t row) {
  residual_.assign(table_.row(row), table_.row(row) + table_.parts());
  add_scaled(-1, law_.mean.data(), residual_.data(), residual_.size());
}

void RowPosterior::condition(const std::size_t row, const BoundSite* sites, const double weight) {
  const Hole* const holes = table_.holes(row);
  const std::size_t parts = table_.parts();
  load_residual(row);
  for (std::size_t a = 0; a < size_; ++a) {
    residual_[holes[a].part] = origin_of(holes[a], table_.row(row)) - law_.mean[holes[a].part];
  }
  centre(residual_.data(), parts);
  shift_.resize(size_);
  covariance_.resize(size_ * size_);
  for (std::size_t a = 0; a < size_; ++a) {
    const double* const precision = &law_.precision[holes[a].part * parts];
    shift_[a] = sites[a].shift - weight * dot(precision, residual_.data(), parts);
    for (std::size_t b = 0; b < size_; ++b) {
      covariance_[a * size_ + b] = weight * precision[holes[b].part];
    }
    covariance_[a * (size_ + 1)] += sites[a].precision;
  }
  if (!invert_small(covariance_.data(), size_)) throw std::range_error("singular precision");
  mean_.resize(size_);
  for (std::size_t a = 0; a < size_; ++a) {
    mean_[a] = dot(&covariance_[a * size_], shift_.data(), size_);
  }
}

void RowPosterior::update_site(const std::size_t hole, BoundSite& site) {
  const double variance = covariance(hole, hole);
  const double cavity_precision = 1 / variance - site.precision;
  // Millions of standard deviations into the tail, rounding leaves nothing of the cavity.
  if (!(cavity_precision > 1e-13 * site.precision)) return;
  const double cavity_shift = mean_[hole] / variance - site.shift;
  const Moments tilted = moments_below({cavity_shift / cavity_precision, 1 / cavity_precision}, 0);
  site = {1 / tilted.variance - cavity_precision, tilted.mean / tilted.variance - cavity_shift};
  // The other holes follow by their regression on this one.
  column_.assign(&covariance_[hole * size_], &covariance_[hole * size_] + size_);
  add_scaled((tilted.mean - mean_[hole]) / variance, column_.data(), mean_.data(), size_);
  const double loss = (tilted.variance - variance) / (variance * variance);
  for (std::size_t b = 0; b < size_; ++b) {
    add_scaled(loss * column_[b], column_.data(), &covariance_[b * size_], size_);
  }
  covariance_[hole * (size_ + 1)] = tilted.variance;
}

double RowPosterior::student_weight(const std::size_t row) {
  const Hole* const holes = table_.holes(row);
  const std::size_t parts = table_.parts();
  load_residual(row);
  centre(residual_.data(), parts);
  double distance = 0;
  for (std::size_t j = 0; j < parts; ++j) {
    distance += residual_[j] * dot(&law_.precision[j * parts], residual_.data(), parts);
  }
  for (std::size_t a = 0; a < size_; ++a) {
    for (std::size_t b = 0; b < size_; ++b) {
      distance += law_.precision[holes[a].part * parts + holes[b].part] * covariance(a, b);
    }
  }
  return (law_.df + parts - 1) / (law_.df + distance);
}

double RowPosterior::refine(const std::size_t row, BoundSite* sites, double& weight) {
  size_ = table_.count_holes(row);
  const Hole* const holes = table_.holes(row);
  double* const logs = table_.row(row);
  double change = 0;
  if (size_ > 0) {
    if (size_ > 1) table_.refresh_bounds(row);
    condition(row, sites, weight);
    for (std::size_t a = 0; a < size_; ++a) {
      if (holes[a].bound < kInfinity) update_site(a, sites[a]);
    }
    for (std::size_t a = 0; a < size_; ++a) {
      const double estimate = origin_of(holes[a], logs) + mean_[a];
      change = std::max(change, std::fabs(estimate - logs[holes[a].part]));
      logs[holes[a].part] = estimate;
    }
  }
  if (law_.df < kInfinity) weight = student_weight(row);
  return change;
}

double RowPosterior::solve(const std::size_t row) {
  std::vector<BoundSite> sites(table_.count_holes(row));
  double weight = 1;
  for (int sweep = 0; sweep < 200; ++sweep) {
    const double before = weight, change = refine(row, sites.data(), weight);
    if (change < 1e-10 && std::fabs(weight / before - 1) < 1e-10) break;
  }
  return weight;
}

void RowPosterior::draw(const std::size_t row, Random& random) {
  constexpr int kSweeps = 20;
  double weight = solve(row);
  const Hole* const holes = table_.holes(row);
  const std::size_t parts = table_.parts();
  double* const logs = table_.row(row);
  // A draw from the normal approximation has the right correlations already, so a few Gibbs sweeps
  // suffice to give it the truncated shape.
  for (std::size_t a = 0; a < size_; ++a) mean_[a] = logs[holes[a].part];
  random.perturb(mean_.data(), covariance_.data(), size_);
  for (std::size_t a = 0; a < size_; ++a) logs[holes[a].part] = std::min(mean_[a], holes[a].bound);
  covariance_.assign(size_ * size_, 0.0);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    if (law_.df < kInfinity) {
      const double freedom = law_.df + parts - 1;
      weight = student_weight(row) * random.chi_squared(freedom) / freedom;
    }
    load_residual(row);
    for (std::size_t a = 0; a < size_; ++a) {
      const std::size_t j = holes[a].part;
      const double* const precision = &law_.precision[j * parts];
      const double mean = logs[j] - dot(precision, residual_.data(), parts) / precision[j];
      logs[j] = random.normal_below({mean, 1 / (weight * precision[j])}, holes[a].bound);
      residual_[j] = logs[j] - law_.mean[j];
    }
  }
}

}  // namespace codazero
