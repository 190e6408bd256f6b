#include "core/models/remainder.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/kernels/vectors.h"

namespace codazero {
namespace {

// The search for a peak ends with a step this small, in logs.
constexpr double kPeakTolerance = 1e-6;
constexpr int kMostPeakSteps = 100;
// So many cells are tried as the one that holds an unexpected remainder.
constexpr std::size_t kMostAbsorbers = 2;
// An exact total leaves this share of the sum's variance, which keeps the covariance definite.
constexpr double kExactNoise = 1e-9;

struct Peak {
  arma::vec logs;  // y
  arma::vec gain;  // the covariance is C - gain gain'
  double sum = 0;
  double log_likelihood = 0;
  double weight = 1;
};

// Returns S, and gives the `slopes` of log S. Above its bound a cell grows only linearly, which
// changes nothing where it can be, and keeps it from taking a remainder that it cannot hold.
double sum_and_slopes(const Unknowns cells, const arma::vec& logs, arma::vec& slopes) {
  double sum = 0;
  for (std::size_t a = 0; a < cells.size(); ++a) {
    const double top = std::min(cells[a].bounds.upper, 300.0);
    slopes[a] = cells[a].filled ? std::exp(std::clamp(logs[a], std::min(top, -300.0), top)) : 0;
    sum += slopes[a] * (1 + std::max(0.0, logs[a] - top));
  }
  slopes /= sum;
  return sum;
}

// Near the `sum` S, the remainder acts as a normal measurement of log S. Its mean is from log S.
Moments as_log_measurement(const Remainder remainder, const double sum) {
  if (remainder.sd == 0) return {std::log(remainder.value / sum), 0};
  // Under the remainder the true curvature turns negative, and a step by it would overshoot.
  const double curvature = std::max(2 * sum - remainder.value, remainder.value);
  return {(remainder.value - sum) / curvature, remainder.sd / sum * remainder.sd / curvature};
}

// The `variance` of log S, with that of its measurement.
double spread_of_sum(const double variance, const Remainder remainder, const double sum) {
  return variance * (1 + kExactNoise) + (remainder.sd / sum) * (remainder.sd / sum);
}

// Gauss-Newton steps from `logs`, which keep y = m + C pull.
Peak climb(const Unknowns cells, const Remainder remainder, const arma::vec& mean,
           const arma::mat& covariance, arma::vec logs) {
  arma::vec slopes(cells.size()), pull(cells.size(), arma::fill::zeros), gain, move;
  double sum = 0, variance = 0;
  for (int step = 0; step < kMostPeakSteps; ++step) {
    sum = sum_and_slopes(cells, logs, slopes);
    multiply_vector(covariance, slopes.memptr(), gain);
    variance = arma::dot(slopes, gain);
    const Moments measured = as_log_measurement(remainder, sum);
    const double lambda =
        (measured.mean + arma::dot(slopes, logs - mean)) / (variance + measured.variance);
    move = mean + lambda * gain - logs;
    double length = 1;
    if (step > 0 && lambda < 0) {
      // Cells that are pressed down would take turns at being the largest.
      const double prior = arma::dot(lambda * slopes - pull, move), along = arma::dot(slopes, move);
      const double bend = -lambda * (arma::dot(slopes, move % move) - along * along);
      if (prior > 0 && bend > 0) length = prior / (prior + bend);
    }
    logs += length * move;
    pull += length * (lambda * slopes - pull);
    if (arma::abs(move).max() < kPeakTolerance) break;
  }
  const double spread = spread_of_sum(variance, remainder, sum);
  const double miss = remainder.sd > 0 ? (remainder.value - sum) / remainder.sd : 0;
  const double squares = arma::dot(pull, logs - mean) + miss * miss;
  return {logs, gain / std::sqrt(spread), sum, -(squares + std::log(spread)) / 2 - std::log(sum)};
}

// The peaks, with weights that sum to 1.
std::vector<Peak> find_peaks(const Unknowns cells, const Remainder remainder, const arma::vec& mean,
                             const arma::mat& covariance) {
  std::vector<Peak> peaks{climb(cells, remainder, mean, covariance, mean)};
  const double excess = remainder.value - filled_sum(cells, mean);
  if (!(excess > remainder.sd)) return peaks;
  // The log that each cell would need to hold the excess alone, and how unlikely that is.
  const arma::vec needed = arma::log(arma::exp(mean) + excess);
  arma::vec cost(cells.size(), arma::fill::value(kInfinity));
  for (std::size_t a = 0; a < cells.size(); ++a) {
    if (!cells[a].filled || needed[a] > cells[a].bounds.upper) continue;
    cost[a] = (needed[a] - mean[a]) / std::sqrt(covariance.at(a, a));
  }
  double best = peaks.front().log_likelihood, total = 0;
  while (peaks.size() <= kMostAbsorbers && cost.min() < kInfinity) {
    const arma::uword a = cost.index_min();
    cost[a] = kInfinity;
    arma::vec start = mean;
    start[a] = needed[a];
    peaks.push_back(climb(cells, remainder, mean, covariance, start));
    best = std::max(best, peaks.back().log_likelihood);
  }
  // A peak that was reached twice counts once.
  for (Peak& peak : peaks) {
    double copies = 0;
    for (const Peak& other : peaks) {
      copies += std::exp(-arma::dot(peak.logs - other.logs, peak.logs - other.logs) / 0.01);
    }
    total += peak.weight = std::exp(peak.log_likelihood - best) / copies;
  }
  for (Peak& peak : peaks) {
    peak.weight /= total;
    peak.log_likelihood = best + std::log(total);
  }
  return peaks;
}

// A mean that is pulled toward a bound slows down, as that of an exponential law does.
double moved_within(const double from, const double to, const Interval bounds) {
  const double gap = to > from ? bounds.upper - from : from - bounds.lower;
  return gap > 0 ? from + (to - from) / (1 + std::fabs(to - from) / gap) : from;
}

}  // namespace

double condition_on_remainder(const Unknowns cells, const Remainder remainder,
                              const arma::vec& origins, arma::vec& mean, arma::mat& covariance) {
  const arma::vec before = origins + mean;
  const std::vector<Peak> peaks = find_peaks(cells, remainder, before, covariance);
  arma::vec logs(cells.size(), arma::fill::zeros);
  double log_sum = 0;
  for (const Peak& peak : peaks) {
    for (std::size_t a = 0; a < cells.size(); ++a) {
      logs[a] += peak.weight * moved_within(before[a], peak.logs[a], cells[a].bounds);
    }
    log_sum += peak.weight * std::log(peak.sum);
  }
  // An average of logs falls short of the sum that each peak has.
  meet_sum(cells, std::exp(log_sum), logs);
  for (const Peak& peak : peaks) {
    const arma::vec apart = peak.logs - logs;
    add_outer(covariance, -peak.weight, peak.gain.memptr(), peak.gain.memptr());
    add_outer(covariance, peak.weight, apart.memptr(), apart.memptr());
  }
  mean = logs - origins;
  return peaks.front().log_likelihood;
}

// Each step finds the lambda at which the cells, each pulled within its bounds, meet the linearised
// measurement. Small steps are left to the caller's sweeps, which would oscillate about a full one.
std::vector<Moments> moments_given_remainder(const Unknowns cells, const Remainder remainder,
                                             const std::vector<Moments>& laws, arma::vec logs) {
  constexpr double kSmallStep = 0.05;
  constexpr int kMostNewtonSteps = 20;
  arma::vec slopes(cells.size()), move(cells.size()), variances(cells.size());
  double sum = 0, lambda = 0;
  for (int step = 0; step < kMostPeakSteps; ++step) {
    sum = sum_and_slopes(cells, logs, slopes);
    const Moments measured = as_log_measurement(remainder, sum);
    lambda = 0;
    for (int newton = 0; newton < kMostNewtonSteps; ++newton) {
      for (std::size_t a = 0; a < cells.size(); ++a) {
        const double mean = laws[a].mean + lambda * slopes[a] * laws[a].variance;
        const Moments pulled = moments_within({mean, laws[a].variance}, cells[a].bounds);
        move[a] = pulled.mean - logs[a];
        variances[a] = pulled.variance;
      }
      const double miss = measured.mean - lambda * measured.variance - arma::dot(slopes, move);
      if (std::fabs(miss) < kPeakTolerance * kPeakTolerance) break;
      lambda += miss / (arma::dot(slopes, variances % slopes) + measured.variance);
    }
    // Cells that are pressed down would take turns at being the largest.
    const arma::vec stiffness = variances % slopes % (1 - slopes);
    logs += move / (1 + std::max(0.0, -lambda) * stiffness.max());
    if (arma::abs(move).max() < kSmallStep) break;
  }
  const double spread = spread_of_sum(arma::dot(slopes, variances % slopes), remainder, sum);
  std::vector<Moments> result(cells.size());
  for (std::size_t a = 0; a < cells.size(); ++a) {
    result[a] = {logs[a], variances[a] * (1 - variances[a] * slopes[a] * slopes[a] / spread)};
  }
  return result;
}

}  // namespace codazero
