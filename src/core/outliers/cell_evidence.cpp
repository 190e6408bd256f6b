#include "core/outliers/cell_evidence.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace codazero {
namespace {

// No forecast is better than this, so that rounding is never evidence.
constexpr double kLeastMiss = 0.04;
constexpr double kLogTen = 2.302585092994046;
constexpr double kLeastShift = 0.6931471805599453, kMostShift = 3 * kLogTen;
// The powers of ten and their prior, in each direction. A million is percent among ppb.
constexpr std::array<std::array<double, 2>, 5> kPowers{
    {{1, 0.13}, {2, 0.05}, {3, 0.05}, {4, 0.01}, {6, 0.01}}};
constexpr std::array<double, 6> kTailChoices{3, 4.5, 7, 11, 18, 30};
constexpr double kScaleRows = 15;
constexpr double kTailPrior = 1;
constexpr double kTailRows = 200;
constexpr double kTailMode = 7;

// Student's density at 0, to 1% from 3 degrees of freedom on.
double student_height(const double df) {
  return normal_density(0) * (1 - 1 / (4 * df) + 1 / (32 * df * df));
}

// The scale of a Student law for weighted squares, with `prior_rows` more at the scale `prior`.
double student_scale(const arma::vec& squares, const arma::vec& weights, const double df,
                     const double prior, const double prior_rows) {
  double variance = prior * prior;
  for (int step = 0; step < 5; ++step) {
    const arma::vec pulls = weights * (df + 1) / (df + squares / variance);
    variance =
        (arma::dot(pulls, squares) + prior_rows * prior * prior) / (arma::accu(pulls) + prior_rows);
  }
  return std::sqrt(variance);
}

}  // namespace

CellLaw::CellLaw(const Moments forecast, const Misses misses)
    : mean_(forecast.mean),
      sd_(std::sqrt(forecast.variance * misses.scale * misses.scale + kLeastMiss * kLeastMiss)),
      df_(misses.df) {}

double CellLaw::kernel(const double miss) const {
  return std::pow(1 + miss * miss / (sd_ * sd_ * df_), -(df_ + 1) / 2);
}

// The normal deviate with nearly the tail probability that Student's law gives.
double CellLaw::normal_score(const double miss) const {
  return std::copysign(std::sqrt((df_ - 0.5) * std::log1p(miss * miss / (sd_ * sd_ * df_))), miss);
}

double CellLaw::evidence_against(const double log_value) const {
  const double miss = std::fabs(log_value - mean_);
  double powers = 0;
  for (const auto& [power, prior] : kPowers) powers += prior * kernel(miss - power * kLogTen);
  powers += kPowers[0][1] * kernel(miss + kLogTen);
  // Past a thousandfold the spread part fades slowly, so that no shift is too large to be found.
  const double reach =
      normal_cdf(normal_score(miss - kLeastShift)) + normal_cdf(normal_score(-miss - kLeastShift));
  const double spread = reach / (4 * (kMostShift - kLeastShift)) / std::max(1.0, miss / kMostShift);
  return std::log(powers + spread * sd_ / student_height(df_)) +
         (df_ + 1) / 2 * std::log1p(miss * miss / (sd_ * sd_ * df_));
}

double CellLaw::evidence_against(const Interval bounds) const {
  return -log_probability_within(
      {0, 1}, {normal_score(bounds.lower - mean_), normal_score(bounds.upper - mean_)});
}

std::vector<Misses> fit_misses(const arma::mat& misses, const arma::mat& weights) {
  const arma::uword parts = misses.n_rows;
  const arma::mat squares = arma::square(misses).t(), counts = weights.t();
  arma::mat scales(kTailChoices.size(), parts), fits(kTailChoices.size(), parts);
  for (arma::uword c = 0; c < kTailChoices.size(); ++c) {
    const double df = kTailChoices[c];
    const double common =
        student_scale(arma::vectorise(squares), arma::vectorise(counts), df, 1, 2);
    for (arma::uword j = 0; j < parts; ++j) {
      const double scale = scales(c, j) =
          student_scale(squares.col(j), counts.col(j), df, common, kScaleRows);
      fits(c, j) = arma::accu(counts.col(j)) * std::log(student_height(df) / scale) -
                   (df + 1) / 2 *
                       arma::dot(counts.col(j), arma::log1p(squares.col(j) / (scale * scale * df)));
    }
  }
  // A part's tails are the posterior mean, under a prior that leans toward those of all parts.
  const arma::vec tails = 1 / arma::vec(kTailChoices.data(), kTailChoices.size());
  const arma::vec prior = arma::sum(fits, 1) * std::min(1.0, kTailRows / (arma::accu(counts) + 1)) -
                          kTailPrior * arma::square(arma::log(tails * kTailMode));
  std::vector<Misses> result(parts);
  for (arma::uword j = 0; j < parts; ++j) {
    arma::vec posterior = fits.col(j) + prior;
    posterior = arma::exp(posterior - posterior.max());
    posterior /= arma::accu(posterior);
    result[j] = {arma::dot(posterior, scales.col(j)), 1 / arma::dot(posterior, tails)};
  }
  return result;
}

}  // namespace codazero
