// One sample under each component of a mixture. With m its measured cells and u the unknown ones,
// the sample's likelihood under component k is
//
//   L[k] = t(y[m]; B[k] d, S[k]) * P(y[u] within their bounds | y[m], k),
//
// times the density of its remainder if it has one (remainder.h; closed rows are never bent).
// Its membership is proportional to share[k] L[k]^0.8. The power softens the borders between
// components, which real samples respect less than the model would.
//
// Given y[m], y[u] is taken as normal with the moments of row_posterior.h and the weight w
// of y[m] alone. The probability is the product of each cell's, given the earlier cells' bounds,
// which the first sweep of expectation propagation yields on its way.
#ifndef CODAZERO_CORE_MIXTURE_POSTERIOR_H
#define CODAZERO_CORE_MIXTURE_POSTERIOR_H

#include <cstddef>
#include <vector>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/propagation.h"
#include "core/models/mixture.h"
#include "core/models/row_posterior.h"

namespace codazero {

// A mixture with its covariances inverted. It must not outlive the mixture.
struct MixtureLaw {
  explicit MixtureLaw(const Mixture& source);

  const Mixture& mixture;
  std::vector<Spread> spreads;
  std::vector<double> log_determinants;  // of the covariances, over their non-zero eigenvalues
  std::vector<double> log_shares;
};

struct ComponentPosterior {
  arma::vec mean;         // B d
  arma::vec residual;     // the expected logs less the mean; centred if the law is on ratios
  arma::vec estimate;     // the expected logs of the unknown cells, on the table's scale
  arma::mat covariance;   // their covariance, on the law's scale
  double distance = 0;    // the squared Mahalanobis distance of the measured cells
  double weight = 1;      // w, which is under 1 for a sample in the tails of the t distribution
  double log_factor = 0;  // log L without log_kernel() and the density's constant
};

// The part of the log of Student's or the normal density that depends on the squared distance.
double log_kernel(double distance, double dimension, double df);

// One object serves many samples in turn, and only reads the table.
class MixturePosterior {
 public:
  // `design` is p x N, in the terms of the law's coefficients.
  MixturePosterior(const CensoredTable& table, const arma::mat& design, const MixtureLaw& law);

  // Solves sample i under every component, or under those with a positive entry in `members`.
  // A component whose membership is 0 has no posterior.
  void solve(std::size_t i, int sweeps, const double* members = nullptr);

  // How many logs or log-ratios of sample i were measured.
  double dimension(std::size_t i) const;

  // What was added to the sample's logs in the table before they were bent.
  double level() const { return level_; }

  const Mixture& mixture() const { return law_.mixture; }
  arma::uword size() const { return membership_.n_elem; }
  const arma::vec& membership() const { return membership_; }
  const ComponentPosterior& operator[](const arma::uword k) const { return components_[k]; }

 private:
  void load(std::size_t i);
  void condition(std::size_t i, arma::uword k);
  void truncate(std::size_t i, int sweeps, ComponentPosterior& result);

  const CensoredTable& table_;
  const arma::mat& design_;
  const MixtureLaw& law_;
  std::vector<ComponentPosterior> components_;
  arma::vec membership_;
  // The sample on the law's scale, with each unknown cell at an origin within its bounds.
  double level_ = 0;
  arma::vec sample_;
  arma::vec origins_;             // on the table's scale
  std::vector<Interval> bounds_;  // from the origins
  arma::vec product_, shift_;
  std::vector<BoundSite> sites_;
};

}  // namespace codazero

#endif
