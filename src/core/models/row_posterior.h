// The law of one sample's unknown cells u, given its measured cells m and the bounds. If its logs
// are normal with mean mu and precision w P, then before the bounds
//
//   y[u] | y[m]  ~  N(mu[u] - P[u, u]^-1 P[u, m] (y[m] - mu[m]),  (w P[u, u])^-1),
//
// and expectation propagation truncates all of u jointly. The weight w is 1 for normal logs. For
// Student's t in d dimensions it is (df + d) / (df + E (y - mu)' P (y - mu)). A sample's remainder
// is one more measurement (remainder.h).
#ifndef CODAZERO_CORE_ROW_POSTERIOR_H
#define CODAZERO_CORE_ROW_POSTERIOR_H

#include <cstddef>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/propagation.h"
#include "core/math/random.h"

namespace codazero {

// How logs vary about their mean.
struct Spread {
  arma::mat precision;    // D x D
  double df = kInfinity;  // infinite for the normal
  bool on_ratios = true;  // whether the precision is that of the clr, and blind to a sample's level
};

// The point from which a cell's offset is taken: one of its bounds, or without any its estimate.
inline double origin_of(const Unknown& cell, const double estimate) {
  if (cell.bounds.lower > -kInfinity) return cell.bounds.lower;
  return cell.bounds.upper < kInfinity ? cell.bounds.upper : estimate;
}

// One object serves many samples in turn. Each call takes the sample's `mean` on the scale of the
// table's logs, and leaves its result in the table.
class RowPosterior {
 public:
  RowPosterior(CensoredTable& table, const Spread& spread) : table_(table), spread_(spread) {}

  // One sweep from the sample's `sites` and `weight`, which it updates. Returns the largest change
  // of an estimate.
  double refine(std::size_t i, const arma::vec& mean, BoundSite* sites, double& weight);

  // Sweeps from scratch until nothing changes. Returns the weight.
  double solve(std::size_t i, const arma::vec& mean);

  // Of the unknown cells, after refine() or solve().
  const arma::mat& covariance() const { return covariance_; }

  // One random draw.
  void draw(std::size_t i, const arma::vec& mean, Random& random);

 private:
  void condition(std::size_t i, const arma::vec& mean, const BoundSite* sites, double weight);
  void load_residual(std::size_t i, const arma::vec& mean);
  double dimension() const;
  double t_weight(std::size_t i, const arma::vec& mean);
  void gibbs_sweep(std::size_t i, const arma::vec& mean, double weight, Random& random);
  void trade_sweep(std::size_t i, double weight, const arma::vec& partners, Random& random);
  void trade(std::size_t i, std::size_t a, std::size_t b, double weight, Random& random);

  CensoredTable& table_;
  const Spread& spread_;
  arma::vec residual_, product_;
  arma::vec shift_, offset_;  // offset_ is the posterior mean, from each cell's origin
  arma::mat covariance_;
};

}  // namespace codazero

#endif
