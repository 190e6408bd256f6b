// Iterative censored regression of each part on the others (2015 paper, section 5).
#ifndef CODAZERO_CORE_REGRESSION_H
#define CODAZERO_CORE_REGRESSION_H

#include <optional>

#include "core/data/censored.h"
#include "core/kernels/vectors.h"
#include "core/math/iteration.h"

namespace codazero {

// log x[j] is normal with mean intercept[j] + slopes[, j]' log x. Each column of slopes sums to 1
// and has 0 for its own part, which makes it the regression of j's pivot coordinate on the rest.
struct Regressions {
  Vector slopes;
  Vector intercept;
  Vector sd;
};

struct RegressionFit {
  Regressions model;
  Convergence convergence;
};

// Least squares; or, from a `robust_start`, the bisquare M step of MM regression.
RegressionFit fit_regressions(CensoredTable& table, const std::optional<Regressions>& robust_start,
                              double shrinkage, const Control& control);

void complete_regressions(CensoredTable& table, const Regressions& model, Progress& progress,
                          int threads);

}  // namespace codazero

#endif
