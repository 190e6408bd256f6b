// A design whose covariates are centred, uncorrelated and of variance 1:
//
//   Z = T X,   Z Z' = N I.
//
// A fit on Z does not depend on the units of the covariates, and its coefficients B are B T on X.
#ifndef CODAZERO_CORE_DESIGN_H
#define CODAZERO_CORE_DESIGN_H

#include "core/armadillo.h"

namespace codazero {

struct StandardDesign {
  // `design` is p x N, with the intercept first. A covariate that the earlier ones determine gets
  // a row of zeros.
  explicit StandardDesign(const arma::mat& design);

  arma::mat z;          // p x N
  arma::mat transform;  // p x p
};

}  // namespace codazero

#endif
