#include "core/models/regression.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/data/design.h"
#include "core/kernels/parallel.h"
#include "core/kernels/vectors.h"
#include "core/math/bisquare.h"
#include "core/math/linalg.h"
#include "core/math/normal.h"
#include "core/models/covariance.h"
#include "core/models/row_posterior.h"

namespace codazero {
namespace {

// The law of sample i's part j, given its other parts.
Moments regression_law(const Regressions& model, const CensoredTable& table,
                       const arma::mat& design, const std::size_t i, const arma::uword j) {
  const double mean = column_dot(model.coef, j, design.colptr(i)) +
                      column_dot(model.slopes, j, table.logs().colptr(i));
  // Robust regressions need not agree with each other, and could chase one another for ever.
  return {std::clamp(mean, -1500.0, 1500.0), model.sd[j] * model.sd[j]};
}

// Under a remainder a sample's cells cannot move one at a time. They follow the normal law that has
// the regressions as its conditional laws, or the nearest one if robust regressions disagree.
class JointLaw {
 public:
  JointLaw(const Regressions& model, const CensoredTable& table) {
    if (!table.has_remainders()) return;
    const arma::uword parts = model.sd.n_elem;
    arma::mat contrasts = arma::eye(parts, parts) - model.slopes.t();
    require_definite(arma::solve(coef_, contrasts + 1.0 / parts, model.coef.t()));
    contrasts.each_col() /= arma::square(model.sd);
    const Eigensystem axes(double_centre((contrasts + contrasts.t()) / 2));
    spread_.precision = axes.vectors * arma::diagmat(arma::abs(axes.values)) * axes.vectors.t();
  }

  void solve(CensoredTable& table, const arma::mat& design, const std::size_t i,
             double* variances) const {
    RowPosterior posterior(table, spread_);
    posterior.solve(i, coef_ * design.col(i));
    for (arma::uword a = 0; a < table.unknowns(i).size(); ++a) {
      variances[a] = posterior.covariance().at(a, a);
    }
  }

 private:
  arma::mat coef_;
  Spread spread_;
};

// Updates sample i's unknown cells in turn, with their `variances`. Returns the largest change.
double sweep_sample(CensoredTable& table, const arma::mat& design, const std::size_t i,
                    const Regressions& model, double* variances) {
  table.refresh_bounds(i);
  double change = 0;
  for (const Unknown& cell : table.unknowns(i)) {
    const Moments updated =
        moments_within(regression_law(model, table, design, i, cell.part), cell.bounds);
    double& estimate = table.logs().at(cell.part, i);
    change = std::max(change, std::fabs(updated.mean - estimate));
    estimate = updated.mean;
    *variances++ = updated.variance;
  }
  return change;
}

class RegressionSteps {
 public:
  RegressionSteps(CensoredTable& table, const arma::mat& z, const double shrinkage,
                  const Control& control)
      : table_(table),
        z_(z),
        prior_(table, shrinkage, control),
        origin_(table.clr_mean()),
        variances_(table.count_unknowns(), arma::fill::value(kStartVariance)),
        cells_(table.count_unknowns()),
        unknown_share_(table.parts(), arma::fill::zeros) {
    arma::uword number = 0;
    for (std::size_t i = 0; i < table.rows(); ++i) {
      for (const Unknown& cell : table.unknowns(i)) {
        cells_[number++] = i * table.parts() + cell.part;
        unknown_share_[cell.part] += 1;
      }
    }
    unknown_share_ /= static_cast<double>(table.rows());
  }

  // The positions of the unknown cells in the table's logs.
  const arma::uvec& cells() const { return cells_; }

  // All the least-squares regressions are in one precision matrix.
  void least_squares(Regressions& model) const {
    const ClrFit fitted = fit(arma::vec(table_.rows(), arma::fill::ones));
    for (arma::uword j = 0; j < table_.parts(); ++j) model.sd[j] = extract(fitted, j, model);
  }

  // One step of reweighting, and one of the scale, for part j.
  void reweighted(const arma::uword j, Regressions& model) const {
    arma::vec weights(table_.rows(), arma::fill::ones);
    // Estimates lie on the fitted plane, so a majority of them would outvote the measured cells.
    if (unknown_share_[j] >= 0.5) {
      model.sd[j] = extract(fit(weights), j, model);
      return;
    }
    double loss = 0;
    for (std::size_t i = 0; i < table_.rows(); ++i) {
      const Moments law = regression_law(model, table_, z_, i, j);
      const double z = (table_.logs().at(j, i) - law.mean) / model.sd[j];
      const Unknowns cells = table_.unknowns(i);
      const Unknown* const own = std::find_if(cells.begin(), cells.end(),
                                              [=](const Unknown& cell) { return cell.part == j; });
      loss += own != cells.end() ? expected_bisquare_loss(law, own->bounds) : bisquare_loss(z);
      // Never quite 0, so that some sample is always left.
      weights[i] = 1e-12 + bisquare_weight(z);
    }
    const double scale = model.sd[j] * std::sqrt(2 * loss / static_cast<double>(table_.rows()));
    // With few samples a part, half of them can be fitted exactly, and the scale would implode.
    model.sd[j] = std::max(scale, extract(fit(weights), j, model) / 2);
  }

  void impute(const Regressions& model, const int threads) {
    const JointLaw joint(model, table_);
    for_each_lane(table_.rows(), threads, [&](std::size_t, const Range range) {
      for (std::size_t i = range.first; i < range.end(); ++i) {
        double* const variances = variances_.memptr() + table_.first_unknown(i);
        if (table_.has_remainder(i)) {
          joint.solve(table_, z_, i, variances);
        } else {
          sweep_sample(table_, z_, i, model, variances);
        }
      }
    });
  }

 private:
  struct ClrFit {
    arma::mat coef;       // of the clr on the design, D x p
    arma::mat precision;  // of its residuals
  };

  ClrFit fit(const arma::vec& weights) const {
    MomentSums sums(origin_, z_.n_rows);
    sums.add_samples(table_.logs(), z_, weights, {0, table_.rows()});
    const double* variance = variances_.memptr();
    for (std::size_t i = 0; i < table_.rows(); ++i) {
      for (const Unknown& cell : table_.unknowns(i)) {
        sums.add_variance(weights[i], cell, *variance++);
      }
    }
    LogRatioMoments moments = prior_.shrink(sums.solve());
    require_definite(invert_clr(moments.covariance, invert_small));
    return {std::move(moments.coef), std::move(moments.covariance)};
  }

  // Writes part j's coefficients, and returns its residual standard deviation.
  static double extract(const ClrFit& fitted, const arma::uword j, Regressions& model) {
    const double own = fitted.precision.at(j, j);
    const arma::vec contrast = fitted.precision.col(j) / own;
    model.coef.col(j) = fitted.coef.t() * contrast;
    model.slopes.col(j) = -contrast;
    model.slopes.at(j, j) = 0;
    return 1 / std::sqrt(own);
  }

  CensoredTable& table_;
  const arma::mat& z_;
  CovariancePrior prior_;
  arma::vec origin_;
  arma::vec variances_;
  arma::uvec cells_;
  arma::vec unknown_share_;  // by part
};

double root_mean_square(const arma::vec& x) {
  return x.is_empty() ? 0 : std::sqrt(arma::dot(x, x) / static_cast<double>(x.n_elem));
}

}  // namespace

RegressionFit fit_regressions(CensoredTable& table, const std::optional<Regressions>& robust_start,
                              const double shrinkage, const Control& control) {
  const arma::uword parts = table.parts();
  const StandardDesign design(table.design());
  Regressions model{arma::mat(parts, parts, arma::fill::zeros),
                    arma::mat(design.z.n_rows, parts, arma::fill::zeros),
                    arma::vec(parts, arma::fill::ones)};
  if (robust_start) {
    model.slopes = robust_start->slopes;
    model.coef.row(0) = robust_start->coef.row(0);
    model.sd = robust_start->sd;
  }
  RegressionSteps steps(table, design.z, shrinkage, control);
  Momentum momentum;
  const Convergence convergence = iterate(control, [&] {
    const arma::vec sds = model.sd, point = table.logs().elem(steps.cells());
    if (robust_start) {
      parallel_for(parts, control.threads,
                   [&](const std::size_t j) { steps.reweighted(j, model); });
    } else {
      steps.least_squares(model);
    }
    steps.impute(model, control.threads);
    const arma::vec mapped = table.logs().elem(steps.cells());
    table.logs().elem(steps.cells()) = momentum.next(point, mapped);
    return std::max(root_mean_square(mapped - point), root_mean_square(model.sd - sds));
  });
  model.coef = design.transform.t() * model.coef;
  return {model, convergence};
}

void complete_regressions(CensoredTable& table, const Regressions& model, Progress& progress,
                          const int threads) {
  const JointLaw joint(model, table);
  parallel_for(table.rows(), threads, progress, [&](const std::size_t i) {
    arma::vec variances(table.unknowns(i).size());
    if (table.has_remainder(i)) return joint.solve(table, table.design(), i, variances.memptr());
    for (int sweep = 0; sweep < 1000; ++sweep) {
      if (sweep_sample(table, table.design(), i, model, variances.memptr()) < 1e-10) break;
    }
  });
}

}  // namespace codazero
