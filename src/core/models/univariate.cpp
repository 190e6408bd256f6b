#include "core/models/univariate.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/math/normal.h"

namespace codazero {
namespace {

// Calls visit(value, count) for each run of equal values.
template <typename Visit>
void for_each_run(const Vector& sorted, const Visit& visit) {
  for (auto at = sorted.begin(); at != sorted.end();) {
    const auto end = std::upper_bound(at, sorted.end(), *at);
    visit(*at, static_cast<double>(end - at));
    at = end;
  }
}

// The log-likelihood in Olsen's parameters, mean / sd and 1 / sd, in which it is concave. Logs
// are measured from the mean of the observed ones.
struct CensoredLikelihood {
  const Vector& limits;
  double origin;
  double count;
  double squares;

  double value(const double location, const double steepness) const {
    double sum = count * (std::log(steepness) - location * location / 2) -
                 steepness * steepness * squares / 2;
    for_each_run(limits, [&](const double limit, const double ties) {
      sum += ties * log_normal_cdf(steepness * (limit - origin) - location);
    });
    return sum;
  }

  struct Step {
    double location;
    double steepness;
  };

  Step newton_step(const double location, const double steepness) const {
    Step gradient{-count * location, count / steepness - steepness * squares};
    double aa = count, ab = 0, bb = count / (steepness * steepness) + squares;
    for_each_run(limits, [&](const double limit, const double ties) {
      const double x = limit - origin;
      const Truncated tail = truncate_above(steepness * x - location);
      const double curvature = ties * tail.hazard * tail.gap;
      gradient.location -= ties * tail.hazard;
      gradient.steepness += ties * tail.hazard * x;
      aa += curvature;
      ab -= curvature * x;
      bb += curvature * x * x;
    });
    const double determinant = aa * bb - ab * ab;
    return {(bb * gradient.location - ab * gradient.steepness) / determinant,
            (aa * gradient.steepness - ab * gradient.location) / determinant};
  }
};

}  // namespace

PartSample sample_part(const Cells& cells, const Grid& limits, const std::size_t part) {
  PartSample sample;
  for (std::size_t i = 0; i < cells.rows(); ++i) {
    const double value = cells(i, part);
    if (value > 0) sample.observed.push_back(std::log(value));
    if (value == 0 && limits(i, part) > 0) sample.limits.push_back(std::log(limits(i, part)));
  }
  std::sort(sample.observed.begin(), sample.observed.end());
  std::sort(sample.limits.begin(), sample.limits.end());
  return sample;
}

Lognormal fit_lognormal(const PartSample& sample) {
  const Vector& logs = sample.observed;
  if (logs.empty()) return {kMissing, kMissing};
  const double count = logs.size(), origin = std::accumulate(logs.begin(), logs.end(), 0.0) / count;
  const double lowest = sample.limits.empty() ? logs[0] : std::min(logs[0], sample.limits[0]);
  if (logs.back() - lowest < 1e-9) return {origin, kMissing};
  double squares = 0;
  for (const double log : logs) squares += (log - origin) * (log - origin);
  const CensoredLikelihood likelihood{sample.limits, origin, count, squares};
  double location = 0, steepness = 2 / (logs.back() - lowest);
  for (int iteration = 0; iteration < 200; ++iteration) {
    const auto step = likelihood.newton_step(location, steepness);
    const double size = std::fabs(step.location) + std::fabs(step.steepness) / steepness;
    const double before = likelihood.value(location, steepness);
    double length = 1;
    // Close to the maximum, rounding hides the gain, and the whole step is safe.
    while (length * size > 1e-4 &&
           !(likelihood.value(location + length * step.location,
                              steepness + length * step.steepness) > before)) {
      length /= 2;
    }
    location += length * step.location;
    steepness += length * step.steepness;
    if (size < 1e-11) break;
  }
  return {origin + location / steepness, 1 / steepness};
}

StepCurve fit_kaplan_meier(const PartSample& sample) {
  StepCurve curve{{}, {}, 1};
  Vector passing;
  double seen = 0;
  for_each_run(sample.observed, [&](const double log, const double ties) {
    seen += ties;
    // A zero whose limit equals an observed value lies under that value.
    const double censored =
        std::upper_bound(sample.limits.begin(), sample.limits.end(), log + 1e-12) -
        sample.limits.begin();
    curve.logs.push_back(log);
    passing.push_back(1 - ties / (seen + censored));
  });
  curve.cumulative.resize(passing.size());
  for (std::size_t k = passing.size(); k-- > 0;) {
    curve.cumulative[k] = curve.unplaced;
    curve.unplaced *= passing[k];
  }
  return curve;
}

}  // namespace codazero
