// A closed row's total as one more measurement: the amounts of its filled cells sum to
//
//   S(y) = sum exp(y[j]) = R + e,   e ~ N(0, s^2).
//
// If the logs y are N(m, C) without it, their likeliest values with it are y = m + C p lambda,
// where p holds the cells' shares of S. So a cell moves as far as it is both large and uncertain.
// Their covariance is that of the linearised sum, C - C p p' C / (p' C p + s^2 / S^2).
//
// A remainder far above the prediction may be due to one cell or to another, or to the total's own
// error. Each such explanation is followed to its peak, and counts by its likelihood.
#ifndef CODAZERO_CORE_REMAINDER_H
#define CODAZERO_CORE_REMAINDER_H

#include <vector>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/normal.h"

namespace codazero {

// Conditions the `mean` and `covariance` of the `cells`' logs on the remainder, after their bounds.
// The mean is measured from the `origins`. Returns the remainder's log-likelihood, up to a
// constant.
double condition_on_remainder(Unknowns cells, Remainder remainder, const arma::vec& origins,
                              arma::vec& mean, arma::mat& covariance);

// For cells with these independent `laws`: their moments given the remainder and their bounds. Such
// laws ignore how the cells vary together, and cannot weigh peaks. So this follows the one near
// `logs`.
std::vector<Moments> moments_given_remainder(Unknowns cells, Remainder remainder,
                                             const std::vector<Moments>& laws, arma::vec logs);

}  // namespace codazero

#endif
