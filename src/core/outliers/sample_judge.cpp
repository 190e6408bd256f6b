#include "core/outliers/sample_judge.h"

#include <algorithm>
#include <cmath>

namespace codazero {
namespace {

// The log prior odds that a sample is diluted or enriched beyond what the others show.
constexpr double kDilutionOdds = -4;
// A cell is set aside on trial from these log odds on, or from any in a sample under this strain.
constexpr double kTrialOdds = -2.5;
constexpr double kGreatStrain = 3.5;
constexpr arma::uword kMostAside = 10;
constexpr double kMostSitePrecision = 400;

// log(1 + the sum of the odds of the cells that are kept), without cell `but`.
double log_odds_sum(const arma::vec& log_odds, const arma::uvec& aside, const arma::uword but) {
  double sum = 1;
  for (arma::uword k = 0; k < log_odds.n_elem; ++k) {
    if (aside[k] == 0 && k != but) sum += std::exp(std::min(log_odds[k], 500.0));
  }
  return std::log(sum);
}

}  // namespace

SampleJudge::SampleJudge(const CellBounds& table, const SampleLaws& laws, const ErrorModel& errors,
                         SearchState& state)
    : table_(table), errors_(errors), state_(state), forecaster_(laws) {
  const arma::uword size = table.parts() + (table.closed ? 0 : 1);
  logs_.zeros(size);
  precision_ = arma::vec(size).fill(kInfinity);
}

void SampleJudge::judge(const arma::uword i) {
  row_ = i;
  view_.aside.zeros(logs_.n_elem);
  for (arma::uword j = 0; j < table_.parts(); ++j) {
    logs_[j] = state_.site_logs.at(j, i);
    precision_[j] = state_.site_precision.at(j, i);
  }
  look(view_);
  state_.verdicts.distance[i] = view_.forecast.distance;
  std::copy_n(view_.forecast.mended.memptr(), table_.parts(), state_.verdicts.completed.colptr(i));
  // Zeros that were not analysed come in blocks, which no search by single cells would find again.
  for (arma::uword j = 0; j < table_.parts(); ++j) {
    view_.aside[j] = table_.censored(j, i) ? state_.aside.at(j, i) : 0;
  }
  if (arma::any(view_.aside)) look(view_);
  set_aside_worst();
  take_back_fitting();
  if (view_.forecast.strain > kGreatStrain) try_all_censored();
  share_with_rivals();
  leave_state();
}

void SampleJudge::look(View& view) {
  counted_ = precision_;
  for (arma::uword j = 0; j < counted_.n_elem; ++j) {
    if (view.aside[j] != 0) counted_[j] = 0;
  }
  forecaster_.forecast(row_, logs_, counted_, view.forecast);
  view.evidence.set_size(logs_.n_elem);
  view.evidence.fill(-kInfinity);
  view.log_odds = view.evidence;
  for (arma::uword j = 0; j < logs_.n_elem; ++j) {
    const bool is_part = j < table_.parts();
    const Interval bounds = is_part ? table_.at(j, row_) : Interval{0, 0};
    const double mean = view.forecast.mean[j];
    if (!bounds.bounded() || std::fabs(bounds.clamp(mean) - mean) < errors_.least_shift) continue;
    const CellLaw law({mean, view.forecast.variance[j]}, is_part ? errors_.misses[j] : Misses{});
    const bool measured = bounds.width() == 0;
    view.evidence[j] = measured ? law.evidence_against(bounds.lower) : law.evidence_against(bounds);
    const double prior = !is_part   ? kDilutionOdds
                         : measured ? errors_.measured_odds
                                    : errors_.censored_odds[j];
    view.log_odds[j] = view.evidence[j] + prior;
  }
}

void SampleJudge::set_aside_worst() {
  // Most of a sample must be right, or nothing says which cells are.
  arma::uword stated = table_.closed ? 0 : 1;
  for (arma::uword j = 0; j < table_.parts(); ++j) {
    stated += table_.at(j, row_).bounded() && view_.aside[j] == 0 ? 1 : 0;
  }
  for (arma::uword count = std::min(kMostAside, std::max<arma::uword>(stated * 2 / 5, 1));
       count > 0; --count) {
    arma::uword worst = 0;
    double most = -kInfinity;
    for (arma::uword j = 0; j < logs_.n_elem; ++j) {
      if (view_.aside[j] == 0 && view_.log_odds[j] > most) most = view_.log_odds[worst = j];
    }
    if (most == -kInfinity || (most < kTrialOdds && view_.forecast.strain < kGreatStrain)) return;
    view_.aside[worst] = 1;
    look(view_);
  }
}

void SampleJudge::take_back_fitting() {
  while (true) {
    arma::uword best = 0;
    double least = 0;
    for (arma::uword j = 0; j < logs_.n_elem; ++j) {
      if (view_.aside[j] != 0 && view_.log_odds[j] < least) least = view_.log_odds[best = j];
    }
    if (least == 0) return;
    view_.aside[best] = 0;
    look(view_);
  }
}

void SampleJudge::try_all_censored() {
  const arma::uword before = arma::accu(view_.aside);
  for (arma::uword j = 0; j < table_.parts(); ++j) {
    if (table_.censored(j, row_)) view_.aside[j] = 1;
  }
  if (arma::accu(view_.aside) == before) return;
  look(view_);
  take_back_fitting();
}

void SampleJudge::share_with_rivals() {
  for (arma::uword j = 0; j < table_.parts(); ++j) record(j, view_, view_.log_odds[j]);
  const arma::uvec aside = arma::find(view_.aside);
  if (aside.n_elem > kMostAside) return;
  for (const arma::uword j : aside) {
    other_.aside = view_.aside;
    other_.aside[j] = 0;
    look(other_);
    const double with = view_.log_odds[j] + log_odds_sum(view_.log_odds, view_.aside, j);
    const double without = log_odds_sum(other_.log_odds, other_.aside, j);
    if (j < table_.parts()) record(j, view_, with - without);
    const double total = std::max(with, without) + std::log1p(std::exp(-std::fabs(with - without)));
    for (arma::uword k = 0; k < table_.parts(); ++k) {
      if (view_.aside[k] != 0) continue;
      // A rival takes at most what is left of the probability, and never the larger half.
      const double chance = std::min(std::exp(other_.log_odds[k] - total), 0.499);
      const double log_odds = std::log(chance / (1 - chance));
      if (log_odds > state_.verdicts.log_odds.at(k, row_)) record(k, other_, log_odds);
    }
  }
}

void SampleJudge::record(const arma::uword j, const View& view, const double log_odds) {
  CellVerdicts& verdicts = state_.verdicts;
  const Moments forecast{view.forecast.mean[j], view.forecast.variance[j]};
  verdicts.expected.at(j, row_) = forecast.mean;
  verdicts.sd.at(j, row_) = CellLaw(forecast, errors_.misses[j]).sd();
  verdicts.evidence.at(j, row_) = view.evidence[j];
  verdicts.log_odds.at(j, row_) = log_odds;
  state_.forecast_sd.at(j, row_) = std::sqrt(forecast.variance);
}

void SampleJudge::leave_state() {
  const Forecast& forecast = view_.forecast;
  const arma::uword parts = table_.parts();
  const double dilution = table_.closed ? 0 : forecast.mended[parts];
  for (arma::uword j = 0; j < parts; ++j) {
    state_.mended.logs.at(j, row_) = forecast.mended[j] - dilution;
    state_.aside.at(j, row_) = view_.aside[j];
    if (!table_.censored(j, row_)) continue;
    // The site is the measurement that would move the forecast as the bounds do.
    const double sd = CellLaw({0, forecast.variance[j]}, errors_.misses[j]).sd();
    const Moments within = moments_within({forecast.mean[j], sd * sd}, table_.at(j, row_));
    const double gain = 1 / within.variance - 1 / (sd * sd);
    const bool says = gain * sd * sd > 1e-6;
    const double precision = says ? std::min(gain * forecast.strain, kMostSitePrecision) : 0;
    state_.site_logs.at(j, row_) =
        within.mean + (says ? (within.mean - forecast.mean[j]) / (sd * sd * gain) : 0);
    state_.site_precision.at(j, row_) = precision;
  }
  Doubt& doubt = state_.mended.doubts[row_];
  doubt = forecast.doubt;
  if (!table_.closed && view_.aside[parts] != 0) {
    const arma::uword last = doubt.parts.n_elem - 1;
    doubt.parts.shed_row(last);
    doubt.covariance.shed_row(last);
    doubt.covariance.shed_col(last);
  }
}

}  // namespace codazero
