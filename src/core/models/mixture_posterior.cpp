#include "core/models/mixture_posterior.h"

#include <algorithm>
#include <cmath>

#include "core/kernels/vectors.h"
#include "core/math/linalg.h"
#include "core/math/normal.h"
#include "core/models/remainder.h"

namespace codazero {
namespace {

constexpr double kTempering = 0.8;

// A component whose log membership is this far under another's is not solved to the end.
constexpr double kNegligibleLogOdds = 7;

}  // namespace

MixtureLaw::MixtureLaw(const Mixture& source) : mixture(source) {
  for (const Component& component : mixture.components) {
    Spread spread{component.covariance, mixture.df, mixture.on_ratios};
    double log_determinant = 0;
    const auto invert = [&](arma::mat& s) { return invert_with_determinant(s, log_determinant); };
    require_definite(mixture.on_ratios ? invert_clr(spread.precision, invert)
                                       : invert(spread.precision));
    if (mixture.on_ratios) {
      // The eigenvalue that invert_clr() has added.
      log_determinant -= std::log(arma::trace(component.covariance) / component.covariance.n_rows);
    }
    spreads.push_back(spread);
    log_determinants.push_back(log_determinant);
    log_shares.push_back(std::log(component.share));
  }
}

double log_kernel(const double distance, const double dimension, const double df) {
  return df < kInfinity ? -(df + dimension) / 2 * std::log1p(distance / df) : -distance / 2;
}

MixturePosterior::MixturePosterior(const CensoredTable& table, const arma::mat& design,
                                   const MixtureLaw& law)
    : table_(table),
      design_(design),
      law_(law),
      components_(law.spreads.size()),
      membership_(law.spreads.size()) {}

double MixturePosterior::dimension(const std::size_t i) const {
  return static_cast<double>(table_.parts() - table_.unknowns(i).size()) -
         (mixture().on_ratios ? 1 : 0);
}

void MixturePosterior::load(const std::size_t i) {
  const std::vector<Bend>& bends = mixture().bends;
  level_ = mixture().on_ratios ? 0 : table_.log_sums()[i];
  sample_ = table_.logs().col(i);
  const Unknowns cells = table_.unknowns(i);
  origins_.set_size(cells.size());
  for (std::size_t a = 0; a < cells.size(); ++a) {
    origins_[a] = sample_[cells[a].part] = origin_of(cells[a], sample_[cells[a].part]);
  }
  for (arma::uword j = 0; j < sample_.n_elem; ++j) sample_[j] = bends[j].apply(sample_[j] + level_);
  bounds_.clear();
  for (const Unknown& cell : cells) {
    const auto from_origin = [&](const double bound) {
      return bends[cell.part].apply(bound + level_) - sample_[cell.part];
    };
    bounds_.push_back({from_origin(cell.bounds.lower), from_origin(cell.bounds.upper)});
  }
}

// With P the precision and r the residual when every unknown cell is at its origin, the cells have
// the covariance C = P[u, u]^-1 and lie at offset = -C P[u, ] r from there. What is then left of
// r' P r is the distance of the measured cells, whose covariance has the determinant |S| / |C|.
// The estimate holds the offset until truncate().
void MixturePosterior::condition(const std::size_t i, const arma::uword k) {
  const Unknowns cells = table_.unknowns(i);
  const arma::mat& precision = law_.spreads[k].precision;
  ComponentPosterior& result = components_[k];
  multiply_vector(mixture().components[k].coef, design_.colptr(i), result.mean);
  result.residual = sample_ - result.mean;
  if (mixture().on_ratios) subtract_mean(result.residual);
  multiply_vector(precision, result.residual.memptr(), product_);
  shift_.set_size(cells.size());
  for (std::size_t a = 0; a < cells.size(); ++a) shift_[a] = -product_[cells[a].part];
  cells.select(precision, result.covariance);
  double log_determinant = 0;
  require_definite(invert_with_determinant(result.covariance, log_determinant));
  multiply_vector(result.covariance, shift_.memptr(), result.estimate);
  result.distance =
      std::max(0.0, arma::dot(result.residual, product_) - arma::dot(result.estimate, shift_));
  result.log_factor = -(law_.log_determinants[k] + log_determinant) / 2;
  if (mixture().df < kInfinity) {
    result.weight = (mixture().df + dimension(i)) / (mixture().df + result.distance);
    result.covariance /= result.weight;
  }
}

void MixturePosterior::truncate(const std::size_t i, const int sweeps, ComponentPosterior& result) {
  const Unknowns cells = table_.unknowns(i);
  arma::vec& offset = result.estimate;
  sites_.assign(cells.size(), {});
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t a = 0; a < cells.size(); ++a) {
      if (!bounds_[a].bounded()) continue;
      if (sweep == 0) {
        result.log_factor +=
            log_probability_within({offset[a], result.covariance.at(a, a)}, bounds_[a]);
      }
      update_site(offset, result.covariance, a, bounds_[a], sites_[a]);
    }
  }
  if (table_.has_remainder(i)) {
    result.log_factor +=
        condition_on_remainder(cells, table_.remainder(i), origins_, offset, result.covariance);
  }
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const arma::uword j = cells[a].part;
    result.residual[j] += offset[a];
    result.estimate[a] = mixture().bends[j].undo(sample_[j] + offset[a]) - level_;
  }
  if (mixture().on_ratios) subtract_mean(result.residual);
}

void MixturePosterior::solve(const std::size_t i, const int sweeps, const double* members) {
  load(i);
  // The logs of the memberships, at first without the bounds, which can only lower them.
  arma::vec& logs = membership_;
  logs.fill(-kInfinity);
  for (arma::uword k = 0; k < size(); ++k) {
    if (members != nullptr && !(members[k] > 0)) continue;
    condition(i, k);
    const double kernel = log_kernel(components_[k].distance, dimension(i), mixture().df);
    logs[k] = law_.log_shares[k] + kTempering * (components_[k].log_factor + kernel);
  }
  const arma::uword likeliest = logs.index_max();
  // A remainder's density may raise them.
  const double negligible = kNegligibleLogOdds * (table_.has_remainder(i) ? 2 : 1);
  double best = -kInfinity;
  for (arma::uword turn = 0; turn < size(); ++turn) {
    const arma::uword k = (likeliest + turn) % size();
    ComponentPosterior& result = components_[k];
    if (!(logs[k] > best - negligible)) {
      logs[k] = -kInfinity;
      continue;
    }
    const double before = result.log_factor;
    truncate(i, sweeps, result);
    logs[k] += kTempering * (result.log_factor - before);
    best = std::max(best, logs[k]);
  }
  membership_ = arma::exp(logs - best);
  membership_ /= arma::accu(membership_);
}

}  // namespace codazero
