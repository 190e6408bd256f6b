// Iterative censored regression of each part on the others (Martin-Fernandez et al. 2015,
// section 5). With d a sample's design,
//
//   log x[j] ~ N(coef[, j]' d + slopes[, j]' log x, sd[j]^2).
//
// Each column of slopes sums to 1 and has 0 for its own part, which makes this the regression of
// j's pivot coordinate on the rest. An unknown cell takes the mean of that law within its bounds,
// the regressions are fitted again, and so on until nothing moves.
#ifndef CODAZERO_CORE_REGRESSION_H
#define CODAZERO_CORE_REGRESSION_H

#include <optional>

#include "core/armadillo.h"
#include "core/data/censored.h"
#include "core/math/iteration.h"

namespace codazero {

struct Regressions {
  arma::mat slopes;  // D x D
  arma::mat coef;    // p x D
  arma::vec sd;
};

struct RegressionFit {
  Regressions model;
  Convergence convergence;
};

// Least squares; or, from a `robust_start`, the bisquare M step of MM regression. Of the start's
// coefficients only the intercepts are used.
RegressionFit fit_regressions(CensoredTable& table, const std::optional<Regressions>& robust_start,
                              double shrinkage, const Control& control);

void complete_regressions(CensoredTable& table, const Regressions& model, Progress& progress,
                          int threads);

}  // namespace codazero

#endif
