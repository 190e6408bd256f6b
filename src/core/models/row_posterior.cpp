#include "core/models/row_posterior.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/kernels/vectors.h"
#include "core/math/linalg.h"
#include "core/models/remainder.h"

namespace codazero {

void RowPosterior::load_residual(const std::size_t i, const arma::vec& mean) {
  residual_ = table_.logs().col(i) - mean;
  if (spread_.on_ratios) subtract_mean(residual_);
}

// With r the residual when every unknown cell is at its origin, and the sites' precisions and
// shifts in L and s: covariance = (w P[u, u] + L)^-1 and offset = covariance (s - w P[u, ] r).
void RowPosterior::condition(const std::size_t i, const arma::vec& mean, const BoundSite* sites,
                             const double weight) {
  const Unknowns cells = table_.unknowns(i);
  load_residual(i, mean);
  for (const Unknown& cell : cells) {
    const double estimate = table_.logs().at(cell.part, i);
    residual_[cell.part] += origin_of(cell, estimate) - estimate;
  }
  shift_.set_size(cells.size());
  cells.select(spread_.precision, covariance_);
  covariance_ *= weight;
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const arma::uword j = cells[a].part;
    shift_[a] = sites[a].shift - weight * column_dot(spread_.precision, j, residual_.memptr());
    covariance_.at(a, a) += sites[a].precision;
  }
  require_definite(invert_small(covariance_));
  multiply_vector(covariance_, shift_.memptr(), offset_);
}

double RowPosterior::dimension() const {
  return static_cast<double>(table_.parts()) - (spread_.on_ratios ? 1 : 0);
}

// E (y - mu)' P (y - mu) = r' P r + trace(P[u, u] covariance).
double RowPosterior::t_weight(const std::size_t i, const arma::vec& mean) {
  const Unknowns cells = table_.unknowns(i);
  load_residual(i, mean);
  multiply_vector(spread_.precision, residual_.memptr(), product_);
  double distance = arma::dot(residual_, product_);
  for (std::size_t a = 0; a < cells.size(); ++a) {
    for (std::size_t b = 0; b < cells.size(); ++b) {
      distance += spread_.precision.at(cells[b].part, cells[a].part) * covariance_.at(b, a);
    }
  }
  return (spread_.df + dimension()) / (spread_.df + distance);
}

double RowPosterior::refine(const std::size_t i, const arma::vec& mean, BoundSite* sites,
                            double& weight) {
  const Unknowns cells = table_.unknowns(i);
  double change = 0;
  if (cells.size() > 0) {
    table_.refresh_bounds(i);
    condition(i, mean, sites, weight);
    for (std::size_t a = 0; a < cells.size(); ++a) {
      const Interval bounds = cells[a].bounds;
      if (!bounds.bounded()) continue;
      const double origin = origin_of(cells[a], 0);
      update_site(offset_, covariance_, a, {bounds.lower - origin, bounds.upper - origin},
                  sites[a]);
    }
    if (table_.has_remainder(i)) {
      arma::vec origins = table_.estimates(i);
      for (std::size_t a = 0; a < cells.size(); ++a) origins[a] = origin_of(cells[a], origins[a]);
      condition_on_remainder(cells, table_.remainder(i), origins, offset_, covariance_);
    }
    for (std::size_t a = 0; a < cells.size(); ++a) {
      double& estimate = table_.logs().at(cells[a].part, i);
      const double updated = origin_of(cells[a], estimate) + offset_[a];
      change = std::max(change, std::fabs(updated - estimate));
      estimate = updated;
    }
  }
  if (spread_.df < kInfinity) weight = t_weight(i, mean);
  return change;
}

double RowPosterior::solve(const std::size_t i, const arma::vec& mean) {
  std::vector<BoundSite> sites(table_.unknowns(i).size());
  double weight = 1;
  for (int sweep = 0; sweep < 200; ++sweep) {
    const double before = weight, change = refine(i, mean, sites.data(), weight);
    if (change < 1e-10 && std::fabs(weight / before - 1) < 1e-10) break;
  }
  return weight;
}

// y[j] given the rest is N(y[j] - P[j, ] r / P[j, j], 1 / (w P[j, j])), within its bounds.
void RowPosterior::gibbs_sweep(const std::size_t i, const arma::vec& mean, const double weight,
                               Random& random) {
  const Unknowns cells = table_.unknowns(i);
  load_residual(i, mean);
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const arma::uword j = cells[a].part;
    double& value = table_.logs().at(j, i);
    const double own = spread_.precision.at(j, j);
    const Moments law{value - column_dot(spread_.precision, j, residual_.memptr()) / own,
                      1 / (weight * own)};
    double drawn = value;
    if (!cells[a].filled || !table_.has_remainder(i)) {
      drawn = random.normal_within(law, table_.bounds_given_others(i, a));
    } else if (const Remainder remainder = table_.remainder(i); remainder.sd > 0) {
      const double left =
          remainder.value - filled_sum(cells, table_.estimates(i)) + std::exp(value);
      drawn = random.slice(value, [&](const double y) {
        if (cells[a].bounds.clamp(y) != y) return -kInfinity;
        const double miss = (left - std::exp(y)) / remainder.sd;
        return -((y - law.mean) * (y - law.mean) / law.variance + miss * miss) / 2;
      });
    }
    residual_[j] += drawn - value;
    value = drawn;
  }
}

// Draws the log-ratio of two cells, and keeps their sum. Those two coordinates have a Jacobian
// of 1.
void RowPosterior::trade(const std::size_t i, const std::size_t a, const std::size_t b,
                         const double weight, Random& random) {
  const Unknown &first = table_.unknowns(i)[a], &second = table_.unknowns(i)[b];
  const arma::uword j = first.part, k = second.part;
  const arma::mat& precision = spread_.precision;
  double &y = table_.logs().at(j, i), &z = table_.logs().at(k, i);
  const double slope_y = column_dot(precision, j, residual_.memptr());
  const double slope_z = column_dot(precision, k, residual_.memptr());
  const auto log_share = [](const double ratio) {
    return std::min(ratio, 0.0) - std::log1p(std::exp(-std::fabs(ratio)));
  };
  const double now = y - z, log_sum = y - log_share(now);
  const double drawn = random.slice(now, [&](const double ratio) {
    const double new_y = log_sum + log_share(ratio), new_z = new_y - ratio;
    const bool within = first.bounds.clamp(new_y) == new_y && second.bounds.clamp(new_z) == new_z;
    if (!within && ratio != now) return -kInfinity;
    const double dy = new_y - y, dz = new_z - z;
    return -weight * (dy * (slope_y + precision.at(j, j) * dy / 2 + precision.at(j, k) * dz) +
                      dz * (slope_z + precision.at(k, k) * dz / 2));
  });
  const double new_y = log_sum + log_share(drawn), new_z = new_y - drawn;
  residual_[j] += new_y - y;
  residual_[k] += new_z - z;
  y = new_y;
  z = new_z;
}

// Under a remainder a cell can hardly move alone. Each trades with another, which is chosen with
// the odds in `partners`.
void RowPosterior::trade_sweep(const std::size_t i, const double weight, const arma::vec& partners,
                               Random& random) {
  for (std::size_t a = 0; a < partners.n_elem; ++a) {
    arma::vec others = partners;
    others[a] = 0;
    if (!(partners[a] > 0 && others.max() > 0)) continue;
    trade(i, a, random.category(others / arma::accu(others)), weight, random);
  }
}

// A draw from the normal approximation has the right correlations already, so a few Gibbs sweeps
// suffice to give it the truncated shape.
void RowPosterior::draw(const std::size_t i, const arma::vec& mean, Random& random) {
  constexpr int kSweeps = 20;
  const Unknowns cells = table_.unknowns(i);
  if (cells.size() == 0) return;
  double weight = solve(i, mean);
  const arma::vec expected = table_.estimates(i);
  arma::vec start = expected + random.noise(covariance_), partners;
  for (std::size_t a = 0; a < cells.size(); ++a) start[a] = cells[a].bounds.clamp(start[a]);
  if (table_.has_remainder(i)) {
    if (table_.remainder(i).sd == 0) meet_sum(cells, table_.remainder(i).value, start);
    partners = arma::exp(expected);
    for (std::size_t a = 0; a < cells.size(); ++a) partners[a] *= cells[a].filled ? 1 : 0;
  }
  table_.set_estimates(i, start);
  covariance_.zeros();
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    if (spread_.df < kInfinity) {
      const double freedom = spread_.df + dimension();
      weight = t_weight(i, mean) * random.chi_squared(freedom) / freedom;
    }
    gibbs_sweep(i, mean, weight, random);
    trade_sweep(i, weight, partners, random);
  }
}

}  // namespace codazero
