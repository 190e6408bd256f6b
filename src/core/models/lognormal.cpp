#include "core/models/lognormal.h"

#include <algorithm>
#include <cmath>

#include "core/kernels/vectors.h"
#include "core/math/linalg.h"
#include "core/math/normal.h"

namespace codazero {
namespace {

// The log-likelihood in Olsen's parameters t = (coef, 1) / sd, in which it is concave. A log y with
// design d has the standardised residual a' t, where a = (-d, y - origin).
class CensoredLikelihood {
 public:
  CensoredLikelihood(const PartSample& sample, const arma::mat& design, const double origin,
                     const double ridge)
      : measured_(static_cast<double>(sample.logs.n_elem)),
        counts_(sample.bounded.size()),
        lower_(design.n_rows + 1, counts_.n_elem),
        upper_(design.n_rows + 1, counts_.n_elem) {
    const arma::uword last = design.n_rows;
    arma::vec a(last + 1);
    const auto terms = [&](const arma::uword row, const double log) -> const arma::vec& {
      for (arma::uword k = 0; k < last; ++k) a[k] = -design.at(k, row);
      a[last] = log - origin;
      return a;
    };
    gram_.zeros(last + 1, last + 1);
    for (arma::uword i = 0; i < sample.rows.n_elem; ++i) {
      add_scatter(gram_, 1, terms(sample.rows[i], sample.logs[i]));
    }
    gram_ = arma::symmatu(gram_);
    for (arma::uword k = 1; k < last; ++k) gram_.at(k, k) += ridge;
    for (arma::uword m = 0; m < counts_.n_elem; ++m) {
      const BoundedCells& cells = sample.bounded[m];
      counts_[m] = cells.count;
      lower_.col(m) = terms(cells.row, cells.bounds.lower);
      upper_.col(m) = terms(cells.row, cells.bounds.upper);
    }
  }

  double value(const arma::vec& t) const {
    if (!(t.back() > 0)) return -kInfinity;
    double sum = measured_ * std::log(t.back()) - arma::dot(t, gram_ * t) / 2;
    for (arma::uword m = 0; m < counts_.n_elem; ++m) {
      sum += counts_[m] * log_probability_within({0, 1}, residuals(m, t));
    }
    return sum;
  }

  // With f the normal density over the probability of the interval (l, u), a cell's gradient is
  // g = f(u) a[u] - f(l) a[l], and minus its Hessian g g' + u f(u) a[u] a[u]' - l f(l) a[l] a[l]'.
  arma::vec newton_step(const arma::vec& t) const {
    arma::vec gradient = -(gram_ * t), g(t.n_elem);
    arma::mat curvature = gram_;
    gradient.back() += measured_ / t.back();
    curvature.back() += measured_ / (t.back() * t.back());
    for (arma::uword m = 0; m < counts_.n_elem; ++m) {
      const Interval z = residuals(m, t);
      const double log_probability = log_probability_within({0, 1}, z);
      g.zeros();
      const auto add_end = [&](const arma::mat& terms, const double end, const double sign) {
        if (!std::isfinite(end)) return;
        const double f = sign * normal_density(0) * std::exp(-end * end / 2 - log_probability);
        g += f * terms.col(m);
        add_outer(curvature, counts_[m] * end * f, terms.colptr(m), terms.colptr(m));
      };
      add_end(upper_, z.upper, 1);
      add_end(lower_, z.lower, -1);
      gradient += counts_[m] * g;
      add_outer(curvature, counts_[m], g.memptr(), g.memptr());
    }
    if (!invert_small(curvature)) curvature.fill(kMissing);
    return curvature * gradient;
  }

 private:
  Interval residuals(const arma::uword m, const arma::vec& t) const {
    return {column_dot(lower_, m, t.memptr()), column_dot(upper_, m, t.memptr())};
  }

  double measured_;
  arma::mat gram_;  // the sum of a a' over the measured cells
  arma::vec counts_;
  arma::mat lower_, upper_;  // a at the ends of each set of bounded cells
};

// How far apart the part's cells must lie. If they could all be equal, nothing bounds the
// likelihood as sd goes to 0.
double least_range(const PartSample& sample) {
  double lowest = sample.logs.min(), highest = sample.logs.max();
  for (const BoundedCells& cells : sample.bounded) {
    lowest = std::min(lowest, cells.bounds.upper);
    highest = std::max(highest, cells.bounds.lower);
  }
  return highest - lowest;
}

}  // namespace

// Newton's method, with its steps halved until they gain.
Lognormal fit_lognormal(const PartSample& sample, const arma::mat& design, const double ridge) {
  arma::vec t(design.n_rows + 1, arma::fill::zeros);
  const double range = sample.logs.is_empty() ? 0 : least_range(sample);
  if (range < 1e-9) return {t.head(design.n_rows), kMissing};
  const double origin = arma::mean(sample.logs);
  const CensoredLikelihood likelihood(sample, design, origin, ridge);
  t.back() = 2 / range;
  for (int iteration = 0; iteration < 200; ++iteration) {
    const arma::vec step = likelihood.newton_step(t);
    const double size =
        arma::accu(arma::abs(step.head(design.n_rows))) + std::fabs(step.back()) / t.back();
    const double before = likelihood.value(t);
    double length = 1;
    // Close to the maximum, rounding hides the gain, and the whole step is safe.
    while (length * size > 1e-4 && !(likelihood.value(t + length * step) > before)) length /= 2;
    t += length * step;
    if (!(size > 1e-11)) break;
  }
  arma::vec coef = t.head(design.n_rows) / t.back();
  coef[0] += origin;
  return {coef, 1 / t.back()};
}

arma::vec means_within(const arma::vec& means, const double sd, const arma::vec& lower,
                       const arma::vec& upper) {
  arma::vec result(means.n_elem, arma::fill::none);
  for (arma::uword i = 0; i < result.n_elem; ++i) {
    result[i] = moments_within({means[i], sd * sd}, {lower(i), upper(i)}).mean;
  }
  return result;
}

}  // namespace codazero
