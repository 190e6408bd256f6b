// One part as a censored regression on the design d, log x ~ N(coef' d, sd^2), at the maximum of
//
//   sum over measured cells of log density + sum over the others of log P(lower < log x < upper).
#ifndef CODAZERO_CORE_LOGNORMAL_H
#define CODAZERO_CORE_LOGNORMAL_H

#include "core/armadillo.h"
#include "core/models/univariate.h"

namespace codazero {

struct Lognormal {
  arma::vec coef;
  double sd;  // missing if the likelihood has no maximum
};

// `design` is p x N. `ridge` is the precision of a normal prior on each coef / sd but the first.
Lognormal fit_lognormal(const PartSample& sample, const arma::mat& design, double ridge = 0);

// E(y | lower < y < upper) for each y ~ N(mean, sd^2). The three vectors have one length.
arma::vec means_within(const arma::vec& means, double sd, const arma::vec& lower,
                       const arma::vec& upper);

}  // namespace codazero

#endif
