#include "core/models/em.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "core/kernels/parallel.h"
#include "core/math/linalg.h"
#include "core/models/covariance.h"
#include "core/models/row_posterior.h"

namespace codazero {
namespace {

// The parameters as one vector, the mean first, for Momentum.
Vector join(Vector mean, const Vector& covariance) {
  mean.insert(mean.end(), covariance.begin(), covariance.end());
  return mean;
}

// False if the covariance is not positive definite.
bool load_law(const Vector& joined, const std::size_t parts, LogRatioLaw& law) {
  law.mean.assign(joined.data(), joined.data() + parts);
  law.precision.assign(joined.data() + parts, joined.data() + joined.size());
  return invert_clr(law.precision, parts, [](Vector& m, std::size_t n) { return invert_large(m, n); });
}

// In units of the logs: of the means, and roughly of the standard deviations.
double largest_change(const Vector& before, const Vector& after, const std::size_t parts) {
  Vector sds(parts);
  for (std::size_t j = 0; j < parts; ++j) sds[j] = std::sqrt(after[parts + j * (parts + 1)]);
  double change = 0;
  for (std::size_t b = 0; b < parts; ++b) {
    change = std::max(change, std::fabs(after[b] - before[b]));
    for (std::size_t a = 0; a <= b; ++a) {
      const std::size_t at = parts + b * parts + a;
      change = std::max(change, std::fabs(after[at] - before[at]) / (sds[a] + sds[b]));
    }
  }
  return change;
}

// The E step. Sites and weights carry over, so that one sweep a step is enough.
class Expectation {
 public:
  Expectation(CensoredTable& table, const double* weights)
      : table_(table), weights_(weights), sites_(table.total_holes()), student_(table.rows(), 1) {}

  MomentSums run(const LogRatioLaw& law, const int threads) {
    std::vector<MomentSums> sums(count_lanes(table_.rows()), MomentSums(law.mean));
    for_each_lane(table_.rows(), threads, [&](const std::size_t lane, const RowRange range) {
      RowPosterior posterior(table_, law);
      for (std::size_t i = range.first; i < range.first + range.size; ++i) {
        posterior.refine(i, sites_.data() + table_.first_hole(i), student_[i]);
        const double weight = weights_[i] * student_[i];
        sums[lane].add_row(table_.row(i), weight);
        const Hole* const holes = table_.holes(i);
        for (std::size_t b = 0; b < table_.count_holes(i); ++b) {
          for (std::size_t a = 0; a <= b; ++a) {
            sums[lane].add_covariance(holes[a].part, holes[b].part,
                                      weight * posterior.covariance(a, b));
          }
        }
      }
    });
    for (std::size_t lane = 1; lane < sums.size(); ++lane) sums[0].merge(sums[lane]);
    return sums[0];
  }

 private:
  CensoredTable& table_;
  const double* weights_;
  std::vector<BoundSite> sites_;
  Vector student_;
};

}  // namespace

EmFit fit_em(CensoredTable& table, const double* weights, const double df, const double shrinkage,
             const Control& control) {
  const std::size_t parts = table.parts();
  const CovariancePrior prior(table, shrinkage, control);
  const auto maximise = [&](const MomentSums& sums) {
    return join(sums.mean(), prior.shrink(sums));
  };
  MomentSums start(table.mean());
  for (std::size_t i = 0; i < table.rows(); ++i) {
    start.add_row(table.row(i), weights[i]);
    for (std::size_t a = 0; a < table.count_holes(i); ++a) {
      start.add_covariance(table.holes(i)[a].part, table.holes(i)[a].part, kStartVariance);
    }
  }
  Vector mapped = maximise(start), point = mapped;
  LogRatioLaw law{{}, {}, df};
  Expectation expectation(table, weights);
  Momentum momentum;
  const Convergence convergence = iterate(control, [&] {
    if (!load_law(point, parts, law)) {
      momentum.restart();
      point = mapped;
      if (!load_law(point, parts, law)) throw std::range_error("singular covariance");
    }
    mapped = maximise(expectation.run(law, control.threads));
    const double change = largest_change(point, mapped, parts);
    point = arma::conv_to<Vector>::from(momentum.next(point, mapped));
    return change;
  });
  const double* const split = mapped.data() + parts;
  return {{Vector(split - parts, split), Vector(split, split + parts * parts), df}, convergence};
}

void complete_em(CensoredTable& table, const NormalModel& model,
                 const std::optional<std::uint64_t> seed, Progress& progress, const int threads) {
  LogRatioLaw law{{}, {}, model.df};
  if (!load_law(join(model.mean, model.covariance), table.parts(), law)) {
    throw std::range_error("singular covariance");
  }
  parallel_for(table.rows(), threads, progress, [&](const std::size_t i) {
    if (table.count_holes(i) == 0) return;
    RowPosterior posterior(table, law);
    if (seed) {
      Random random(*seed, i);
      posterior.draw(i, random);
    } else {
      posterior.solve(i);
    }
  });
}

}  // namespace codazero
