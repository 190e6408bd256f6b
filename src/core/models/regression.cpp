#include "core/models/regression.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "core/kernels/parallel.h"
#include "core/math/linalg.h"
#include "core/math/normal.h"
#include "core/models/covariance.h"

namespace codazero {
namespace {

// The bisquare's tuning for a scale with 50% breakdown, and for 95% efficient slopes.
constexpr double kScaleTuning = 1.547645;
constexpr double kSlopeTuning = 4.685061;

double predict(const Regressions& model, const std::size_t j, const double* logs) {
  const std::size_t parts = model.sd.size();
  return model.intercept[j] + dot(&model.slopes[j * parts], logs, parts);
}

// Updates a row's holes in turn, with their `variances`. Returns the largest change.
double sweep_row(CensoredTable& table, const std::size_t i, const Regressions& model,
                 double* variances) {
  if (table.count_holes(i) > 1) table.refresh_bounds(i);
  double* const logs = table.row(i);
  double change = 0;
  for (std::size_t a = 0; a < table.count_holes(i); ++a) {
    const Hole& hole = table.holes(i)[a];
    const double sd = model.sd[hole.part];
    // Robust regressions need not agree with each other, and could chase one another for ever.
    const double mean = std::clamp(predict(model, hole.part, logs), -1500.0, 1500.0);
    const Moments estimate = moments_below({mean, sd * sd}, hole.bound);
    change = std::max(change, std::fabs(estimate.mean - logs[hole.part]));
    logs[hole.part] = estimate.mean;
    variances[a] = estimate.variance;
  }
  return change;
}

double bisquare_complement(const double z, const double tuning) {
  return std::max(0.0, 1 - (z / tuning) * (z / tuning));
}

// The scale's loss, averaged over a standard normal residual that is at most `bound`.
double expected_loss(const double bound) {
  constexpr double c = kScaleTuning;
  if (bound <= -c) return 1;
  const double top = std::min(bound, c), at_top = normal_density(top), at_end = normal_density(c);
  std::array<double, 4> even{normal_cdf(top) - normal_cdf(-c)};  // integrals of (z / c)^(2k)
  double power = top / c;
  for (std::size_t k = 1; k < even.size(); ++k, power *= (top / c) * (top / c)) {
    even[k] = ((2.0 * k - 1) * even[k - 1] / c - power * at_top - at_end) / c;
  }
  return 1 - (even[0] - 3 * even[1] + 3 * even[2] - even[3]) / normal_cdf(bound);
}

class RegressionSteps {
 public:
  RegressionSteps(CensoredTable& table, const double shrinkage, const Control& control)
      : table_(table),
        prior_(table, shrinkage, control),
        origin_(table.mean()),
        variances_(table.total_holes(), kStartVariance),
        holes_(table.parts(), 0) {
    for (std::size_t h = 0; h < table.total_holes(); ++h) holes_[table.holes(0)[h].part] += 1;
  }

  // All the least-squares regressions are in one precision matrix.
  void least_squares(Regressions& model) const {
    const Fitted fitted = fit([](std::size_t) { return 1.0; });
    for (std::size_t j = 0; j < table_.parts(); ++j) model.sd[j] = extract(fitted, j, model);
  }

  // One step of reweighting, and one of the scale, for part j.
  void reweighted(const std::size_t j, Regressions& model) const {
    // Estimates lie on the fitted plane, so a majority of them would outvote the observed cells.
    if (2 * holes_[j] >= table_.rows()) {
      model.sd[j] = extract(fit([](std::size_t) { return 1.0; }), j, model);
      return;
    }
    const double sd = model.sd[j];
    double loss = 0;
    const Fitted fitted = fit([&](const std::size_t i) {
      const double mean = predict(model, j, table_.row(i)), z = (table_.row(i)[j] - mean) / sd;
      const Hole *const first = table_.holes(i), *const end = first + table_.count_holes(i);
      const Hole* const own = std::find_if(first, end, [=](const Hole& h) { return h.part == j; });
      loss += own != end ? expected_loss((own->bound - mean) / sd)
                         : 1 - std::pow(bisquare_complement(z, kScaleTuning), 3);
      // Never quite 0, so that some row is always left.
      return 1e-12 + std::pow(bisquare_complement(z, kSlopeTuning), 2);
    });
    // With few rows a part, half of them can be fitted exactly, and the scale would implode.
    model.sd[j] = std::max(sd * std::sqrt(2 * loss / table_.rows()), extract(fitted, j, model) / 2);
  }

  void impute(const Regressions& model, const int threads) {
    for_each_lane(table_.rows(), threads, [&](std::size_t, const RowRange range) {
      for (std::size_t i = range.first; i < range.first + range.size; ++i) {
        sweep_row(table_, i, model, variances_.data() + table_.first_hole(i));
      }
    });
  }

 private:
  struct Fitted {
    Vector mean;
    Vector precision;
  };

  template <typename Weight>
  Fitted fit(const Weight& weight_of) const {
    MomentSums sums(origin_);
    for (std::size_t i = 0; i < table_.rows(); ++i) {
      const double weight = weight_of(i);
      sums.add_row(table_.row(i), weight);
      for (std::size_t a = 0; a < table_.count_holes(i); ++a) {
        const std::size_t j = table_.holes(i)[a].part;
        sums.add_covariance(j, j, weight * variances_[table_.first_hole(i) + a]);
      }
    }
    Fitted fitted{sums.mean(), prior_.shrink(sums)};
    const auto invert = [](Vector& m, const std::size_t n) { return invert_small(m.data(), n); };
    if (!invert_clr(fitted.precision, table_.parts(), invert)) {
      throw std::range_error("singular covariance");
    }
    return fitted;
  }

  // Writes part j's coefficients, and returns its residual standard deviation.
  double extract(const Fitted& fitted, const std::size_t j, Regressions& model) const {
    const std::size_t parts = table_.parts();
    const double* const precision = &fitted.precision[j * parts];
    double* const slopes = &model.slopes[j * parts];
    for (std::size_t k = 0; k < parts; ++k) slopes[k] = k == j ? 0 : -precision[k] / precision[j];
    model.intercept[j] = fitted.mean[j] - dot(slopes, fitted.mean.data(), parts);
    return 1 / std::sqrt(precision[j]);
  }

  CensoredTable& table_;
  CovariancePrior prior_;
  Vector origin_;
  Vector variances_;
  std::vector<std::size_t> holes_;  // by part
};

// Calls visit(estimate, number) for every hole.
template <typename Visit>
void for_each_estimate(CensoredTable& table, const Visit& visit) {
  for (std::size_t i = 0; i < table.rows(); ++i) {
    for (std::size_t a = 0; a < table.count_holes(i); ++a) {
      visit(table.row(i)[table.holes(i)[a].part], table.first_hole(i) + a);
    }
  }
}

}  // namespace

RegressionFit fit_regressions(CensoredTable& table, const std::optional<Regressions>& robust_start,
                              const double shrinkage, const Control& control) {
  const std::size_t parts = table.parts();
  Regressions model =
      robust_start.value_or(Regressions{Vector(parts * parts), Vector(parts), Vector(parts, 1.0)});
  RegressionSteps steps(table, shrinkage, control);
  Momentum momentum;
  Vector point(table.total_holes()), mapped(point.size());
  const Convergence convergence = iterate(control, [&] {
    const Vector sds = model.sd;
    for_each_estimate(table, [&](const double value, const std::size_t h) { point[h] = value; });
    if (robust_start) {
      parallel_for(parts, control.threads,
                   [&](const std::size_t j) { steps.reweighted(j, model); });
    } else {
      steps.least_squares(model);
    }
    steps.impute(model, control.threads);
    for_each_estimate(table, [&](const double value, const std::size_t h) { mapped[h] = value; });
    const Vector next = arma::conv_to<Vector>::from(momentum.next(point, mapped));
    for_each_estimate(table, [&](double& value, const std::size_t h) { value = next[h]; });
    return std::max(rms_difference(point, mapped), rms_difference(sds, model.sd));
  });
  return {model, convergence};
}

void complete_regressions(CensoredTable& table, const Regressions& model, Progress& progress,
                          const int threads) {
  parallel_for(table.rows(), threads, progress, [&](const std::size_t i) {
    Vector variances(table.count_holes(i));
    for (int sweep = 0; sweep < 1000; ++sweep) {
      if (sweep_row(table, i, model, variances.data()) < 1e-10) break;
    }
  });
}

}  // namespace codazero
