#include "core/models/kaplan_meier.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace codazero {
namespace {

// The steps from `first` to before `end`.
struct StepRange {
  arma::uword first;
  arma::uword end;
};

// Those strictly within `bounds`: a zero whose limit equals a measured value lies under that value.
StepRange steps_within(const arma::vec& steps, const Interval bounds) {
  const auto count_to = [&](const double log) {
    return static_cast<arma::uword>(std::upper_bound(steps.begin(), steps.end(), log) -
                                    steps.begin());
  };
  return {count_to(bounds.lower + 1e-12), count_to(bounds.upper - 1e-12)};
}

bool only_below(const BoundedCells& cells) { return cells.bounds.lower == -kInfinity; }

struct Steps {
  arma::vec logs;
  arma::vec measured;  // how many values are at each
};

Steps place_steps(const PartSample& sample, const double frac) {
  arma::vec sorted = sample.logs;
  std::sort(sorted.begin(), sorted.end());
  std::vector<double> added;
  double top = -kInfinity;
  for (const BoundedCells& cells : sample.bounded) {
    const StepRange range = steps_within(sorted, cells.bounds);
    if (only_below(cells) || range.first < range.end) continue;
    const auto [lower, upper] = cells.bounds;
    if (upper < kInfinity) added.push_back((lower + upper) / 2);
    if (upper == kInfinity) top = std::max(top, lower + std::max(-std::log(frac), 1e-6));
  }
  if (top > -kInfinity) added.push_back(top);
  std::sort(added.begin(), added.end());
  std::vector<double> logs(sorted.n_elem + added.size());
  std::merge(sorted.begin(), sorted.end(), added.begin(), added.end(), logs.begin());
  logs.erase(std::unique(logs.begin(), logs.end()), logs.end());
  Steps steps{logs, arma::vec(logs.size(), arma::fill::zeros)};
  arma::uword k = 0;
  for (const double log : sorted) {
    while (steps.logs[k] < log) ++k;
    steps.measured[k] += 1;
  }
  return steps;
}

// F under the first step, and at each. `under` counts the zeros whose limits are at most each step.
arma::vec product_limit(const arma::vec& values, const arma::vec& under) {
  const arma::vec at_risk = arma::cumsum(values) + under;
  arma::vec cumulative(values.n_elem + 1, arma::fill::ones);
  for (arma::uword k = values.n_elem; k-- > 0;) {
    cumulative[k] = cumulative[k + 1] * (values[k] > 0 ? 1 - values[k] / at_risk[k] : 1);
  }
  return cumulative;
}

arma::vec step_masses(const arma::vec& cumulative) {
  return cumulative.tail(cumulative.n_elem - 1) - cumulative.head(cumulative.n_elem - 1);
}

// How many of the cells with a lower bound each step can expect.
arma::vec share_out(const PartSample& sample, const arma::vec& logs, const arma::vec& cumulative) {
  arma::vec jumps(cumulative.n_elem, arma::fill::zeros);
  for (const BoundedCells& cells : sample.bounded) {
    if (only_below(cells)) continue;
    const StepRange range = steps_within(logs, cells.bounds);
    const double rate = cells.count / (cumulative[range.end] - cumulative[range.first]);
    jumps[range.first] += rate;
    jumps[range.end] -= rate;
  }
  const arma::vec rates = arma::cumsum(jumps);
  return rates.head(logs.n_elem) % step_masses(cumulative);
}

arma::vec estimate_cumulative(const PartSample& sample, const Steps& steps) {
  const arma::uword count = steps.logs.n_elem;
  arma::vec under(count, arma::fill::zeros);
  for (const BoundedCells& cells : sample.bounded) {
    const arma::uword end = steps_within(steps.logs, cells.bounds).end;
    if (only_below(cells) && end < count) under[end] += cells.count;
  }
  under = arma::cumsum(under);
  if (std::all_of(sample.bounded.begin(), sample.bounded.end(), only_below)) {
    return product_limit(steps.measured, under);
  }
  arma::vec cumulative = arma::linspace(0, 1, count + 1);
  for (int iteration = 0; iteration < 1000; ++iteration) {
    const arma::vec before = cumulative;
    cumulative = product_limit(steps.measured + share_out(sample, steps.logs, before), under);
    if (arma::abs(cumulative - before).max() < 1e-10) break;
  }
  return cumulative;
}

arma::uvec steps_to_keep(const PartSample& sample, const arma::vec& logs) {
  constexpr int kSpare = 200;
  arma::vec kept(logs.n_elem, arma::fill::zeros);
  const auto last = static_cast<double>(logs.n_elem - 1);
  for (int k = 0; k < kSpare; ++k) kept[std::lround(last * k / (kSpare - 1))] = 1;
  for (const BoundedCells& cells : sample.bounded) {
    const StepRange range = steps_within(logs, cells.bounds);
    if (range.first > 0) kept[range.first - 1] = 1;
    if (range.end > 0) kept[range.end - 1] = 1;
  }
  return arma::find(kept > 0);
}

}  // namespace

StepCurve fit_kaplan_meier(const PartSample& sample, const double frac) {
  const Steps steps = place_steps(sample, frac);
  const arma::vec all = estimate_cumulative(sample, steps);
  double floor = steps.logs[0];
  for (const BoundedCells& cells : sample.bounded) floor = std::min(floor, cells.bounds.upper);
  const arma::vec moments = step_masses(all) % steps.logs;
  const arma::vec sums = all[0] * (floor + std::log(frac)) + arma::cumsum(moments);
  const arma::vec cumulative = all.tail(steps.logs.n_elem), means = sums / cumulative;
  const arma::uvec kept = steps_to_keep(sample, steps.logs);
  return {steps.logs.elem(kept), cumulative.elem(kept), means.elem(kept), all[0], floor};
}

}  // namespace codazero
